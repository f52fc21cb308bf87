#include "benchmark_description.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <weft/weft.hpp>
#include "../../catalog/run_report.hpp"
#include "../sweep.hpp"
#include "read_table.hpp"

namespace weft::detail {
namespace {

struct BenchmarkChoices {
  std::size_t workload = 0;
  double run_seconds = 0;
};

// The draws come from the LP's hash, which depends on all the work of its events. So the checksum verifies that
// work too.
struct HoppingModel {
  struct State {
    std::uint64_t hash = 0;
  };
  struct Event {};

  BenchmarkWorkload workload;
  std::shared_ptr<const ReadTable> table;

  // Half of the events start as if they were in transit, which is about the share in the long run.
  void init(State& state, Context<HoppingModel>& ctx) const {
    state.hash = benchmark_hash(ctx.self());
    for (std::uint32_t event = 0; event < workload.events_per_lp; ++event) {
      const std::uint32_t in_transit = event % 2 == 0 ? 0 : workload.lookahead;
      ctx.send(ctx.self(), 1 + draw(state, in_transit + BenchmarkWorkload::longest_local_delay), {});
    }
  }

  void handle(State& state, const Event& /*event*/, Context<HoppingModel>& ctx) const {
    std::uint64_t hash = state.hash + ctx.sender();
    for (std::uint32_t count = 0; count < workload.hashes; ++count) hash = benchmark_hash(hash + count);
    for (std::uint32_t count = 0; count < workload.table_reads; ++count) hash += table->at(hash);
    state.hash = hash;
    if (draw(state, workload.remote_one_in) != 0)
      return ctx.send(ctx.self(), 1 + draw(state, BenchmarkWorkload::longest_local_delay), {});
    const LpId ahead = ctx.self() + 1 + draw(state, workload.reach);
    const std::uint32_t delay = workload.lookahead + 1 + draw(state, workload.remote_spread);
    ctx.send(ahead < workload.lps ? ahead : ahead - workload.lps, delay, {});
  }

  // One of 0 .. count - 1.
  static std::uint32_t draw(State& state, std::uint32_t count) {
    state.hash = benchmark_hash(state.hash + 1);
    return static_cast<std::uint32_t>((state.hash >> 32U) * count >> 32U);
  }
};

// Lets a worker run ahead of the slowest by one event for every four of its LPs, so that about the same share
// of its LPs is exposed to stragglers on any number of workers.
class FixedLead final : public ThrottlePolicy {
 public:
  explicit FixedLead(LpId lps) : events_(std::max(shortest_lead, lps / 4)) {}

  // A worker that waits still deals with stragglers, since they would hold up all the others.
  Allowance allow(const WorkerView& view) override {
    if (view.lead < events_) return {events_};
    return view.lead < 2 * std::uint64_t{events_} ? Allowance{events_, view.latest} : Allowance{0};
  }

 private:
  // With less, dozens of workers spend most of their time waiting for each other.
  static constexpr std::uint32_t shortest_lead = 64;

  std::uint32_t events_;
};

Settings with_settings_of(const BenchmarkWorkload& workload, Settings settings) {
  Config& config = settings.config;
  config.lps = workload.lps;
  config.lookahead = workload.lookahead;
  if (config.sync != Sync::sequential) config.sync = workload.sync;
  config.exact_sync = true;
  if (workload.has_fixed_lead) {
    const LpId lps_per_worker = workload.lps / std::max(1U, config.threads);
    config.make_throttle = [lps_per_worker] { return std::make_unique<FixedLead>(lps_per_worker); };
  }
  config.placement = Placement::block;
  settings.partitioner = GraphPartitioner::none;
  return settings;
}

class StagedSimulation final : public AnySimulation {
 public:
  StagedSimulation(const HoppingModel& model, Settings settings)
      : workload_(model.workload),
        settings_(with_settings_of(workload_, std::move(settings))),
        simulation_(model, settings_.config) {
    settings_.config = simulation_.config();
  }

  [[nodiscard]] const Settings& settings() const override { return settings_; }
  void on_progress(std::function<void(const Progress&)> callback) override {
    simulation_.on_progress(std::move(callback), 0.25);
  }
  // A study refuses both.
  void write_records_to(RowWriter& /*rows*/) override {}
  void write_trace_to(CsvWriter& /*csv*/) override {}
  void interrupt() override { simulation_.interrupt(); }

  // The first estimate of the pace includes `init`, and may be far too slow. If the timed part then turns out
  // to be short, it counts as more warming up.
  Outcome execute() override {
    const double wanted_seconds = part_of<BenchmarkChoices>(settings_).run_seconds;
    std::size_t stage = 0;
    Result result = run_to(stage);
    Time timed_span = workload_.end_of(0);
    double timed_seconds = result.wall_seconds;
    std::uint64_t timed_events = result.committed_events;
    while (result.reason != StopReason::interrupted && stage < last_stage &&
           (stage == 0 || timed_seconds < wanted_seconds / 3)) {
      const Time start = workload_.end_of(stage);
      stage = stage_nearest(start + (timed_span * wanted_seconds / timed_seconds), stage + 1);
      const Result before = std::exchange(result, run_to(stage));
      timed_span = workload_.end_of(stage) - start;
      timed_seconds = result.wall_seconds - before.wall_seconds;
      timed_events = result.committed_events - before.committed_events;
    }
    Fields results{{"timed_events", timed_events},
                   {"timed_seconds", timed_seconds},
                   {"final_checksum", checksum_text(result.checksum)}};
    result.event_rate = static_cast<double>(timed_events) / timed_seconds;
    result.checksum = workload_.checksums.front();  // `run_to` has verified it.
    return {std::move(result), std::move(results)};
  }

 private:
  static constexpr std::size_t last_stage = BenchmarkWorkload::stage_count - 1;

  [[nodiscard]] std::size_t stage_nearest(Time time, std::size_t earliest) const {
    std::size_t stage = earliest;
    while (stage < last_stage && 1.5 * workload_.end_of(stage) < time) ++stage;
    return stage;
  }

  Result run_to(std::size_t stage) {
    Result result = simulation_.run_until(workload_.end_of(stage));
    if (result.reason == StopReason::interrupted || result.checksum == workload_.checksums.at(stage))
      return result;
    throw ChecksumError(fmt::format(
        "WRONG RESULT: workload {} with --threads {} has the checksum {} at time {}, instead of {}. Either "
        "this "
        "machine computes wrongly, as with bad memory or overclocking, or this build of Weft is faulty",
        workload_.name, settings_.config.threads, checksum_text(result.checksum), workload_.end_of(stage),
        checksum_text(workload_.checksums.at(stage))));
  }

  BenchmarkWorkload workload_;
  Settings settings_;
  Simulation<HoppingModel> simulation_;
};

}  // namespace

ModelDescription describe_benchmark(const std::vector<BenchmarkWorkload>& workloads, double run_seconds) {
  std::vector<std::string> names;
  names.reserve(workloads.size());
  for (const BenchmarkWorkload& workload : workloads) names.push_back(workload.name);
  const auto load = [workloads](const Settings& /*inputs*/) -> SimulationFactory {
    std::shared_ptr<const ReadTable> table;
    if (std::ranges::any_of(workloads, &BenchmarkWorkload::table_reads)) table = std::make_shared<ReadTable>();
    return [workloads, table](const Settings& settings) {
      const HoppingModel model{workloads.at(part_of<BenchmarkChoices>(settings).workload), table};
      return std::make_unique<StagedSimulation>(model, settings);
    };
  };
  return {.name = "bench",
          .help = "The workloads of the benchmark",
          .options = {option("workload", &BenchmarkChoices::workload, choice(names), "Which workload to run"),
                      option("run-seconds", &BenchmarkChoices::run_seconds, real_number("SECONDS", 0),
                             "About how long the timed part of a run takes")},
          .defaults = {.model = BenchmarkChoices{.run_seconds = run_seconds}},
          .load = load};
}

}  // namespace weft::detail
