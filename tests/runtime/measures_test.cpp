// Tally, TimeAverage and Histogram.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include <weft/api/random.hpp>
#include <weft/api/statistics.hpp>
#include "../support/seeds.hpp"

namespace weft::test {
namespace {

template <class Measure>
Measure of(const std::vector<double>& values) {
  Measure measure;
  for (const double value : values) measure.add(value);
  return measure;
}

TEST(ATally, GivesTheFiguresOfItsSample) {
  const auto tally = of<Tally>({2, 4, 4, 4, 5, 5, 7, 9});
  EXPECT_EQ(tally.count(), 8U);
  EXPECT_EQ(tally.mean(), 5);
  EXPECT_DOUBLE_EQ(tally.variance(), 32.0 / 7);
  EXPECT_EQ(tally.min(), 2);
  EXPECT_EQ(tally.max(), 9);
}

TEST(Measures, HaveNoFigureForTooFewValues) {
  for (const double figure :
       {Tally().mean(), Tally().min(), Tally().max(), of<Tally>({1}).variance(), Histogram().quantile(0.5)})
    EXPECT_TRUE(std::isnan(figure));
}

TEST(Measures, RefuseWhatIsNotFiniteAndStayAsTheyWere) {
  Tally tally;
  Histogram histogram;
  TimeAverage average;
  for (const double bad : {std::nan(""), HUGE_VAL, -HUGE_VAL}) {
    EXPECT_THROW(tally.add(bad), std::invalid_argument);
    EXPECT_THROW(histogram.add(bad), std::invalid_argument);
    EXPECT_THROW(static_cast<void>(histogram.quantile(bad)), std::invalid_argument);
    EXPECT_THROW(average.set(1, bad), std::invalid_argument);
    EXPECT_THROW(average.set(bad, 1), std::invalid_argument);
    EXPECT_THROW(average.reset(bad), std::invalid_argument);
  }
  EXPECT_TRUE(tally == Tally() && histogram == Histogram() && average == TimeAverage());
  average.set(2, 1);
  EXPECT_THAT([&] { return average.mean(1); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("not before 2")));
}

// Repeated merging stands in for adding the first 10^9 values, after which a running mean would stop changing.
TEST(ATally, KeepsEveryDigitOfALargeMeanAfterVeryManyValues) {
  const double large = 1e12;
  auto tally = of<Tally>({large - 0.5, large + 0.5});
  while (tally.count() < 1'000'000'000) tally.merge(tally);
  const auto first = static_cast<double>(tally.count());
  const double added = 0x1p20;
  for (int count = 0; count < added; ++count) tally.add(large + 0x1p10 + 1);
  const double all = first + added;
  EXPECT_EQ(tally.mean(), large + 1);
  EXPECT_NEAR(tally.variance(), (first * 1.25 + added * 0x1p20) / (all - 1), 1e-9);
}

TEST(Measures, OfAValueThatNeverChangesAreExact) {
  Tally tally;
  TimeAverage average;
  for (int count = 0; count < 1'000'000; ++count) {
    tally.add(1e9 + 0.1);
    average.set(count, 0.1);
  }
  EXPECT_EQ(tally.mean(), 1e9 + 0.1);
  EXPECT_EQ(tally.variance(), 0);
  EXPECT_DOUBLE_EQ(average.mean(1e6), 0.1);
}

std::vector<double> any_values(Random& random) {
  const double centre = random.bernoulli(0.5) ? 0 : std::pow(10, random.uniform(0, 14));
  const double spread = std::pow(10, random.uniform(-1, 1.5));
  std::vector<double> values(2 + random.below(2000U));
  for (double& value : values)
    value = random.bernoulli(0.05) ? centre : centre + random.normal(0, 1) * random.log_normal(0, spread);
  return values;
}

TEST(Measures, MergeAsIfTheValuesWereAddedToOne) {
  for_seeds(200, [](std::uint64_t seed) {
    Random random(seed);
    const std::vector<double> values = any_values(random);
    const auto cut = values.begin() + random.integer(0, std::ssize(values));
    auto tally = of<Tally>({values.begin(), cut});
    tally.merge(of<Tally>({cut, values.end()}));
    auto histogram = of<Histogram>({values.begin(), cut});
    histogram.merge(of<Histogram>({cut, values.end()}));

    const auto whole = of<Tally>(values);
    EXPECT_TRUE(histogram == of<Histogram>(values));
    EXPECT_DOUBLE_EQ(tally.mean(), whole.mean());
    EXPECT_NEAR(tally.variance() / whole.variance(), 1, 1e-13);
    EXPECT_EQ(std::tuple(tally.count(), tally.min(), tally.max()),
              std::tuple(values.size(), std::ranges::min(values), std::ranges::max(values)));
  });
}

TEST(AHistogram, GivesEveryQuantileWithinAHundredthWhateverTheRange) {
  for_seeds(200, [](std::uint64_t seed) {
    Random random(seed);
    std::vector<double> values = any_values(random);
    const auto histogram = of<Histogram>(values);
    std::ranges::sort(values);
    for (std::size_t percent = 1; percent <= 100; ++percent) {
      const double exact = values[(percent * values.size() + 99) / 100 - 1];
      ASSERT_NEAR(histogram.quantile(static_cast<double>(percent) / 100), exact, std::abs(exact) / 100);
    }
    EXPECT_EQ(histogram.quantile(0), values.front());
    EXPECT_EQ(histogram.quantile(1), values.back());
  });
}

TEST(AHistogram, IsExactForSmallWholeNumbersAndHoldsTheExtremes) {
  EXPECT_EQ(of<Histogram>({0, 3, 127, 200, 201}).quantile(0.6), 127);
  const double most = std::numeric_limits<double>::max();
  auto histogram = of<Histogram>({-most, -most, -0.0, 1e-300, most, most});
  while (histogram.count() < 10'000'000'000) histogram.merge(histogram);
  EXPECT_EQ(histogram.quantile(0.2), -most);
  EXPECT_EQ(histogram.quantile(0.4), 0);
  EXPECT_NEAR(histogram.quantile(0.6), 1e-300, 1e-302);
  EXPECT_EQ(histogram.quantile(0.9), most);
  EXPECT_THROW(for (int round = 0; round < 20; ++round) histogram.merge(histogram), std::overflow_error);
}

TEST(ATimeAverage, WeighsEachLevelByHowLongItLasted) {
  TimeAverage average;
  average.set(1, 9);
  average.set(1, 4);
  average.set(3, 2);
  EXPECT_EQ(average.mean(4), 2.5);
  EXPECT_EQ(average.max(), 9);
  average.reset(5);
  EXPECT_EQ(average.mean(5), 2);
  EXPECT_EQ(average.max(), 2);
  average.set(6, -1);
  EXPECT_EQ(average.mean(8), 0);
}

TEST(ATimeAverage, CountsItsFirstZeroOnlyIfThatLasted) {
  for (const Time first : {0, 1}) {
    TimeAverage average;
    average.set(first, -3);
    EXPECT_EQ(average.max(), first == 0 ? -3 : 0);
  }
}

}  // namespace
}  // namespace weft::test
