// Values that several pointers share. A checkpoint stores each value once, with a number by which later
// pointers refer to it.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <utility>

namespace weft::detail {

/// What is stored for one pointer.
struct SharedTag {
  bool is_null = false;
  bool has_value = false;    ///< The value follows. Otherwise it came with an earlier pointer.
  std::uint64_t number = 0;  ///< 0 if no other pointer refers to the value.

  [[nodiscard]] std::uint64_t code() const { return 2 * number + (has_value ? 1 : 0); }
  static SharedTag from_code(std::uint64_t code) { return {code == 0, code % 2 == 1, code / 2}; }
};

/// A struct and its first member have the same address, so a value is identified by its address and its type.
using TypeKey = const void*;

class SavedSharedValues {
 public:
  /// Until this is called, each pointer is written with its own copy of the value, which suits messages between
  /// ranks. The `ranks` that write parts of one checkpoint use disjoint numbers.
  void start_numbering(unsigned rank, unsigned ranks);

  SharedTag tag_for(std::shared_ptr<const void> value, TypeKey type);

 private:
  struct Saved {
    std::uint64_t number;
    std::shared_ptr<const void> value;  // Keeps the value alive, so that its address is not reused.
  };

  std::map<std::pair<const void*, TypeKey>, Saved> values_;
  std::uint64_t next_ = 0;
  unsigned stride_ = 0;
};

class LoadedSharedValues {
 public:
  void add(std::uint64_t number, std::shared_ptr<const void> value, TypeKey type);
  /// Null if there is no such value of that type.
  [[nodiscard]] std::shared_ptr<const void> find(std::uint64_t number, TypeKey type) const;

 private:
  std::map<std::pair<std::uint64_t, TypeKey>, std::shared_ptr<const void>> values_;
};

}  // namespace weft::detail
