// The outer layer of a checkpoint: a signature, a version, and blocks that each carry a checksum. A block is
// checked before any of it is decoded. docs/checkpoint-format.md has the layout.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "shared_values.hpp"

namespace weft::detail {

static_assert(std::endian::native == std::endian::little, "weft: checkpoints need a little-endian machine");

inline constexpr std::uint32_t checkpoint_version = 1;

/// The common base of `Encoder` and `Decoder`. Every failure throws `CheckpointError`.
class BlockStream {
 public:
  /// Throws an error whose message is the stream's name followed by `fault`, such as "is empty".
  [[noreturn]] void refuse(std::string_view fault) const;

  [[nodiscard]] const std::string& name() const { return name_; }

  /// The number of content bytes so far, without the headers of the file and the blocks.
  [[nodiscard]] std::uint64_t position() const { return before_block_ + at_; }

  /// Call `descend` and `ascend` around a value that may be recursive. Nesting that would overflow the stack
  /// throws.
  void descend() {
    if (++depth_ > shallow) [[unlikely]] {
      check_stack();
    }
  }
  void ascend() { --depth_; }

 protected:
  BlockStream(std::string name, std::size_t block);

  std::string name_;
  std::vector<char> block_;
  std::size_t at_ = 0;
  std::uint64_t before_block_ = 0;
  std::uint64_t checksum_ = checkpoint_version;  // Each block's checksum is the seed of the next one.

 private:
  static constexpr unsigned shallow = 32;

  void check_stack();

  unsigned depth_ = 0;
  std::uintptr_t stack_floor_ = 0;  // 0 until it is needed.
};

class Encoder : public BlockStream {
 public:
  static constexpr bool loads = false;
  using Sink = std::function<void(std::string_view)>;

  Encoder(std::string name, Sink sink);
  /// For messages between ranks. It writes no headers, and buffers the contents until `take` is called.
  explicit Encoder(std::string name);
  std::string take();

  void bytes(const void* from, std::size_t size) {
    if (size > block_.size() - at_) [[unlikely]] {
      return write_across_blocks(static_cast<const char*>(from), size);
    }
    std::memcpy(block_.data() + at_, from, size);
    at_ += size;
  }

  /// Writes a variable-length integer, with seven bits in each byte.
  void count(std::uint64_t value) {
    constexpr std::size_t longest = 10;
    if (block_.size() - at_ < longest) [[unlikely]] {
      end_block();
    }
    char* next = block_.data() + at_;
    for (; value >= 128; value >>= 7) *next++ = static_cast<char>(value | 128);
    *next++ = static_cast<char>(value);
    at_ = static_cast<std::size_t>(next - block_.data());
  }

  void text(std::string_view value);
  /// Writes the last block, and then the empty block that ends a checkpoint.
  void finish();

  SavedSharedValues shared;

 private:
  void write_across_blocks(const char* from, std::size_t size);
  void end_block();

  Sink sink_;
};

class Decoder : public BlockStream {
 public:
  static constexpr bool loads = true;

  /// Reads the signature and the version. It never reads beyond the checkpoint's end.
  Decoder(std::string name, std::istream& in);
  /// For messages from other ranks of the same program. They are trusted, and have no checksums.
  explicit Decoder(std::string name);
  /// Reads `message` from now on.
  void open(std::string_view message);
  [[nodiscard]] bool is_at_end() const { return at_ == end_; }

  void bytes(void* to, std::size_t size) {
    if (size > end_ - at_) [[unlikely]] {
      return read_across_blocks(static_cast<char*>(to), size);
    }
    std::memcpy(to, block_.data() + at_, size);
    at_ += size;
  }

  void count(std::uint64_t& value) {
    value = 0;
    for (unsigned shift = 0;; shift += 7) {
      if (at_ == end_) [[unlikely]] {
        open_more();
      }
      const auto byte = static_cast<unsigned char>(block_[at_++]);
      if (shift == 63) expect(byte < 2, "a number is too large");
      value |= std::uint64_t{byte & 127U} << shift;
      if (byte < 128) return;
    }
  }

  void text(std::string& value);
  /// Throws unless the checkpoint ends here.
  void finish();

  /// Throws unless `holds`. It catches contents that are invalid even though the checksums match.
  void expect(bool holds, const char* otherwise) const {
    if (!holds) [[unlikely]] {
      refuse_damage(otherwise);
    }
  }

  /// Warns that a hash table was loaded in a different order. The warning is printed only once.
  void warn_of_lost_order();

  /// Sets how much memory the values that are read from now on may take.
  void allow(std::size_t bytes) { allowance_ = bytes; }
  /// Call before allocating `items` of `size` bytes each, where the count comes from the checkpoint. Throws if
  /// that exceeds the allowance, or if the sizes so far add up to far more than the bytes read could account
  /// for.
  void spend(std::uint64_t items, std::size_t size);

  /// From now on, `check` is called whenever loading may have allocated some more memory. It may throw. It is
  /// needed because `spend` does not count the overhead of containers, which dominates for a set of small
  /// numbers.
  void watch_memory(std::function<void()> check) { check_memory_ = std::move(check); }
  /// Call before reading an LP or an item of a container.
  void count_item() {
    constexpr std::size_t large_item = 512;  // As much as an empty `std::deque` takes.
    note_growth(large_item);
  }

  LoadedSharedValues shared;

 private:
  [[noreturn]] void refuse_damage(const char* fault) const;
  std::size_t read(void* to, std::size_t size);
  void read_whole(void* to, std::size_t size);
  void open_block();
  void open_more();
  void read_across_blocks(char* to, std::size_t size);

  void note_growth(std::size_t bytes) {
    constexpr std::size_t between_checks = 128 << 10;  // Filling that much takes far longer than a check.
    unchecked_ += bytes;
    if (unchecked_ < between_checks) [[likely]] {
      return;
    }
    unchecked_ = 0;
    if (check_memory_) check_memory_();
  }

  std::istream* in_ = nullptr;
  std::size_t end_ = 0;
  std::uint64_t offset_ = 0;  // The offset in the file.
  std::size_t allowance_ = std::size_t{16} << 20;
  std::uint64_t spent_ = 0;
  bool has_lost_order_ = false;
  std::function<void()> check_memory_;
  std::size_t unchecked_ = 0;
};

/// Writes or reads the raw bytes of `value`. Only for messages between ranks.
template <class Stream, class T>
  requires std::is_trivially_copyable_v<T>
void transfer_bytes(Stream& stream, T& value) {
  stream.bytes(&value, sizeof value);
}

/// Writes `count`, or reads a count that must be at most `most`. Returns the count.
template <class Stream>
std::uint64_t transfer_count(Stream& stream, std::uint64_t count,
                             [[maybe_unused]] std::uint64_t most = ~std::uint64_t{0}) {
  stream.count(count);
  if constexpr (Stream::loads) stream.expect(count <= most, "a number is out of its range");
  return count;
}

}  // namespace weft::detail
