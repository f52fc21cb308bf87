// The serializer of a `shared_ptr` to const. Pointers that shared a value when saved share it again after
// loading.
#pragma once

#include <memory>

#include "serializer.hpp"

namespace weft::detail {

/// Pointers to polymorphic types and arrays are excluded, because they may point to more than a `T`.
template <class T>
  requires(requires { sizeof(T); } && !std::is_polymorphic_v<T> && !std::is_array_v<T>)
struct DefaultSerializer<std::shared_ptr<const T>> {
  using Parts = Types<Made<T>>;

  static std::string name() { return "shared"; }

  static void transfer(Archive<Encoder>& archive, const std::shared_ptr<const T>& pointer) {
    SharedTag tag{.is_null = pointer == nullptr, .has_value = pointer != nullptr};
    if (!tag.is_null && pointer.use_count() > 1) tag = archive.stream.shared.tag_for(pointer, &type_key);
    archive.count(tag.code());
    if (tag.has_value) transfer_value(archive, const_cast<T&>(*pointer));
  }

  static void transfer(Archive<Decoder>& archive, std::shared_ptr<const T>& pointer) {
    const SharedTag tag = SharedTag::from_code(archive.count(0));
    if (tag.is_null) return pointer.reset();
    if (!tag.has_value) {
      pointer = std::static_pointer_cast<const T>(archive.stream.shared.find(tag.number, &type_key));
      return archive.expect(pointer != nullptr, "a pointer refers to a value that is not there");
    }
    archive.stream.spend(1, sizeof(T));
    const std::shared_ptr<T> made = make_value();
    if (tag.number != 0) archive.stream.shared.add(tag.number, made, &type_key);
    transfer_value(archive, *made);
    pointer = made;
  }

 private:
  /// Its address identifies `T`. It is not const, because a linker might merge equal constants.
  static inline char type_key = 0;  // NOLINT(*-avoid-non-const-global-variables)

  static std::shared_ptr<T> make_value() {
    if constexpr (std::is_default_constructible_v<T>) {
      return std::make_shared<T>();
    } else {
      return std::make_shared<T>(make_blank<T>());
    }
  }

  static void transfer_value(auto& archive, T& value) {
    archive.stream.descend();
    archive.transfer(value);
    archive.stream.ascend();
  }
};

}  // namespace weft::detail
