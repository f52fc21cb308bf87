#include "../support/seeds.hpp"
#include "trial.hpp"

namespace weft::test {
namespace {

TEST(RandomModels, GiveTheSequentialOutcomeUnderErraticSchedules) {
  for_seeds(1500, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::virtual_machine, Perturbation::none, 600), "");
  });
}

TEST(RandomModels, GiveItInLongRunsTooWhereWithdrawnEventsArePurged) {
  for_seeds(40, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::virtual_machine, Perturbation::none, 30'000), "");
  });
}

TEST(RandomModels, GiveTheSequentialOutcomeOnThreads) {
  for_seeds(120, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::threads, Perturbation::none, 4000), "");
  });
}

TEST(RandomModels, GiveItAcrossChangesOfModeMovesAndInterrupts) {
  for_seeds(1500, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::virtual_machine, Perturbation::erratic, 600), "");
  });
}

TEST(RandomModels, GiveItAcrossSuchChangesInLongRuns) {
  for_seeds(30, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::virtual_machine, Perturbation::erratic, 30'000), "");
  });
}

TEST(RandomModels, GiveItAcrossSuchChangesOnThreads) {
  for_seeds(150, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::threads, Perturbation::erratic, 4000), "");
  });
}

TEST(RandomModels, GiveItAcrossCheckpoints) {
  for_seeds(1200, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::virtual_machine, Perturbation::resumed, seed % 60 == 59 ? 30'000 : 600),
              "");
  });
}

TEST(RandomModels, GiveItAcrossCheckpointsOnThreads) {
  for_seeds(120, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::threads, Perturbation::resumed, 4000), "");
  });
}

TEST(RandomModels, GiveItUnderRandomHostCalls) {
  for_seeds(1200, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::virtual_machine, Perturbation::hosted, seed % 100 == 99 ? 10'000 : 600),
              "");
  });
}

TEST(RandomModels, GiveItUnderRandomHostCallsOnThreads) {
  for_seeds(120, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::threads, Perturbation::hosted, 4000), "");
  });
}

TEST(RandomModels, GiveTheSequentialOutcomeOnRanks) {
  for_seeds(100, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::ranks, Perturbation::none, 2000), "");
  });
}

TEST(RandomModels, GiveItOnRanksAcrossInterruptsAndCheckpoints) {
  for_seeds(60, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::ranks, Perturbation::resumed, 2000), "");
  });
}

TEST(RandomModels, GiveItOnRanksUnderRandomHostCalls) {
  for_seeds(30, [](std::uint64_t seed) {
    EXPECT_EQ(run_trial(seed, Backend::ranks, Perturbation::hosted, 1000), "");
  });
}

}  // namespace
}  // namespace weft::test
