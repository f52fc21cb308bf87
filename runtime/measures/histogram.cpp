// Buckets whose width grows with their values, as in Masson, Rim and Lee (2019). Here a value's bucket is found
// by rounding its mantissa to six bits. That needs no logarithm, has a relative error of at most 1/128, and is
// exact for whole numbers up to 128.
#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <span>
#include <stdexcept>
#include <utility>

#include "buckets.hpp"
#include "sums.hpp"

namespace weft {
namespace {

using detail::count_bits;
using detail::key_in;
using detail::most_values;

constexpr std::uint64_t key_of_zero = detail::bucket_keys / 2;

// Keys are in the order of their values.
std::uint64_t key_of(double value) {
  const std::uint64_t size =
      (std::bit_cast<std::uint64_t>(std::abs(value)) + (most_values + 1) / 2) >> count_bits;
  return value < 0 ? key_of_zero - size : key_of_zero + size;
}

double value_of(std::uint64_t key) {
  const auto size =
      std::bit_cast<double>((key < key_of_zero ? key_of_zero - key : key - key_of_zero) << count_bits);
  return key < key_of_zero ? -size : size;
}

void require_room(std::uint64_t count) {
  if (count > most_values) throw std::overflow_error("a Histogram holds fewer than 2^46 values");
}

std::vector<std::uint64_t> merged(std::span<const std::uint64_t> first, std::span<const std::uint64_t> second) {
  std::vector<std::uint64_t> both;
  both.reserve(first.size() + second.size());
  auto a = first.begin();
  auto b = second.begin();
  while (a != first.end() && b != second.end()) {
    if (key_in(*a) == key_in(*b)) {
      both.push_back(*a++ + (*b++ & most_values));
    } else {
      both.push_back(*a < *b ? *a++ : *b++);
    }
  }
  both.insert(both.end(), a, first.end());
  both.insert(both.end(), b, second.end());
  return both;
}

// The bucket that holds the value of `rank`, counting from 1. It first skips whole groups of buckets. Their
// keys are added along with their counts, but no sum of counts is large enough to carry into the keys.
template <class Iterator>
std::uint64_t bucket_of_rank(Iterator bucket, const Iterator& end, std::uint64_t rank) {
  constexpr std::ptrdiff_t group = 16;
  for (; end - bucket > group; bucket += group) {
    const std::uint64_t in_group = std::accumulate(bucket, bucket + group, std::uint64_t{0}) & most_values;
    if (in_group >= rank) break;
    rank -= in_group;
  }
  for (; (*bucket & most_values) < rank; ++bucket) rank -= *bucket & most_values;
  return *bucket;
}

}  // namespace

void Histogram::add(double value) {
  detail::require_finite("Histogram::add: the value must be finite", value);
  require_room(count_ + 1);
  const std::uint64_t key = key_of(value);
  // In the range where most values fall, the buckets have consecutive keys. So first guess the index from the
  // key's distance to that of the middle bucket.
  const std::size_t middle = buckets_.size() / 2;
  std::size_t index = buckets_.empty() ? 0 : middle + key - key_in(buckets_[middle]);
  if (index >= buckets_.size() || key_in(buckets_[index]) != key) {
    const auto place = std::ranges::lower_bound(buckets_, key << count_bits);
    index = static_cast<std::size_t>(place - buckets_.begin());
    if (place == buckets_.end() || key_in(*place) != key) buckets_.insert(place, key << count_bits);
  }
  ++buckets_[index];
  ++count_;
  min_ = std::min(min_, value);
  max_ = std::max(max_, value);
}

void Histogram::merge(const Histogram& other) {
  require_room(count_ + other.count_);
  if (other.count_ == 0) return;
  buckets_ = count_ == 0 ? other.buckets_ : merged(buckets_, other.buckets_);
  count_ += other.count_;
  min_ = std::min(min_, other.min_);
  max_ = std::max(max_, other.max_);
}

double Histogram::quantile(double q) const {
  if (!(q >= 0 && q <= 1)) detail::reject_value("Histogram::quantile: q must be from 0 to 1", q);
  if (count_ == 0) return detail::no_figure;
  // The 0.07 quantile of 100 values is the seventh, although the rounded product is slightly above 7.
  const auto rank = static_cast<std::uint64_t>(std::ceil(q * static_cast<double>(count_) * (1 - 0x1p-51)));
  if (rank <= 1) return min_;
  if (rank >= count_) return max_;
  const std::uint64_t from_top = count_ + 1 - rank;
  const std::uint64_t bucket = rank <= from_top ? bucket_of_rank(buckets_.begin(), buckets_.end(), rank)
                                                : bucket_of_rank(buckets_.rbegin(), buckets_.rend(), from_top);
  return std::clamp(value_of(key_in(bucket)), min_, max_);
}

}  // namespace weft
