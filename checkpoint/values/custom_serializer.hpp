// The serializer of a class with a `serialize` function. It exists only in programs that include
// <weft/checkpoint.hpp>. In other programs such a function may be meant for another library, and may not
// compile with an `Archive`.
#pragma once

#include "structs.hpp"

namespace weft::detail {

using AnyArchive = Archive<Encoder>;

namespace lookup {

/// This is a better match than a `serialize` for a base class, which would omit the derived class's members.
template <class Archive, class T>
void serialize(Archive& archive, T& value) = delete;

template <class T>
concept HasFreeSerialize = requires(AnyArchive& archive, T& value) { serialize(archive, value); };

void call_free_serialize(auto& archive, auto& value) { serialize(archive, value); }

}  // namespace lookup

template <class Class, class Function>
Class* class_of(Function Class::* member);

/// A `serialize` that can be called on a const object cannot load it, so it must be meant for something else.
template <class T>
concept HasSerialize = !requires(AnyArchive& archive, const T& value) { value.serialize(archive); } &&
                       requires(AnyArchive& archive, T& value) { value.serialize(archive); };

/// An inherited `serialize` would omit the derived class's members.
template <class T>
concept OwnsSerialize = std::is_same_v<decltype(class_of(&T::template serialize<AnyArchive>)), T*>;

template <class T>
concept AddsNoMember = PlainStruct<T> && initialiser_count<T>() == 1;

template <class T>
concept HasWholeSerialize = HasSerialize<T> && (OwnsSerialize<T> || AddsNoMember<T>);

template <class T>
struct CustomSerializer {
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

template <MaySaveItself T>
struct Serializer<T> : std::conditional_t<HasWholeSerialize<T> || lookup::HasFreeSerialize<T>,
                                          CustomSerializer<T>, StructSerializer<T>> {};

}  // namespace weft::detail
