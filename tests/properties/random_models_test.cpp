#include "weft/tests/properties/trial.hpp"
#include "weft/tests/support/seeds.hpp"

namespace weft::test {
namespace {

TEST(RandomModels, GiveTheSequentialOutcomeUnderErraticSchedules) {
  for_seeds(1500, [](std::uint64_t seed) { EXPECT_EQ(run_trial(seed, Venue::virtual_machine, 600), ""); });
}

TEST(RandomModels, GiveItInLongRunsTooWhereWithdrawnEventsAreSwept) {
  for_seeds(40, [](std::uint64_t seed) { EXPECT_EQ(run_trial(seed, Venue::virtual_machine, 30'000), ""); });
}

TEST(RandomModels, GiveTheSequentialOutcomeOnThreads) {
  for_seeds(120, [](std::uint64_t seed) { EXPECT_EQ(run_trial(seed, Venue::threads, 4000), ""); });
}

}  // namespace
}  // namespace weft::test
