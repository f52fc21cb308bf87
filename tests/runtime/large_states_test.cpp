// Copies of large states stay within the memory limit.
#include <atomic>

#include "../support/outcome.hpp"

namespace weft::test {
namespace {

struct Census {
  std::atomic<std::size_t> bytes = 0;
  std::atomic<std::size_t> peak = 0;
};

// Counts its bytes for as long as it lives.
class Bulk {
 public:
  Bulk(std::size_t size, Census& census) : bytes_(size), census_(census) {
    const std::size_t now = census.bytes += size;
    for (std::size_t peak = census.peak; peak < now && !census.peak.compare_exchange_weak(peak, now);) {
    }
  }
  Bulk(const Bulk& other) : Bulk(other.bytes_.size(), other.census_) {}
  Bulk& operator=(const Bulk& other) {
    census_.bytes += other.bytes_.size() - bytes_.size();
    bytes_ = std::vector<char>(other.bytes_);
    return *this;
  }
  ~Bulk() { census_.bytes -= bytes_.size(); }

 private:
  std::vector<char> bytes_;
  Census& census_;
};

struct Bulky {
  using State = std::optional<Bulk>;
  struct Event {};

  std::size_t size;
  Census* census;

  void init(State& state, Context<Bulky>& ctx) const {
    state.emplace(size, *census);
    ctx.send(ctx.self(), ctx.random().exponential(1), {});
  }
  static void handle(State& /*state*/, const Event& event, Context<Bulky>& ctx) {
    ctx.send(ctx.random().below(ctx.lp_count()), ctx.random().exponential(1), event);
  }
};

class LargeStates : public InModes {};
WEFT_RUN_IN(LargeStates, with_tuner_choices(speculating_modes()));

TEST(CopiesOfStates, AreLeftToALaterCallIfAnInterruptIsOverdue) {
  using namespace detail;
  using Program = ModelProgram<Bulky>;
  constexpr LpId lps = 10;
  struct : Clock {
    Nanoseconds now() override { return 0; }
  } clock;
  Census census;
  SharedData<Program> shared{Program({1, &census}, {.lps = lps}), LpArray<Program::Process>(lps), NoMerger(1)};
  const Owners owners(lps, 1);
  Outbox outbox(1);
  PartitionStats stats;
  StopFlag stop_flag;
  MemoryMeter memory(1 << 30);
  SpeculativePartition<Program> partition(
      shared, {0, owners, outbox, stats, clock, stop_flag, memory, memory.slack(1)});
  partition.keep_history(true);
  partition.initialise(0, [](LpId /*next*/) { return true; });
  partition.limit_history(1 << 20, 1000);
  partition.limit_copies(1 << 20, {});
  partition.execute(end_of_time, 100);
  partition.commit(partition.events().next());
  const std::size_t with_copies = census.bytes;
  ASSERT_GT(with_copies, lps);

  stop_flag.set_period(0);
  stop_flag.interrupt();
  partition.keep_history(false);
  EXPECT_EQ(census.bytes, with_copies);
  partition.release_memory([] { return true; });
  EXPECT_EQ(census.bytes, lps);
}

TEST_P(LargeStates, AreNotCopiedBeyondTheLimit) {
  if (is_sanitized) GTEST_SKIP() << "the sanitizers replace the allocator, which then tells nothing";
  constexpr std::size_t limit = 16 << 20;
  for (const auto& [lps, size] :
       {std::pair<LpId, std::size_t>{4, limit / 8}, {4, limit / 5}, {100, limit / 160}}) {
    Census census;
    Config small = config(lps);
    small.memory_limit = limit;
    const auto checksum = [&, size = size](const Config& settings) {
      return start(Bulky{size, &census}, settings).run_until(400.0 / settings.lps).checksum;
    };
    EXPECT_EQ(checksum(small), checksum(sequential(small)));
    EXPECT_LE(census.peak, limit) << lps << " states of " << size;
  }
}

// Later runs reuse what the first has freed, so the resident size does not grow.
TEST(LargeStatesInALargeHost, AreSeenInMemoryThatWasResidentAlready) {
  if (is_sanitized) GTEST_SKIP() << "the sanitizers replace the allocator, which then tells nothing";
  const std::string host(40 << 20, 'x');
  Census unlimited;
  Config config{.lps = 100, .threads = 2};
  Simulation(Bulky{100'000, &unlimited}, config).run_until(4);
  config.memory_limit = 16 << 20;
  Census census;
  for (int run = 0; run < 3; ++run) Simulation(Bulky{100'000, &census}, config).run_until(4);
  EXPECT_LE(census.peak, config.memory_limit) << host.back();
}

}  // namespace
}  // namespace weft::test
