// An LP's own stream of random numbers. It is part of the LP's state, so a rollback restores it too.
//
// The distributions are Weft's own, because those of the standard library differ between implementations and
// may keep hidden state. A parameter outside its range throws `std::invalid_argument`.
#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <ranges>
#include <type_traits>

#include "pcg.hpp"

namespace weft {
namespace detail {

struct OwnTypes;

/// The right edges of the 256 layers of equal area under exp(-x), from the base up, and then 0.
extern const std::array<double, 257> ziggurat_edges;

[[noreturn]] void reject_parameter(const char* rule, double value);

/// False for NaN too.
constexpr bool is_between(double low, double value, double high) { return low <= value && value <= high; }
constexpr bool is_finite_amount(double value) {
  return is_between(0, value, std::numeric_limits<double>::max());
}

}  // namespace detail

class Random {
 public:
  /// Stream number `stream` of the family that `seed` selects. An LP's stream has the LP's number.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0);

  // A standard UniformRandomBitGenerator.
  using result_type = std::uint64_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }
  // The numbers are those of `pcg64_fast` (O'Neill 2014). Its state is one 128-bit integer, which GCC sometimes
  // stores through the stack. The resulting stall costs a tenth of PHOLD's time, so the state is kept as two
  // halves.
  result_type operator()() {
    constexpr __uint128_t multiplier = pcg_detail::default_multiplier<__uint128_t>::multiplier();
    constexpr auto low_factor = static_cast<std::uint64_t>(multiplier);
    constexpr auto high_factor = static_cast<std::uint64_t>(multiplier >> 64);
    const auto carry = static_cast<std::uint64_t>(static_cast<__uint128_t>(low_) * low_factor >> 64);
    high_ = high_ * low_factor + low_ * high_factor + carry;
    low_ *= low_factor;
    return std::rotr(high_ ^ low_, static_cast<int>(high_ >> 58));
  }

  friend bool operator==(const Random&, const Random&) = default;

  /// In [0, 1).
  double uniform() { return fraction((*this)()); }
  /// Between `low` and `high`.
  double uniform(double low, double high) {
    if (!detail::is_finite_amount(high - low)) {
      detail::reject_parameter("uniform: high - low must be finite and not negative", high - low);
    }
    return low + (high - low) * uniform();
  }

  /// One of 0 .. n - 1, without bias. A `std::size_t` or an `LpId` gives the same type back.
  template <std::integral Integer>
  Integer below(Integer n) {
    if (n <= 0) detail::reject_parameter("below: n must be above 0", static_cast<double>(n));
    const auto range = static_cast<std::uint64_t>(n);
    auto scaled = static_cast<__uint128_t>((*this)()) * range;
    // Rejecting the draws whose low half is below 2^64 mod range removes the bias.
    while (static_cast<std::uint64_t>(scaled) < range && static_cast<std::uint64_t>(scaled) < -range % range) {
      scaled = static_cast<__uint128_t>((*this)()) * range;
    }
    return static_cast<Integer>(scaled >> 64);
  }

  /// An unscoped enumerator counts as its number.
  template <class Other>
  auto below(Other n) {
    constexpr bool is_count = std::is_enum_v<Other> && std::is_convertible_v<Other, int>;
    static_assert(is_count, "weft: below(n) needs an integer; for a real number call uniform(0, n)");
    if constexpr (is_count) {
      return below(+n);
    } else {
      return n;
    }
  }

  /// One of low .. high, both included.
  std::int64_t integer(std::int64_t low, std::int64_t high);

  /// True with probability `p`.
  bool bernoulli(double p) {
    if (!detail::is_between(0, p, 1)) detail::reject_parameter("bernoulli: p must be between 0 and 1", p);
    return uniform() < p;
  }

  /// By the ziggurat method: all but 2% of the draws take one number, one product and one comparison.
  double exponential(double mean) {
    if (!detail::is_finite_amount(mean)) {
      detail::reject_parameter("exponential: the mean must be finite and not negative", mean);
    }
    const std::uint64_t bits = (*this)();
    const std::size_t layer = bits % 256;
    const double x = fraction(bits) * detail::ziggurat_edges[layer];
    if (x < detail::ziggurat_edges[layer + 1]) [[likely]] {
      return mean * x;
    }
    return mean * exponential_slow_path(layer, x);
  }

  double normal(double mean, double sd);
  /// The exponential of `normal(mu, sigma)`.
  double log_normal(double mu, double sigma);
  /// With mean `shape * scale`.
  double gamma(double shape, double scale);
  double weibull(double shape, double scale);
  /// At least `scale`, and above x with probability (scale / x) ^ shape.
  double pareto(double shape, double scale);
  double triangular(double low, double mode, double high);
  std::uint64_t poisson(double mean);
  /// The failures before the first success, when each trial succeeds with probability `p`.
  std::uint64_t geometric(double p);
  /// An index into `weights`, each with a probability in proportion to its weight. Takes linear time.
  template <std::ranges::forward_range Weights = std::initializer_list<double>>
  std::size_t weighted(const Weights& weights) {
    double total = 0;
    for (const auto weight : weights) total += checked_weight(static_cast<double>(weight));
    double remaining = share_of(total);
    std::size_t index = 0;
    std::size_t chosen = 0;  // If rounding leaves something over, it goes to the last weight above 0.
    for (const auto weight : weights) {
      if (weight > 0) chosen = index;
      remaining -= static_cast<double>(weight);
      if (remaining < 0) break;
      ++index;
    }
    return chosen;
  }

 private:
  friend struct detail::OwnTypes;

  static double fraction(std::uint64_t bits) {
    return static_cast<double>(static_cast<std::int64_t>(bits >> 11)) * 0x1p-53;
  }
  double exponential_slow_path(std::size_t layer, double x);
  static double checked_weight(double weight) {
    if (!(weight >= 0)) detail::reject_parameter("weighted: a weight must not be negative", weight);
    return weight;
  }
  double share_of(double total_weight);

  alignas(__uint128_t) std::uint64_t low_;
  std::uint64_t high_;
};

}  // namespace weft
