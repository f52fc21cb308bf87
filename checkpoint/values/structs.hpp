// The forms of a model's own classes: through a `serialize` function, or else member by member.
#pragma once

#include "form.hpp"
#include "members.hpp"

namespace weft::detail {

using AnyArchive = Archive<Encoder, false>;

namespace lookup {

/// It is a better match than a function for a base class, which would leave members out.
template <class Archive, class T>
void serialize(Archive& archive, T& value) = delete;

template <class T>
concept HasFreeSerialize = requires(AnyArchive& archive, T& value) { serialize(archive, value); };

void call_free_serialize(auto& archive, auto& value) { serialize(archive, value); }

}  // namespace lookup

template <class Class, class Function>
Class* class_of(Function Class::* member);

/// One that a constant object has could not load it, and is there for something else.
template <class T>
concept HasSerialize = !requires(AnyArchive& archive, const T& value) { value.serialize(archive); } &&
                       requires(AnyArchive& archive, T& value) { value.serialize(archive); };

/// One that is inherited would leave members out.
template <class T>
concept OwnsSerialize = std::is_same_v<decltype(class_of(&T::template serialize<AnyArchive>)), T*>;

template <class T>
concept AddsNoMember = PlainStruct<T> && initialiser_count<T>() == 1;

template <class T>
concept HasWholeSerialize = HasSerialize<T> && (OwnsSerialize<T> || AddsNoMember<T>);

template <class T>
concept SavesItself =
    (std::is_class_v<T> || std::is_union_v<T>) && (HasWholeSerialize<T> || lookup::HasFreeSerialize<T>);

template <SavesItself T>
struct Form<T> {
  using Parts = Types<>;

  static std::string name() { return "custom"; }
  static void transfer(auto& archive, T& value) {
    archive.stream.descend();
    if constexpr (HasWholeSerialize<T>) {
      value.serialize(archive);
    } else {
      lookup::call_free_serialize(archive, value);
    }
    archive.mark(0);
    archive.stream.ascend();
  }
};

template <class T, class Members>
struct StructForm {};

template <class T, class... Members>
struct StructForm<T, std::tuple<Members&...>> {
  using Parts = Types<Members...>;

  static std::string name() { return "struct"; }
  static void transfer(auto& archive, T& value) {
    std::apply([&](Members&... members) { (archive.transfer(members), ...); }, members_of(value));
  }
};

/// Nothing can refer to a bit-field, so a struct that has any is made anew from copies.
template <class T, class First, class... Rest>
  requires(!std::is_reference_v<First> &&
           requires(T& value, First first, Rest... rest) { value = T{first, rest...}; })
struct StructForm<T, std::tuple<First, Rest...>> {
  using Parts = Types<First, Rest...>;

  static std::string name() { return "struct"; }
  template <class Archive>
  static void transfer(Archive& archive, T& value) {
    const auto transfer_copies = [&](auto... copies) {
      (archive.transfer(copies), ...);
      if constexpr (Archive::loads) value = T{copies...};
    };
    std::apply(transfer_copies, members_of(value));
  }
};

template <class T>
  requires(!SavesItself<T> && !std::is_empty_v<T> && member_count<T>() != uncountable && member_count<T>() > 0)
struct Form<T> : StructForm<T, decltype(members_of(std::declval<T&>()))> {};

template <class T>
  requires(!SavesItself<T> && std::is_empty_v<T>)
struct Form<T> {
  using Parts = Types<>;

  static std::string name() { return "struct"; }
  static void transfer(auto& /*archive*/, T& /*value*/) {}
};

}  // namespace weft::detail
