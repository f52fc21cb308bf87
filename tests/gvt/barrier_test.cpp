#include "../../gvt/barrier.hpp"

#include <algorithm>
#include <bit>

#include <weft/api/random.hpp>
#include "../support/seeds.hpp"

namespace weft::detail {
namespace {

// Steps the workers in random order through some episodes, and returns the messages that one episode takes.
std::uint64_t meet(Barrier shape, WorkerId workers, std::uint64_t seed) {
  constexpr std::size_t episodes = 4;
  Random random(seed);
  std::vector<std::vector<Time>> values(episodes, std::vector<Time>(workers));
  for (auto& episode : values) std::ranges::generate(episode, [&] { return random.uniform(); });
  const auto barrier = make_barrier(shape, workers);
  std::vector<std::size_t> arrivals(workers);
  std::vector<std::size_t> departures(workers);
  GvtTally tally;
  for (std::size_t left = episodes * workers; left > 0;) {
    const WorkerId worker = random.below(workers);
    const std::size_t episode = departures[worker];
    if (episode == episodes) continue;
    if (arrivals[worker] == episode) {
      barrier->arrive(worker, start_of(values[arrivals[worker]++][worker]));
    } else if (const std::optional<Stamp> minimum = barrier->poll(worker, tally, {})) {
      EXPECT_GT(std::ranges::min(arrivals), episode) << "it left before everybody had arrived";
      EXPECT_EQ(minimum->time, std::ranges::min(values[episode]));
      ++departures[worker];
      --left;
    }
  }
  return tally.messages() / episodes;
}

TEST(MinimumBarrier, GivesEveryWorkerTheMinimumOnceAllHaveArrivedForAnyNumberOfWorkers) {
  test::for_seeds(210, [](std::uint64_t seed) {
    const auto workers = static_cast<WorkerId>(1 + seed % 70);
    const WorkerId core = std::bit_floor(workers);
    EXPECT_EQ(meet(Barrier::tree, workers, seed), 2 * (workers - 1));
    EXPECT_EQ(meet(Barrier::butterfly, workers, seed), core * std::countr_zero(core) + 2 * (workers - core));
  });
}

}  // namespace
}  // namespace weft::detail
