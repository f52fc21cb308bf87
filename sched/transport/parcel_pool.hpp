// One worker's supply of parcels. Those that it receives are used again for what it sends.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "parcel.hpp"

namespace weft::detail {

class ParcelPool {
  static constexpr std::size_t largest_class = 14;

 public:
  static constexpr std::size_t largest_contents = (std::size_t{1} << largest_class) - sizeof(Parcel);

  /// A parcel with a copy of `contents`.
  ParcelPtr wrap(Parcel::Content content, std::span<const std::byte> contents);
  void recycle(ParcelPtr parcel);
  void release_memory();

  /// Bytes allocated less bytes freed. Parcels change hands, so only the sum over all workers means anything.
  [[nodiscard]] std::ptrdiff_t memory() const { return balance_; }

 private:
  std::array<std::vector<ParcelPtr>, largest_class + 1> spare_;
  std::ptrdiff_t spare_bytes_ = 0;
  std::ptrdiff_t balance_ = 0;
};

}  // namespace weft::detail
