#include "blocks.hpp"

#include <algorithm>
#include <array>
#include <istream>
#include <utility>

#include <weft/api/errors.hpp>
#include "../../affinity/stack.hpp"
#include "../../base/text.hpp"
#include "digest.hpp"

namespace weft::detail {
namespace {

// A transfer that changes line endings or clears the eighth bit corrupts the signature, and so is detected.
constexpr std::string_view file_signature = "\x89WEFT\r\n\x1A";
constexpr std::uint32_t largest_block = 1U << 18;

template <class Number>
std::string_view bytes_of(const Number& number) {
  return {reinterpret_cast<const char*>(&number), sizeof number};
}

}  // namespace

BlockStream::BlockStream(std::string name, std::size_t block) : name_(std::move(name)), block_(block) {}

void BlockStream::refuse(std::string_view fault) const {
  throw CheckpointError(name_ + " " + std::string(fault));
}

// Allows half of the remaining stack. The other half is for the value's copy constructor and destructor, which
// may need more stack for each level.
void BlockStream::check_stack() {
  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  if (stack_floor_ == 0) stack_floor_ = here - stack_left() / 2;
  if (here < stack_floor_)
    refuse("has values that are nested " + std::to_string(depth_) +
           " deep, which needs more stack (ulimit -s)");
}

Encoder::Encoder(std::string name, Sink sink)
    : BlockStream(std::move(name), largest_block), sink_(std::move(sink)) {
  sink_(std::string(file_signature).append(bytes_of(checkpoint_version)));
}

Encoder::Encoder(std::string name) : BlockStream(std::move(name), 256) {}

std::string Encoder::take() {
  std::string contents(block_.data(), std::exchange(at_, 0));
  if (block_.size() > 4 * largest_block) block_ = std::vector<char>(largest_block);
  return contents;
}

void Encoder::text(std::string_view value) {
  count(value.size());
  write_across_blocks(value.data(), value.size());
}

void Encoder::finish() {
  if (at_ > 0) end_block();
  end_block();
}

void Encoder::write_across_blocks(const char* from, std::size_t size) {
  while (size > 0) {
    if (at_ == block_.size()) end_block();
    const std::size_t part = std::min(size, block_.size() - at_);
    std::memcpy(block_.data() + at_, from, part);
    at_ += part;
    from += part;
    size -= part;
  }
}

void Encoder::end_block() {
  if (!sink_) return block_.resize(2 * block_.size());
  const std::string_view contents(block_.data(), at_);
  checksum_ = digest_of(contents, checksum_);
  sink_(std::string(bytes_of(static_cast<std::uint32_t>(at_))).append(bytes_of(checksum_)));
  sink_(contents);
  before_block_ += std::exchange(at_, 0);
}

Decoder::Decoder(std::string name, std::istream& in) : BlockStream(std::move(name), largest_block), in_(&in) {
  if (!in) refuse("cannot be read");
  std::array<char, file_signature.size()> opening{};
  const std::string_view found(opening.data(), read(opening.data(), opening.size()));
  if (found.empty()) refuse("is empty");
  if (!file_signature.starts_with(found)) refuse("is not a Weft checkpoint");
  std::uint32_t version = 0;
  read_whole(&version, sizeof version);
  expect(version > 0, "its version is 0");
  if (version > checkpoint_version) {
    refuse("is of format version " + std::to_string(version) + ", and this release reads up to version " +
           std::to_string(checkpoint_version) + ": it needs a later Weft");
  }
}

Decoder::Decoder(std::string name) : BlockStream(std::move(name), 0) {}

void Decoder::open(std::string_view message) {
  block_.assign(message.begin(), message.end());
  at_ = 0;
  end_ = message.size();
  allowance_ = ~std::size_t{0};
  spent_ = 0;
}

void Decoder::text(std::string& value) {
  std::uint64_t size = 0;
  count(size);
  spend(size, 1);
  value.resize(size);
  read_across_blocks(value.data(), size);
}

void Decoder::finish() {
  if (at_ == end_) open_block();
  expect(at_ == end_, "it has more data after its last event");
}

void Decoder::spend(std::uint64_t items, std::size_t size) {
  // `spent_` overstates the memory in use, because a `serialize` function may load containers and then drop
  // them. So the memory that the bytes read so far can account for is subtracted, and left to the memory meter.
  // The factor allows for an empty string, which takes only one byte in the file.
  constexpr std::uint64_t memory_per_byte = 64;
  const std::uint64_t unaccounted = spent_ - std::min(spent_, memory_per_byte * position());
  if (items > (allowance_ - std::min<std::uint64_t>(allowance_, unaccounted)) / size)
    refuse("holds more than the memory limit allows, or is damaged");
  spent_ += items * size;
  note_growth(items * size);
}

void Decoder::warn_of_lost_order() {
  if (std::exchange(has_lost_order_, true)) return;
  print_warning(
      name_ +
      " has an unordered container whose order cannot be restored, since its hash function or the standard "
      "library has changed. If a handler depends on that order, the result may differ");
}

void Decoder::refuse_damage(const char* fault) const { refuse(std::string("is damaged: ").append(fault)); }

std::size_t Decoder::read(void* to, std::size_t size) {
  try {
    in_->read(static_cast<char*>(to), static_cast<std::streamsize>(size));
  } catch (const std::ios_base::failure&) {  // NOLINT(bugprone-empty-catch): the stream's state tells.
  }
  if (in_->bad()) refuse("cannot be read beyond byte " + std::to_string(offset_));
  offset_ += static_cast<std::uint64_t>(in_->gcount());
  return static_cast<std::size_t>(in_->gcount());
}

void Decoder::read_whole(void* to, std::size_t size) {
  if (read(to, size) < size) refuse("is truncated: it ends after " + std::to_string(offset_) + " bytes");
}

void Decoder::open_block() {
  const std::uint64_t start = offset_;
  const auto refuse_block = [&](const char* fault) {
    refuse("is damaged: the block at byte " + std::to_string(start) + fault);
  };
  std::uint32_t size = 0;
  std::uint64_t checksum = 0;
  read_whole(&size, sizeof size);
  read_whole(&checksum, sizeof checksum);
  if (size > largest_block) refuse_block(" has an impossible length");
  read_whole(block_.data(), size);
  checksum_ = digest_of({block_.data(), size}, checksum_);
  if (checksum != checksum_) refuse_block(" does not match its checksum");
  before_block_ += std::exchange(at_, 0);
  end_ = size;
  note_growth(size);
}

void Decoder::open_more() {
  if (in_ != nullptr) open_block();
  expect(at_ < end_, "its contents end too soon");
}

void Decoder::read_across_blocks(char* to, std::size_t size) {
  while (size > 0) {
    if (at_ == end_) open_more();
    const std::size_t part = std::min(size, end_ - at_);
    std::memcpy(to, block_.data() + at_, part);
    at_ += part;
    to += part;
    size -= part;
  }
}

}  // namespace weft::detail
