// The serializers of the standard library's types that hold a fixed number of values.
#pragma once

#include <bitset>
#include <chrono>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>
#include <variant>

#include "scalars.hpp"

namespace weft::detail {

template <class T, std::size_t Size>
struct ArraySerializer {
  using Parts = Types<T>;

  static std::string name() { return "array" + std::to_string(Size); }
  static void transfer(auto& archive, auto& array) {
    if constexpr (RawNumber<T> && Size > 0) {
      archive.stream.bytes(std::data(array), Size * sizeof(T));
    } else {
      for (T& item : array) archive.transfer(item);
    }
  }
};
template <class T, std::size_t Size>
struct Serializer<T[Size]> : ArraySerializer<T, Size> {};
template <class T, std::size_t Size>
struct Serializer<std::array<T, Size>> : ArraySerializer<T, Size> {};

template <std::size_t Size>
struct Serializer<std::bitset<Size>> : ArraySerializer<bool, Size> {
  template <class Archive>
  static void transfer(Archive& archive, std::bitset<Size>& bits) {
    for (std::size_t at = 0; at < Size; ++at) {
      bool bit = bits[at];
      archive.transfer(bit);
      if constexpr (Archive::loads) bits[at] = bit;
    }
  }
};

template <class Number, class Period>
struct Serializer<std::chrono::duration<Number, Period>> {
  using Parts = Types<Number>;

  static std::string name() {
    return "duration" + std::to_string(Period::num).append("/").append(std::to_string(Period::den));
  }
  template <class Archive>
  static void transfer(Archive& archive, std::chrono::duration<Number, Period>& duration) {
    Number ticks = duration.count();
    archive.transfer(ticks);
    if constexpr (Archive::loads) duration = std::chrono::duration<Number, Period>(ticks);
  }
};

template <class... Each>
struct TupleSerializer {
  using Parts = Types<Each...>;

  static std::string name() { return "struct"; }
  static void transfer(auto& archive, auto& tuple) {
    std::apply([&](auto&... each) { (archive.transfer(each), ...); }, tuple);
  }
};
template <class First, class Second>
struct Serializer<std::pair<First, Second>> : TupleSerializer<First, Second> {};
template <class... Each>
struct Serializer<std::tuple<Each...>> : TupleSerializer<Each...> {};

template <class T>
struct OptionalSerializer {
  using Parts = Types<Made<T>>;

  static std::string name() { return "optional"; }
  template <class Archive>
  static void transfer_with(Archive& archive, auto& holder, [[maybe_unused]] auto fill) {
    auto is_there = static_cast<bool>(holder);
    archive.transfer(is_there);
    if constexpr (Archive::loads) is_there ? fill(archive.stream) : holder.reset();
    if (!is_there) return;
    archive.stream.descend();
    archive.transfer(*holder);
    archive.stream.ascend();
  }
};

template <class T>
struct Serializer<std::optional<T>> : OptionalSerializer<T> {
  static void transfer(auto& archive, std::optional<T>& holder) {
    OptionalSerializer<T>::transfer_with(archive, holder, [&](Decoder& /*stream*/) {
      if constexpr (std::is_default_constructible_v<T>) {
        holder.emplace();
      } else {
        holder.emplace(make_blank<T>());
      }
    });
  }
};

/// Pointers to polymorphic types are excluded, because they may point to a derived class.
template <class T>
  requires(
      requires { sizeof(T); } && !std::is_polymorphic_v<T> && requires { new T(); })
struct Serializer<std::unique_ptr<T>> : OptionalSerializer<T> {
  static void transfer(auto& archive, std::unique_ptr<T>& holder) {
    OptionalSerializer<T>::transfer_with(archive, holder, [&](Decoder& stream) {
      stream.spend(1, sizeof(T));
      holder = std::make_unique<T>();
    });
  }
};

template <class... Each>
struct Serializer<std::variant<Each...>> {
  using Parts = Types<Made<Each>...>;

  /// Alternatives often differ only in their names. Including the names detects a change in their order.
  static std::string name() {
    std::string text = "variant[";
    (text.append(std::is_class_v<Each> && std::is_aggregate_v<Each> ? plain_name<Each>() : "").append("|"),
     ...);
    text.back() = ']';
    return text;
  }

  static void transfer(auto& archive, std::variant<Each...>& variant) {
    if (variant.valueless_by_exception()) archive.stream.refuse("cannot hold a variant that has no value");
    const std::uint64_t index = archive.count(variant.index());
    archive.expect(index < sizeof...(Each), "a variant has no such alternative");
    [&]<std::size_t... Index>(std::index_sequence<Index...>) {
      ((index == Index ? transfer_as<Index, Each>(archive, variant) : void()), ...);
    }(std::index_sequence_for<Each...>());
  }

 private:
  template <std::size_t Index, class T, class Archive>
  static void transfer_as(Archive& archive, std::variant<Each...>& variant) {
    if constexpr (Archive::loads && std::is_default_constructible_v<T>) {
      variant.template emplace<Index>();
    } else if constexpr (Archive::loads) {
      variant.template emplace<Index>(make_blank<T>());
    }
    archive.transfer(std::get<Index>(variant));
  }
};

}  // namespace weft::detail
