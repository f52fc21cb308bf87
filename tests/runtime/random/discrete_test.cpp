// Each discrete distribution against its exact probabilities.
#include "fit.hpp"

namespace weft::test {
namespace {

TEST(Below, GivesEachValueEqually) {
  for (const int n : {2, 10, 1000})
    EXPECT_TRUE(lands_in([=](Random& r) { return r.below(n); }, equal_chances(n))) << n;
}

// Without rejection, 3 * 2^62 would favour the low values or the multiples of 3, by two to one.
TEST(Below, HasNoBiasNearTwoToThe64) {
  for (const std::uint64_t n : {std::uint64_t{3} << 62, (std::uint64_t{1} << 63) + 1, Random::max()}) {
    EXPECT_TRUE(lands_in([=](Random& r) { return r.below(n) % 3; }, equal_chances(3))) << n;
    EXPECT_TRUE(lands_in([=](Random& r) { return r.below(n) / (n / 3); }, equal_chances(3))) << n;
  }
}

TEST(Integer, IncludesBothEndsOfAnyRange) {
  using Limits = std::numeric_limits<std::int64_t>;
  for (const std::int64_t low : {Limits::min(), std::int64_t{-3}, Limits::max() - 5}) {
    EXPECT_TRUE(lands_in([=](Random& r) { return r.integer(low, low + 5) - low; }, equal_chances(6))) << low;
  }
  const auto top_bits = [](Random& r) { return (r.integer(Limits::min(), Limits::max()) >> 60) + 8; };
  EXPECT_TRUE(lands_in(top_bits, equal_chances(16)));
}

TEST(Bernoulli, IsTrueWithItsProbability) {
  for (const double p : {0.001, 0.3, 0.999})
    EXPECT_TRUE(lands_in([=](Random& r) { return r.bernoulli(p); }, {1 - p, p})) << p;
}

TEST(Poisson, FollowsItsDistribution) {
  for (const double mean : {0.01, 3.0, 120.0, 121.0, 500.0, 1e9}) {
    const double reach = 7 * std::sqrt(mean) + 10;
    const auto first = static_cast<std::uint64_t>(std::max(0.0, mean - reach));
    std::vector<double> chances(static_cast<std::size_t>(2 * reach));
    for (std::size_t bin = 0; bin < chances.size(); ++bin) {
      const auto k = static_cast<double>(first + bin);
      chances[bin] = std::exp(k * std::log(mean) - mean - std::lgamma(k + 1));
    }
    EXPECT_TRUE(lands_in([=](Random& r) { return r.poisson(mean) - first; }, chances, 50'000)) << mean;
  }
}

TEST(Poisson, IsNormalForAHugeMean) {
  for (const double mean : {1e9, 0x1p53}) {
    EXPECT_TRUE(follows(
        [=](Random& r) { return (static_cast<double>(r.poisson(mean)) - mean) / std::sqrt(mean); }, normal_cdf))
        << mean;
  }
}

TEST(Geometric, CountsTheFailuresBeforeASuccess) {
  for (const double p : {0.01, 0.5, 0.99}) {
    std::vector<double> chances{p};
    while (chances.back() > 1e-14) chances.push_back(chances.back() * (1 - p));
    EXPECT_TRUE(lands_in([=](Random& r) { return r.geometric(p); }, chances)) << p;
  }
  EXPECT_TRUE(follows([](Random& r) { return static_cast<double>(r.geometric(1e-17)); },
                      [](double k) { return -std::expm1(-k * 1e-17); }));
}

TEST(Geometric, SaturatesWhenTheCountDoesNotFit) { EXPECT_EQ(Random(1).geometric(1e-300), Random::max()); }

TEST(Weighted, ChoosesInProportionAndNeverAZeroWeight) {
  for (const double unit : {1e-300, 1.0, 1e300}) {
    const std::vector<double> weights{0, unit, 0, 0, 6 * unit, 3 * unit, 0};
    EXPECT_TRUE(lands_in([&](Random& r) { return r.weighted(weights); }, {0, 0.1, 0, 0, 0.6, 0.3, 0})) << unit;
  }
}

}  // namespace
}  // namespace weft::test
