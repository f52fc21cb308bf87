// The format is the same for any number of workers, and stays readable.
#include "refusal.hpp"

namespace weft::test {
namespace {

// A digest of what a loaded checkpoint does next, through its stop and on to time 12.
std::uint64_t sequel_of(Simulation<Sampler> simulation) {
  std::uint64_t digest = 0;
  simulation.on_record([&](Time time, LpId lp, std::uint64_t record) {
    digest = digest * 31 + record + lp + static_cast<std::uint64_t>(4 * time);
  });
  const Result stop = simulation.run_until(12);
  EXPECT_EQ(stop.reason, StopReason::stopped);
  EXPECT_EQ(stop.time, 4.5);
  simulation.inject(2, 4.5, Sampler::Alarm{});
  const Result end = simulation.run_until(12);
  for (LpId lp = 0; lp < Sampler::lps; ++lp)
    digest = digest * 31 + Sampler::summary_of(simulation.state(lp), 12);
  return digest + end.checksum + end.committed_events;
}

TEST(CheckpointFormat, Version1LoadsAndGoesOnAsAnUninterruptedRunDoes) {
  const std::uint64_t sequel = sequel_of(load(Sampler{}, Sampler::config(), CHECKPOINT_DATA "/version-1.weft"));
  EXPECT_EQ(sequel, sequel_of(Sampler::warmed_up()));
}

TEST(CheckpointFormat, HasTheSameBytesFromAnyNumberOfWorkers) {
  const std::string expected = bytes_of(Sampler::warmed_up());
  for (const Sync sync : {Sync::optimistic, Sync::window, Sync::null_message}) {
    for (const unsigned threads : {1U, 2U, 3U}) {
      Config config = Sampler::config();
      config.sync = sync;
      config.threads = threads;
      config.placement = Placement::round_robin;
      EXPECT_TRUE(bytes_of(Sampler::warmed_up(config)) == expected) << threads;
      EXPECT_TRUE(bytes_of(load_bytes(Sampler{}, config, expected)) == expected) << threads;
    }
  }
}

}  // namespace
}  // namespace weft::test
