// The release's plain types: their members, with their order, types and defaults, and its enumerators' values.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <concepts>
#include <limits>
#include <memory>
#include <optional>
#include <weft/cli/application.hpp>

#include "relay.hpp"

namespace weft::test {
namespace {

template <class... Enum>
constexpr bool count_from_zero(Enum... enumerators) {
  int next = 0;
  return ((static_cast<int>(enumerators) == next++) && ...);
}

static_assert(count_from_zero(Sync::sequential, Sync::optimistic, Sync::null_message, Sync::window));
static_assert(count_from_zero(Gvt::lb_ebt, Gvt::fa, Gvt::wait_free, Gvt::uml, Gvt::prn));
static_assert(count_from_zero(Throttle::adaptive, Throttle::none, Throttle::window, Throttle::probability,
                              Throttle::penalty));
static_assert(count_from_zero(Pin::compact, Pin::scatter, Pin::none));
static_assert(count_from_zero(Inbox::moodycamel, Inbox::tbb));
static_assert(count_from_zero(Placement::block, Placement::round_robin));
static_assert(count_from_zero(Barrier::tree, Barrier::butterfly));
static_assert(count_from_zero(StopReason::end_time, StopReason::drained, StopReason::stopped,
                              StopReason::interrupted));

static_assert(std::same_as<Time, double> && std::same_as<LpId, std::uint32_t>);
static_assert(std::same_as<Measurements, std::map<std::string, double>>);
static_assert(outside == std::numeric_limits<LpId>::max());
static_assert(SimulationModel<Relay> && !SimulationModel<int>);
static_assert(std::regular<Timer> && std::is_trivially_copyable_v<Timer>);
static_assert(std::movable<Simulation<Relay>>);
static_assert(std::uniform_random_bit_generator<Random>);
static_assert(std::derived_from<ConfigError, std::invalid_argument>);
static_assert(std::derived_from<ModelError, std::runtime_error>);
static_assert(std::derived_from<MemoryError, std::runtime_error>);
static_assert(std::derived_from<Result, Counters> && std::derived_from<WorkerResult, Counters>);

template <class Type, class Owner>
using Member = Type Owner::*;

/// Compiles only if all the members have this type.
template <class Type, class... Owner>
constexpr bool are(Member<Type, Owner>... /*members*/) {
  return true;
}

static_assert(are<std::uint64_t>(&Counters::committed_events, &Counters::processed_events,
                                 &Counters::rolled_back_events, &Counters::rollbacks, &Counters::anti_messages,
                                 &Counters::remote_messages, &Counters::null_messages, &Counters::gvt_rounds,
                                 &Counters::gvt_messages));
static_assert(are<StopReason>(&Result::reason) && are<GvtStatistics>(&Result::gvt) &&
              are<double>(&Result::time, &Result::wall_seconds, &Result::event_rate) &&
              are<std::uint64_t>(&Result::peak_memory_bytes, &Result::checksum) &&
              are<std::vector<WorkerResult>>(&Result::workers));
static_assert(are<std::optional<int>>(&WorkerResult::cpu) && are<TimeSpent>(&WorkerResult::seconds));
static_assert(are<double>(&TimeSpent::events, &TimeSpent::rollback, &TimeSpent::gvt, &TimeSpent::inbox,
                          &TimeSpent::idle));
static_assert(are<std::uint64_t>(&GvtStatistics::control_messages, &GvtStatistics::report_messages,
                                 &GvtStatistics::notify_messages, &GvtStatistics::acknowledgements,
                                 &GvtStatistics::piggybacked_acknowledgements) &&
              are<double>(&GvtStatistics::seconds_per_round, &GvtStatistics::indices_per_report,
                          &GvtStatistics::accuracy, &GvtStatistics::lag_time, &GvtStatistics::lag_events));
static_assert(are<double>(&Progress::gvt, &Progress::wall_seconds) &&
              are<std::uint64_t>(&Progress::committed_events, &Progress::processed_events,
                                 &Progress::rolled_back_events, &Progress::memory_bytes));
static_assert(are<unsigned>(&WorkerView::worker) && are<std::uint64_t>(&WorkerView::lead) &&
              are<Time>(&WorkerView::gvt, &WorkerView::next, &WorkerView::slowest) &&
              are<Counters>(&WorkerView::counters));
static_assert(are<std::uint32_t>(&Allowance::events) && are<Time>(&Allowance::horizon));
static_assert(are<std::vector<Replication>>(&Replications::runs) &&
              are<std::map<std::string, Estimate>>(&Replications::estimates));
static_assert(are<std::map<std::string, std::string>>(&StudyRow::options) && are<Result>(&StudyRow::result));

struct Unbounded final : ThrottlePolicy {
  Allowance allow(const WorkerView& /*view*/) override { return {}; }
};

TEST(ReleasedNames, ConfigTakesEveryMemberInItsOrder) {
  const Config config{
      .lps = 4,
      .threads = 2,
      .seed = 1,
      .sync = Sync::optimistic,
      .gvt = Gvt::lb_ebt,
      .lookahead = Relay::hand_over,
      .memory_limit = std::size_t{1} << 30U,
      .initial_events = 4,
      .links = Relay{}.links(4),
      .null_messages = NullMessageOptions{.interval = 1, .cancellation = false, .skip_idle_time = false},
      .throttle = Throttle::window,
      .throttle_window = 2,
      .make_throttle = [] { return std::make_unique<Unbounded>(); },
      .pin = Pin::none,
      .inbox = Inbox::tbb,
      .placement = Placement::round_robin,
      .place = [](LpId lp, unsigned workers) { return lp == 0 ? 0 : workers - 1; },
      .bulk = 8,
      .fanout = 3,
      .gvt_period_ms = 0.1,
      .barrier = Barrier::butterfly,
      .check = false,
      .profile = true,
      .virtual_machine = VirtualMachine{.costs = Costs{.event = 1,
                                                       .save = 2,
                                                       .undo = 3,
                                                       .message = 4,
                                                       .parcel = 5,
                                                       .step = 60,
                                                       .latency = 7,
                                                       .crowding = 8},
                                        .erratic = true,
                                        .schedule_seed = 9}};
  validate(config);
  const Result result = Simulation<Relay>({}, config).run();
  EXPECT_EQ(result.checksum, relay_checksum);
  ASSERT_EQ(result.workers.size(), 2U);
  EXPECT_LT(2 * result.workers[0].committed_events, result.workers[1].committed_events);
}

TEST(ReleasedNames, ConfigKeepsItsDefaults) {
  const Config config;
  EXPECT_EQ(std::tuple(config.lps, config.threads, config.seed, config.lookahead), std::tuple(0U, 0U, 1U, 0));
  EXPECT_EQ(std::tuple(config.sync, config.gvt, config.throttle, config.inbox, config.barrier),
            std::tuple(Sync::optimistic, Gvt::wait_free, Throttle::adaptive, Inbox::moodycamel, Barrier::tree));
  EXPECT_EQ(std::tuple(config.memory_limit, config.initial_events, config.throttle_window),
            std::tuple(0U, 0U, 0));
  EXPECT_EQ(std::tuple(config.bulk, config.fanout, config.gvt_period_ms), std::tuple(0U, 2U, 0.2));
  EXPECT_EQ(config.null_messages.interval, 0);
  EXPECT_TRUE(config.null_messages.cancellation && config.null_messages.skip_idle_time && config.links.empty());
  EXPECT_FALSE(config.make_throttle || config.place || config.check || config.profile ||
               config.virtual_machine);
}

}  // namespace
}  // namespace weft::test
