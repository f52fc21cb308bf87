// One worker's pool of parcels. The parcels that the worker receives are reused for sending.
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

  /// Bytes allocated minus bytes freed. Parcels move between workers, so only the sum over all workers is
  /// meaningful.
  [[nodiscard]] std::ptrdiff_t memory() const { return balance_; }

 private:
  std::array<std::vector<ParcelPtr>, largest_class + 1> spare_;
  std::ptrdiff_t spare_bytes_ = 0;
  std::ptrdiff_t balance_ = 0;
};

}  // namespace weft::detail
