// Each continuous distribution against its exact distribution function.
#include "fit.hpp"

namespace weft::test {
namespace {

// The regularised incomplete gamma function, by its power series.
double gamma_cdf(double shape, double x) {
  double sum = 0;
  double term = 1;
  for (int order = 1; term > sum * 1e-12; ++order) {
    sum += term;
    term *= x / (shape + order);
  }
  return sum * std::exp(shape * std::log(x) - x - std::lgamma(shape + 1));
}

TEST(Fit, NoticesADistributionThatIsSlightlyOff) {
  EXPECT_FALSE(follows([](Random& r) { return r.uniform(0, 0.98); }, unit_cdf));
  EXPECT_FALSE(lands_in([](Random& r) { return r.bernoulli(0.51); }, equal_chances(2)));
}

TEST(Uniform, IsFlat) {
  EXPECT_TRUE(follows([](Random& r) { return r.uniform(); }, unit_cdf));
  for (const double unit : {1e-300, 1.0, 1e300}) {
    EXPECT_TRUE(follows([=](Random& r) { return r.uniform(-3 * unit, 5 * unit); },
                        [=](double x) { return (x / unit + 3) / 8; }))
        << unit;
  }
}

TEST(Exponential, FollowsItsDistribution) {
  for (const double mean : {1e-300, 1.0, 7.5, 1e300}) {
    EXPECT_TRUE(follows([=](Random& r) { return r.exponential(mean); },
                        [=](double x) { return -std::expm1(-x / mean); }))
        << mean;
  }
}

TEST(Exponential, HasLayersOfEqualArea) {
  const auto& edges = detail::ziggurat_edges;
  const double base = edges[0] * std::exp(-edges[1]);
  EXPECT_NEAR(base, (edges[1] + 1) * std::exp(-edges[1]), 1e-15);
  for (std::size_t layer = 1; layer < 256; ++layer) {
    EXPECT_NEAR(edges[layer] * (std::exp(-edges[layer + 1]) - std::exp(-edges[layer])), base, 1e-13) << layer;
  }
}

TEST(Exponential, GivesTheTailItsShareAndShape) {
  const double edge = detail::ziggurat_edges[1];
  constexpr int count = 5000;
  double draws = 0;
  const auto excess = [&](Random& r) {
    double x = 0;
    for (; x < edge; ++draws) x = r.exponential(1);
    return x - edge;
  };
  EXPECT_TRUE(follows(excess, [](double x) { return -std::expm1(-x); }, count));
  EXPECT_NEAR(draws * std::exp(-edge), count, 4.3 * std::sqrt(count));
}

// The ziggurat's wedges hold too few draws for a test of all draws to check them. A draw that ends in a wedge
// is recognised by its using exactly two random numbers.
TEST(Exponential, FillsTheWedgesUpToTheCurve) {
  const auto& edges = detail::ziggurat_edges;
  const auto level_in_wedge = [&](Random& r) {
    while (true) {
      Random copy = r;
      const double x = r.exponential(1);
      const std::size_t layer = copy() % 256;
      copy();
      if (layer == 0 || copy != r || x < edges[layer + 1] || x > edges[layer]) continue;
      const double left = edges[layer + 1];
      const auto area = [&](double to) {
        return std::exp(-left) - std::exp(-to) - (to - left) * std::exp(-edges[layer]);
      };
      return area(x) / area(edges[layer]);
    }
  };
  EXPECT_TRUE(follows(level_in_wedge, unit_cdf));
}

TEST(Normal, FollowsItsDistributionAsDoesItsExponential) {
  for (const double sd : {1e-6, 1.0, 50.0}) {
    EXPECT_TRUE(follows([=](Random& r) { return (r.normal(-3, sd) + 3) / sd; }, normal_cdf)) << sd;
    EXPECT_TRUE(follows([=](Random& r) { return (std::log(r.log_normal(2, sd)) - 2) / sd; }, normal_cdf)) << sd;
  }
}

TEST(Gamma, FollowsItsDistributionOnBothSidesOfShapeOne) {
  for (const double shape : {0.02, 0.5, 0.999, 1.0, 2.5, 300.0}) {
    EXPECT_TRUE(follows([=](Random& r) { return r.gamma(shape, 3); },
                        [=](double x) { return gamma_cdf(shape, x / 3); }))
        << shape;
  }
}

TEST(Gamma, IsNormalForAHugeShape) {
  EXPECT_TRUE(follows([](Random& r) { return (r.gamma(1e16, 1) - 1e16) / 1e8; }, normal_cdf));
}

TEST(Weibull, FollowsItsDistribution) {
  for (const double shape : {0.05, 1.0, 3.5, 1000.0}) {
    EXPECT_TRUE(follows([=](Random& r) { return r.weibull(shape, 4); },
                        [=](double x) { return -std::expm1(-std::pow(x / 4, shape)); }))
        << shape;
  }
}

TEST(Pareto, FollowsItsDistribution) {
  for (const double shape : {0.05, 1.0, 2.5, 1000.0}) {
    EXPECT_TRUE(follows([=](Random& r) { return r.pareto(shape, 4); },
                        [=](double x) { return 1 - std::pow(4 / x, shape); }))
        << shape;
  }
}

TEST(Triangular, FollowsItsDistributionWithAnyModeAndAtAnyScale) {
  for (const double unit : {1e-200, 1.0, 1e200}) {
    for (const double peak : {0.0, 0.3, 1.0}) {
      const auto draw = [=](Random& r) { return r.triangular(unit, (1 + peak) * unit, 2 * unit) / unit - 1; };
      const auto cdf = [=](double x) { return x < peak ? x * x / peak : 1 - (1 - x) * (1 - x) / (1 - peak); };
      EXPECT_TRUE(follows(draw, cdf)) << unit << ", " << peak;
    }
  }
}

}  // namespace
}  // namespace weft::test
