#include "parcel_pool.hpp"

#include <algorithm>
#include <bit>
#include <new>
#include <utility>

namespace weft::detail {

ParcelPtr ParcelPool::wrap(Parcel::Content content, std::span<const std::byte> contents) {
  const auto needed = static_cast<std::uint8_t>(
      std::bit_width(std::max(Parcel::smallest_block, sizeof(Parcel) + contents.size()) - 1));
  // Accept a larger block. Otherwise blocks of a size that is seldom sent would fill the pool.
  std::uint8_t size_class = needed;
  while (size_class < largest_class && spare_[size_class].empty()) ++size_class;
  if (spare_[size_class].empty()) size_class = needed;
  const std::ptrdiff_t bytes = std::ptrdiff_t{1} << size_class;
  void* block = nullptr;
  if (std::vector<ParcelPtr>& spare = spare_[size_class]; spare.empty()) {
    block = ::operator new(bytes, std::align_val_t{cache_line});
    balance_ += bytes;
  } else {
    block = spare.back().release();
    spare.pop_back();
    spare_bytes_ -= bytes;
  }
  ParcelPtr parcel(new (block)
                       Parcel{nullptr, {}, static_cast<std::uint32_t>(contents.size()), content, size_class});
  std::memcpy(parcel->bytes(), contents.data(), contents.size());
  return parcel;
}

void ParcelPool::recycle(ParcelPtr parcel) {
  constexpr std::ptrdiff_t most_spare_bytes = 128 << 10;
  const std::ptrdiff_t bytes = std::ptrdiff_t{1} << parcel->size_class;
  if (spare_bytes_ + bytes > most_spare_bytes) {
    balance_ -= bytes;
    return;
  }
  spare_bytes_ += bytes;
  std::vector<ParcelPtr>& spare = spare_[parcel->size_class];
  spare.push_back(std::move(parcel));
}

void ParcelPool::release_memory() {
  for (std::vector<ParcelPtr>& spare : spare_) spare.clear();
  balance_ -= std::exchange(spare_bytes_, 0);
}

}  // namespace weft::detail
