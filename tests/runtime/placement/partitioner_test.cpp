#include "../../../runtime/placement/partitioner.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include <weft/api/random.hpp>

namespace weft::detail {
namespace {

constexpr std::size_t plenty = std::size_t{1} << 40;

// `sample` makes the one for a time between 0 and 1.
void show_traffic(Partitioner& partitioner, std::size_t count,
                  const std::function<TrafficSample(Time, Random&)>& sample, double crossing_cost = 1,
                  const CopyTime& copy_time = {}) {
  Random random(count);
  Partitioner::Observation observation{{},
                                       64 * static_cast<double>(count),
                                       64,
                                       64 * static_cast<double>(count),
                                       [=](Time, double) { return crossing_cost; },
                                       copy_time};
  for (std::size_t at = 0; at < count; ++at)
    observation.samples.push_back(sample(static_cast<double>(at) / static_cast<double>(count), random));
  partitioner.observe(std::move(observation));
}

Partitioner::Proposal proposal_for_two(const Partitioner& partitioner, LpId lps, LpLayout layout,
                                       double other_load = 0) {
  return partitioner.propose(2, layout, other_load, {Owners(lps, 1), {}}).value();
}

TEST(Partitioner, TakesNoiseForNoDifferenceInLoad) {
  const Config config{.lps = 4096, .threads = 8};
  Partitioner partitioner(config);
  show_traffic(partitioner, 2048,
               [](Time time, Random& random) { return TrafficSample{time, 0, random.below(4096U), 1}; });
  auto proposal = partitioner.propose(8, LpLayout::consecutive, 0, {Owners(4096, 1), {}}).value();
  EXPECT_EQ(proposal.owners.change_to(Owners(4096, 8)), 0U);
  EXPECT_LT(proposal.quality.imbalance, 1.01);
  EXPECT_NEAR(proposal.quality.crossing, 7.0 / 8, 0.03);
}

TEST(Partitioner, EvensOutMeasuredTimeAndKeepsEachWorkersLpsConsecutive) {
  const Config config{.lps = 100'000, .threads = 4};
  const auto cost = [](LpId lp) { return lp < 5000 ? 100.0 : 1.0; };
  const auto times_of = [&](const Owners& owners) {
    std::vector<double> times(4);
    for (LpId lp = 0; lp < config.lps; ++lp) times[owners.of(lp)] += cost(lp);
    return times;
  };
  const Owners present(config.lps, 4);
  std::vector<std::vector<LoadSample>> samples(4);
  for (LpId lp = 0; lp < config.lps; ++lp)
    samples[present.of(lp)].push_back({lp, static_cast<float>(cost(lp))});
  std::vector<WorkerLoad> loads;
  for (const double time : times_of(present)) loads.push_back({time, samples[loads.size()]});

  const Partitioner partitioner(config);
  EXPECT_GT(partitioner.judge(0, {present, loads}).imbalance, 3);
  const Owners balanced = partitioner.propose(4, LpLayout::consecutive, 0, {present, loads}).value().owners;
  const auto [least, most] = std::ranges::minmax(times_of(balanced));
  EXPECT_LT(most, 1.05 * least);
  for (WorkerId worker = 0; worker < 4; ++worker) EXPECT_TRUE(balanced.block_of(worker));
}

TEST(Partitioner, CutsConsecutiveLpsBetweenTwoClustersIfThatCostsLittleBalance) {
  constexpr LpId cluster = 40;
  const Config config{.lps = 21 * cluster, .threads = 2};
  Partitioner partitioner(config);
  show_traffic(
      partitioner, 2048,
      [&](Time time, Random& random) {
        const LpId first = random.below(21U) * cluster;
        return TrafficSample{time, first + random.below(cluster), first + random.below(cluster), 0};
      },
      10);
  const Partitioner::Proposal proposal = proposal_for_two(partitioner, config.lps, LpLayout::consecutive);
  EXPECT_EQ(proposal.quality.crossing, 0);
  EXPECT_LT(proposal.quality.imbalance, 1.1);
}

TEST(Partitioner, PrefersFiveClustersAgainstFourToCuttingOneInHalf) {
  constexpr LpId cluster = 80;
  const Config config{.lps = 9 * cluster, .threads = 2};
  Partitioner partitioner(config);
  show_traffic(partitioner, 2048, [&](Time time, Random& random) {
    const LpId first = random.below(9U) * cluster;
    return TrafficSample{time, first + random.below(cluster), first + random.below(cluster), 0};
  });
  EXPECT_EQ(proposal_for_two(partitioner, config.lps, LpLayout::consecutive).quality.crossing, 0);
}

TEST(Partitioner, GivesFewerLpsToAWorkerThatHasOtherLoad) {
  const Config config{.lps = 1000, .threads = 2};
  const Owners owners = proposal_for_two(Partitioner(config), 1000, LpLayout::consecutive, 0.5).owners;
  EXPECT_NEAR(owners.block_of(0).value().count, 250, 1);
}

TEST(Partitioner, SeesThatInterleavingSharesALoadThatWanders) {
  const Config config{.lps = 32'768, .threads = 2};
  Partitioner partitioner(config);
  show_traffic(partitioner, 2048, [](Time time, Random& random) {
    const LpId lp = static_cast<LpId>(time * 16) * 2048 + random.below(2047U);
    return TrafficSample{time, lp, lp + 1, 0};
  });
  EXPECT_GT(proposal_for_two(partitioner, config.lps, LpLayout::consecutive).quality.imbalance, 1.8);
  const PlacementQuality interleaved = proposal_for_two(partitioner, config.lps, LpLayout::interleaved).quality;
  EXPECT_LT(interleaved.imbalance, 1.1);
  EXPECT_LT(interleaved.crossing, 0.02);
}

TEST(Partitioner, ExpectsStragglersFromShortDelaysToBusyLpsInBothDirections) {
  const auto stragglers = [](LpId busy_lps, float delay, bool goes_one_way) {
    const Config config{.lps = 100'000, .threads = 2, .placement = Placement::block};
    Partitioner partitioner(config);
    show_traffic(partitioner, 2048, [&](Time time, Random& random) {
      const LpId lp = random.below(busy_lps);
      const bool goes_up = goes_one_way || random.bernoulli(0.5);
      return goes_up ? TrafficSample{time, lp, 50'000 + lp, delay}
                     : TrafficSample{time, 50'000 + lp, lp, delay};
    });
    return proposal_for_two(partitioner, config.lps, LpLayout::consecutive).quality.stragglers[2];
  };
  EXPECT_GT(stragglers(10, 0, false), 20 * stragglers(1000, 0, false));
  EXPECT_GT(stragglers(10, 0, false), 1.5 * stragglers(10, 0, true));
  EXPECT_EQ(stragglers(10, 1, false), 0);
}

TEST(Partitioner, ExpectsRestoringByTheSizeOfBusyLpsUnlessEventsFlowOneWay) {
  const auto restoring = [](LpId first_busy) {
    const Config config{.lps = 100'000, .threads = 2, .placement = Placement::block};
    Partitioner partitioner(config);
    const auto to_busy_lp = [&](Time time, Random& random) {
      return TrafficSample{time, random.below(100'000U), first_busy + random.below(10U), 0};
    };
    show_traffic(partitioner, 2048, to_busy_lp, 1,
                 [&](LpId lp) { return lp - first_busy < 10 ? 1000.0 : 1.0; });
    const PlacementQuality quality = proposal_for_two(partitioner, config.lps, LpLayout::consecutive).quality;
    return quality.restoring[2] / quality.stragglers[2];
  };
  EXPECT_NEAR(restoring(49'995), 1000, 100);
  EXPECT_EQ(restoring(50'000), 0);
}

TEST(Partitioner, CutsInTheMiddleOfAPipelineHoweverCostlyItsTrafficSeems) {
  const Config config{.lps = 100, .threads = 2};
  Partitioner partitioner(config);
  const auto to_next_stage = [](Time time, Random& random) {
    const LpId sender = random.below(90U);
    return TrafficSample{time, sender, sender / 10 * 10 + 10 + random.below(10U), 0};
  };
  show_traffic(partitioner, 2048, to_next_stage, 1000);
  EXPECT_LT(proposal_for_two(partitioner, config.lps, LpLayout::consecutive).quality.imbalance, 1.1);
}

TEST(Partitioner, OrdersByTrafficOnlyWithTimeAndMemoryForIt) {
  const Config config{.lps = 960, .threads = 2};
  const auto within_cluster = [](Time time, Random& random) {
    const LpId cluster = random.below(12U);
    return TrafficSample{time, cluster + 12 * random.below(80U), cluster + 12 * random.below(80U), 0};
  };
  Partitioner partitioner(config);
  show_traffic(partitioner, 2048, within_cluster);
  EXPECT_FALSE(partitioner.propose(2, LpLayout::by_traffic, 0, {Owners(960, 1), {}}));
  EXPECT_FALSE(partitioner.plan_ordering(100'000, plenty));
  EXPECT_FALSE(partitioner.plan_ordering(plenty, 100'000));
  show_traffic(partitioner, partitioner.plan_ordering(plenty, plenty).value(), within_cluster);
  EXPECT_GT(proposal_for_two(partitioner, 960, LpLayout::consecutive).quality.crossing, 0.4);
  EXPECT_LT(proposal_for_two(partitioner, 960, LpLayout::by_traffic).quality.crossing, 0.01);
}

TEST(Partitioner, CutsAPipelineSoThatEventsFlowOneWay) {
  constexpr LpId stages = 5;
  constexpr LpId width = 100;
  const Config config{.lps = stages * width, .threads = 2};
  const auto to_next_stage = [](Time time, Random& random) {  // An LP's stage is its number modulo `stages`.
    const LpId stage = random.below(stages - 1);
    return TrafficSample{time, stage + stages * random.below(width), stage + 1 + stages * random.below(width),
                         0};
  };
  Partitioner partitioner(config);
  show_traffic(partitioner, 2048, to_next_stage);
  show_traffic(partitioner, partitioner.plan_ordering(plenty, plenty).value(), to_next_stage);
  const Owners owners = proposal_for_two(partitioner, config.lps, LpLayout::by_traffic).owners;
  Random random(1);
  int backwards = 0;
  for (int count = 0; count < 10'000; ++count) {
    const TrafficSample event = to_next_stage(0, random);
    backwards += owners.of(event.sender) > owners.of(event.target) ? 1 : 0;
  }
  EXPECT_EQ(backwards, 0);
}

TEST(Partitioner, KeepsSeparatePipelinesWhole) {
  constexpr LpId length = 10;
  const Config config{.lps = 40 * length, .threads = 2};
  const auto to_next_stage = [](Time time, Random& random) {
    const LpId sender = random.below(40 * (length - 1));
    return TrafficSample{time, sender, sender + 40, 0};
  };
  Partitioner partitioner(config);
  show_traffic(partitioner, 2048, to_next_stage);
  show_traffic(partitioner, partitioner.plan_ordering(plenty, plenty).value(), to_next_stage);
  EXPECT_LT(proposal_for_two(partitioner, config.lps, LpLayout::by_traffic).quality.crossing, 0.01);
}

TEST(Partitioner, DoesNotOrderAgainWhereItFoundNoStructure) {
  const Config config{.lps = 5000, .threads = 2};
  const auto anywhere = [](Time time, Random& random) {
    return TrafficSample{time, random.below(5000U), random.below(5000U), 0};
  };
  Partitioner partitioner(config);
  show_traffic(partitioner, 2048, anywhere);
  show_traffic(partitioner, partitioner.plan_ordering(plenty, plenty).value(), anywhere);
  EXPECT_FALSE(partitioner.propose(2, LpLayout::by_traffic, 0, {Owners(5000, 1), {}}));
  EXPECT_FALSE(partitioner.plan_ordering(plenty, plenty));
}

TEST(Partitioner, DoesNotOrderByTrafficThatHasMovedOn) {
  const Config config{.lps = 1000, .threads = 2};
  const auto among_hundred_from = [](LpId first) {
    return [first](Time time, Random& random) {
      return TrafficSample{time, first + random.below(100U), first + random.below(100U), 0};
    };
  };
  for (const LpId later : {0U, 500U}) {
    Partitioner partitioner(config);
    show_traffic(partitioner, 2048, among_hundred_from(0));
    show_traffic(partitioner, partitioner.plan_ordering(plenty, plenty).value(), among_hundred_from(later));
    EXPECT_EQ(partitioner.propose(2, LpLayout::by_traffic, 0, {Owners(1000, 1), {}}).has_value(), later == 0);
  }
}

TEST(ConfiguredPlacement, StartsAsBlockPlacementDoesWithoutLinks) {
  const Config config{.lps = 50, .threads = 8};
  for (const WorkerId workers : {1, 2, 7})
    EXPECT_EQ(ConfiguredPlacement(config).on(workers).change_to(Owners(50, workers)), 0U);
}

TEST(ConfiguredPlacement, FollowsLinksUnlessAPlacementIsSetExplicitly) {
  Config config{.lps = 400, .threads = 4};
  for (LpId lp = 0; lp < 400; ++lp) config.links.push_back({lp, (lp + 4 * (1 + lp * lp % 50)) % 400, 1});
  for (LpId lp = 0; lp < 400; ++lp) config.links.push_back({lp, (lp + 4) % 400, 1});
  const Owners owners = ConfiguredPlacement(config).on(4);
  for (const Link& link : config.links) EXPECT_EQ(owners.of(link.from), owners.of(link.to));
  config.placement = Placement::block;
  EXPECT_EQ(ConfiguredPlacement(config).on(4).change_to(Owners(400, 4)), 0U);
}

TEST(ConfiguredPlacement, FoldsAUsersPlacementOntoFewerWorkers) {
  const Config config{.lps = 8, .threads = 4, .place = [](LpId lp, unsigned workers) { return lp % workers; }};
  const ConfiguredPlacement placement(config);
  EXPECT_FALSE(placement.is_automatic());
  for (LpId lp = 0; lp < 8; ++lp) {
    EXPECT_EQ(placement.on(4).of(lp), lp % 4);
    EXPECT_EQ(placement.on(2).of(lp), lp % 4 / 2);
  }
}

}  // namespace
}  // namespace weft::detail
