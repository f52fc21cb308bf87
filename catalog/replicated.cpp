#include "replicated.hpp"

#include <fmt/format.h>

#include <atomic>
#include <chrono>
#include <mutex>
#include <optional>
#include <utility>

#include <weft/api/errors.hpp>
#include "../runtime/engine.hpp"
#include "../runtime/replications.hpp"
#include "interrupt_relay.hpp"
#include "pooling.hpp"

namespace weft::detail {
namespace {

constexpr double seconds_between_reports = 0.25;

[[noreturn]] void refuse_file(std::string_view option) {
  throw ConfigError(
      fmt::format("--{0} cannot be combined with --replications: for one replication's {0}, run it alone with "
                  "the --seed that --json lists for it",
                  option));
}

class ReplicatedSimulation final : public AnySimulation {
 public:
  ReplicatedSimulation(SimulationFactory factory, Settings settings)
      : factory_(std::move(factory)), count_(*settings.replications) {
    const unsigned threads = settings.config.threads;
    settings.config.sync = Sync::sequential;
    settings_ = factory_(std::move(settings))->settings();
    settings_.config.threads = threads;
    settings_.config = resolve_replications(settings_.config, count_);
    relay_.emplace(settings_.config.threads);
  }

  [[nodiscard]] const Settings& settings() const override { return settings_; }

  void on_progress(std::function<void(const Progress&)> callback) override { callback_ = std::move(callback); }

  void write_records_to(RowWriter& /*rows*/) override { refuse_file("records"); }
  void write_trace_to(CsvWriter& /*csv*/) override { refuse_file("trace"); }

  Outcome execute() override {
    began_ = std::chrono::steady_clock::now();
    std::vector<ReplicationOutcome> runs(count_);
    std::atomic<std::size_t> begun{0};
    for_each_replication(settings_.config, count_, [&](std::size_t index, unsigned worker, const Config& own) {
      ++begun;
      try {
        Outcome outcome = run_one(own, worker);
        runs[index] = {own.seed, worker, std::move(outcome.result), std::move(outcome.results)};
      } catch (const ModelError& error) {
        throw ModelError(fmt::format("replication {} (seed {}): {}", index, own.seed, error.what()), error.lp(),
                         error.time());
      }
      return !relay_->is_interrupted();
    });
    runs.resize(begun);
    return pool(std::move(runs), settings_, wall_seconds());
  }

  void interrupt() override { relay_->interrupt(); }

 private:
  Outcome run_one(const Config& own, unsigned worker) {
    Settings settings = settings_;
    settings.config = own;
    settings.replications.reset();
    const std::unique_ptr<AnySimulation> simulation = factory_(std::move(settings));
    Progress counted;
    simulation->on_progress([&](const Progress& progress) { advance(counted, progress); });
    Outcome outcome = relay_->execute(*simulation, worker);
    advance(counted, {.gvt = settings_.end.value_or(outcome.result.time),
                      .committed_events = outcome.result.committed_events});
    return outcome;
  }

  // The time shown is the mean over all the replications, so it reaches the end when the last of them does.
  void advance(Progress& counted, const Progress& current) {
    if (!callback_ || relay_->is_interrupted()) return;
    const std::scoped_lock lock(mutex_);
    total_.gvt += (current.gvt - counted.gvt) / static_cast<double>(count_);
    total_.committed_events += current.committed_events - counted.committed_events;
    total_.processed_events = total_.committed_events;
    total_.memory_bytes += current.memory_bytes - counted.memory_bytes;
    if (current.standstill && (!total_.standstill || current.standstill->seconds > total_.standstill->seconds))
      total_.standstill = current.standstill;
    counted = current;
    if (wall_seconds() - total_.wall_seconds < seconds_between_reports) return;
    total_.wall_seconds = wall_seconds();
    callback_(total_);
    total_.standstill.reset();
  }

  [[nodiscard]] double wall_seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

  SimulationFactory factory_;
  std::size_t count_;
  Settings settings_;
  std::function<void(const Progress&)> callback_;
  std::chrono::steady_clock::time_point began_;
  std::optional<InterruptRelay> relay_;
  std::mutex mutex_;  // Guards `total_` and calls of `callback_`.
  Progress total_;
};

}  // namespace

std::unique_ptr<AnySimulation> make_simulation(const SimulationFactory& factory, const Settings& settings) {
  if (!settings.replications) {
    Settings exact = settings;
    if (exact.has_explicit_algorithm && !exact.ranks && has_automatic_worker_count(exact.config))
      exact.config.threads = factory(settings)->settings().config.threads;
    return factory(std::move(exact));
  }
  if (!settings.records.empty()) refuse_file("records");
  if (!settings.trace.empty()) refuse_file("trace");
  return std::make_unique<ReplicatedSimulation>(factory, settings);
}

}  // namespace weft::detail
