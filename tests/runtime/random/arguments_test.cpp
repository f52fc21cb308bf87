// The arguments that a distribution takes, and those that it refuses.
#include <span>
#include <stdexcept>

#include "../../../gvt/stamp.hpp"
#include "fit.hpp"

namespace weft::test {
namespace {

TEST(Arguments, BelowTakesAnyKindOfCount) {
  enum Suit : std::uint8_t { clubs, diamonds, hearts, spades, suits };
  const int expected = Random(3).below(4);
  EXPECT_EQ(Random(3).below(suits), expected);
  EXPECT_EQ(Random(3).below(std::vector<int>(4).size()), static_cast<std::size_t>(expected));
  EXPECT_EQ(Random(3).below(LpId{4}), static_cast<LpId>(expected));
  static_assert(std::same_as<decltype(Random(3).below(LpId{4})), LpId>);
}

TEST(Arguments, WeightedTakesAnyRangeOfNumbers) {
  const std::vector<double> reals{1, 2, 3};
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const std::size_t expected = Random(seed).weighted(reals);
    EXPECT_EQ(Random(seed).weighted({1, 2, 3}), expected);
    EXPECT_EQ(Random(seed).weighted({0.5, 1, 1.5}), expected);
    EXPECT_EQ(Random(seed).weighted(std::span(reals)), expected);
    EXPECT_EQ(Random(seed).weighted(std::vector<int>{1, 2, 3}), expected);
    EXPECT_EQ(Random(seed).weighted(std::array{1.0F, 2.0F, 3.0F}), expected);
  }
}

TEST(Arguments, ThatLeaveNoChoiceGiveTheOnlyValue) {
  Random r(4);
  for (int repeat = 0; repeat < 1000; ++repeat) {
    ASSERT_THAT((std::array{r.uniform(2, 2), r.normal(2, 0), r.triangular(2, 2, 2)}), testing::Each(2));
    ASSERT_THAT((std::array{r.poisson(0), r.geometric(1), r.below(std::uint64_t{1})}), testing::Each(0U));
    ASSERT_EQ(r.exponential(0), 0);
    ASSERT_EQ(r.integer(-2, -2), -2);
    ASSERT_TRUE(r.bernoulli(1) && !r.bernoulli(0));
  }
}

TEST(Arguments, OutOfRangeThrowAndNameTheDistribution) {
  struct Parameter {
    const char* distribution;
    void (*call)(Random&, double);
    std::vector<double> finite_faults;
  };
  const std::vector<Parameter> parameters{
      {"uniform", [](Random& r, double x) { r.uniform(x, 1); }, {2}},
      {"uniform", [](Random& r, double x) { r.uniform(-x, x); }, {-1, 1e308}},
      {"bernoulli", [](Random& r, double x) { r.bernoulli(x); }, {-0.1, 1.1}},
      {"exponential", [](Random& r, double x) { r.exponential(x); }, {-1}},
      {"normal", [](Random& r, double x) { r.normal(x, 1); }, {}},
      {"normal", [](Random& r, double x) { r.normal(0, x); }, {-1}},
      {"log_normal", [](Random& r, double x) { r.log_normal(x, 1); }, {}},
      {"log_normal", [](Random& r, double x) { r.log_normal(0, x); }, {-1}},
      {"gamma", [](Random& r, double x) { r.gamma(x, 1); }, {0, -1}},
      {"gamma", [](Random& r, double x) { r.gamma(1, x); }, {0, -1}},
      {"weibull", [](Random& r, double x) { r.weibull(x, 1); }, {0, -1}},
      {"weibull", [](Random& r, double x) { r.weibull(1, x); }, {0, -1}},
      {"pareto", [](Random& r, double x) { r.pareto(x, 1); }, {0, -1}},
      {"pareto", [](Random& r, double x) { r.pareto(1, x); }, {0, -1}},
      {"triangular", [](Random& r, double x) { r.triangular(x, 1, 2); }, {1.5}},
      {"triangular", [](Random& r, double x) { r.triangular(0, x, 2); }, {-1, 3}},
      {"triangular", [](Random& r, double x) { r.triangular(0, 1, x); }, {0.5}},
      {"poisson", [](Random& r, double x) { r.poisson(x); }, {-1, 1e16}},
      {"geometric", [](Random& r, double x) { r.geometric(x); }, {0, 1.1}},
      {"weighted", [](Random& r, double x) { r.weighted({x, x}); }, {0, 1e308}},
      {"weighted", [](Random& r, double x) { r.weighted({5, x}); }, {-1}}};
  Random r(5);
  for (const Parameter& parameter : parameters) {
    std::vector<double> faults{std::nan(""), HUGE_VAL, -HUGE_VAL};
    for (const double fault : parameter.finite_faults) faults.push_back(fault);
    for (const double fault : faults) {
      EXPECT_THAT([&] { parameter.call(r, fault); },
                  testing::ThrowsMessage<std::invalid_argument>(testing::StartsWith(parameter.distribution)))
          << fault;
    }
  }
  EXPECT_THROW(r.below(0U), std::invalid_argument);
  EXPECT_THROW(r.below(-1), std::invalid_argument);
  EXPECT_THROW(r.integer(1, 0), std::invalid_argument);
  EXPECT_THROW(r.weighted({}), std::invalid_argument);
}

}  // namespace
}  // namespace weft::test
