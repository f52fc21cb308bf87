// The serializers of a model's own structs, member by member.
#pragma once

#include "../../base/members.hpp"
#include "numerics.hpp"
#include "serializer.hpp"
#include "shared_pointer.hpp"

namespace weft::detail {

// Detects whether a type has anything named `serialize`. Such a function may be meant for another library. So
// it is not called even in an unevaluated context, where deducing its return type could be a hard error.
namespace serialize_detection {

struct Member {
  int serialize;
};
template <class T>
struct Both : T, Member {};

struct Anything {
  Anything(const auto& /*value*/) {}  // NOLINT(*-explicit-*)
};
/// This is the better match for the first argument and the worse for the second, so any other `serialize` makes
/// the call ambiguous.
void serialize(const Member&& archive, Anything value);

template <class T>
concept HasFree = !requires(const Member archive, T& value) { serialize(std::move(archive), value); };

template <class T>
constexpr bool has_member() {
  if constexpr (std::is_final_v<T>) {
    return requires(T& value, Member& archive) { value.serialize(archive); };
  } else {
    return !requires { &Both<T>::serialize; };
  }
}

}  // namespace serialize_detection

template <class T>
concept HasDefaultSerializer = requires { typename DefaultSerializer<T>::Parts; };

template <class T>
concept Opaque =
    std::is_union_v<T> || (!std::is_aggregate_v<T> && !std::is_empty_v<T> && !HasDefaultSerializer<T>);

/// Only custom_serializer.hpp gives these a serializer.
template <class T>
concept MaySaveItself = (std::is_class_v<T> || std::is_union_v<T>) && requires { sizeof(T); } &&
                        (Opaque<T> || serialize_detection::has_member<T>() || serialize_detection::HasFree<T>);

template <class T, class Tied>
struct MembersSerializer;

template <class T, class... Members>
struct MembersSerializer<T, std::tuple<Members&...>> {
  using Parts = Types<Members...>;

  static std::string name() { return "struct"; }
  static void transfer(auto& archive, T& value) {
    std::apply([&](Members&... members) { (archive.transfer(members), ...); }, BindingOf<T>::tie(value));
  }
};

/// A reference cannot bind to a bit-field, so a struct with bit-fields is loaded by constructing a new one.
template <class T, class Members>
struct BitsSerializer {};

template <class T, class... Members>
  requires(!(std::is_array_v<Members> || ...) &&
           requires(T& value, Members&&... members) { value = T{std::move(members)...}; })
struct BitsSerializer<T, Types<Members...>> {
  using Parts = Types<Made<Members>...>;

  static std::string name() { return "struct"; }
  template <class Archive>
  static void transfer(Archive& archive, T& value) {
    if constexpr (Archive::loads) {
      value = T{loaded<Members>(archive)...};
    } else {
      BindingOf<T>::show(
          value, [&](const Members&... members) { (archive.transfer(const_cast<Members&>(members)), ...); });
    }
  }

 private:
  template <class Member>
  static Member loaded(auto& archive) {
    auto member = make_blank<Member>();
    archive.transfer(member);
    return member;
  }
};

struct TypesOf {
  template <class... Each>
  Types<Each...> operator()(const Each&... /*values*/) const {
    return {};
  }
};
template <class T>
struct MembersSerializer<T, void>
    : BitsSerializer<T, decltype(BindingOf<T>::show(std::declval<T&>(), TypesOf()))> {};

template <class T>
struct StructSerializer : DefaultSerializer<T> {};

template <class T>
  requires(!std::is_empty_v<T> && HasBindableMembers<T>)
struct StructSerializer<T> : MembersSerializer<T, decltype(BindingOf<T>::tie(std::declval<T&>()))> {};

template <class T>
  requires std::is_empty_v<T>
struct StructSerializer<T> {
  using Parts = Types<>;

  static std::string name() { return "struct"; }
  static void transfer(auto& /*archive*/, T& /*value*/) {}
};

template <class T>
  requires(std::is_class_v<T> && requires { sizeof(T); } && !MaySaveItself<T>)
struct Serializer<T> : StructSerializer<T> {};

}  // namespace weft::detail
