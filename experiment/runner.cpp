// An experiment runs in rounds. Each round brings all settings up to one number of replications, and the number
// for the next round follows from the results so far. Nothing depends on the order in which runs finish, so the
// outcome is the same for any number of threads, and with or without interruptions.
#include "runner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <mutex>
#include <new>
#include <utility>

#include <weft/api/errors.hpp>
#include "../catalog/standstill_alarm.hpp"
#include "../runtime/replications.hpp"
#include "replication.hpp"

namespace weft::detail {
namespace {

// The next round aims a little above what seems to be needed, and adds at least a fifth. Stopping at the first
// moment at which the intervals are narrow enough would favour samples whose spread is small by chance.
std::size_t next_round(std::size_t replications, double needed, std::size_t limit) {
  const auto present = static_cast<double>(replications);
  return std::min(limit,
                  static_cast<std::size_t>(std::ceil(std::clamp(1.1 * needed, 1.2 * present, 4 * present))));
}

class ExperimentRunner {
 public:
  ExperimentRunner(ExperimentPlan plan, std::string folder, const SweepHooks& hooks)
      : plan_(std::move(plan)), folder_(std::move(folder)), hooks_(hooks), table_(plan_.settings.size()) {}

  FinishedExperiment run() && {
    if (!folder_.empty())
      journal_.emplace(
          folder_, plan_.identity, [this](const Value& entry) { table_.add_entry(entry); },
          plan_.design.is_fresh);
    for (const std::string& text : plan_.notes) note(text);
    replications_ = plan_.design.least_replications();
    if (journal_ && (journal_->is_of_another_build() || plan_.reads_a_pipe)) repeat_stored_runs();
    note_stored_runs();
    run_round();
    while (!is_interrupted_ && replications_ < plan_.design.most_replications()) {
      const double needed = replications_needed({plan_, table_, replications_});
      if (needed <= static_cast<double>(replications_)) break;
      replications_ = next_round(replications_, needed, plan_.design.most_replications());
      run_round();
    }
    ExperimentSummary summary = summarise_experiment({plan_, table_, replications_});
    summary.complete = !is_interrupted_;
    for (auto& [run, error] : failures_)
      summary.settings[run.setting].failures.push_back({run.replication, plan_.seed(run.replication), error});
    return {std::move(plan_), std::move(table_), std::move(summary)};
  }

 private:
  using Clock = std::chrono::steady_clock;

  static double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
  }
  void note(const std::string& text) const {
    if (hooks_.on_note) hooks_.on_note(text);
  }
  [[nodiscard]] std::size_t total() const { return replications_ * plan_.settings.size(); }

  // Replication by replication, so that an interrupted experiment has whole pairs to compare.
  [[nodiscard]] std::vector<RunId> missing_runs() const {
    std::vector<RunId> runs;
    for (std::size_t replication = 0; replication < replications_; ++replication) {
      for (std::size_t setting = 0; setting < plan_.settings.size(); ++setting) {
        const RunId run{setting, replication};
        if (table_.find(run) == nullptr && !failures_.contains(run)) runs.push_back(run);
      }
    }
    return runs;
  }

  void note_stored_runs() const {
    const std::size_t stored = total() - missing_runs().size();
    if (stored > 0) note(fmt::format("{} already has {} of these {} runs", folder_, stored, total()));
  }

  // The model or its input may have changed. Its runs must then not be mixed with the stored ones.
  void repeat_stored_runs() {
    std::vector<RunId> runs;
    for (std::size_t setting = 0; setting < plan_.settings.size(); ++setting) {
      if (const std::optional<RunId> stored = table_.first_of(setting)) runs.push_back(*stored);
    }
    if (runs.empty()) return;
    note(fmt::format("{}, so one run of each setting in {} is repeated, to check that its results are the same",
                     plan_.reads_a_pipe ? "an input is not a regular file" : "this program has been rebuilt",
                     folder_));
    run_all(runs);
    if (!failures_.empty()) refuse_changed_model("a stored run now fails: " + failures_.begin()->second);
  }

  [[noreturn]] void refuse_changed_model(const std::string& evidence) const {
    throw ConfigError(fmt::format("--out: {} holds the runs of a different model ({}); choose another folder",
                                  folder_, evidence));
  }

  void compare_with_stored(const RunResults& stored, const RunResults& repeated) {
    for (const std::string& name : stored.names->list()) {
      const Value& before = stored.value(name);
      const Value& now = repeated.value(name);
      // Within a list, text is compared in its JSON form, which is all that the journal stores.
      if (to_text(List{before}) != to_text(List{now}))
        refuse_changed_model(fmt::format("{} was {}, and is now {}", name, to_text(before), to_text(now)));
    }
    for (const std::string& name : repeated.names->list()) {
      if (!stored.names->find(name) && !std::exchange(has_warned_of_new_results_, true))
        note(fmt::format("warning: the stored runs lack the result {}; to measure it, choose another folder",
                         name));
    }
  }

  void run_round() {
    run_all(missing_runs());
    if (journal_) journal_->sync();
  }

  // Each run normally gets one thread, which is the most efficient use of the cores. Only the runs that are
  // left over at the end, when there are fewer runs than threads, may use several threads each.
  void run_all(const std::vector<RunId>& runs) {
    if (runs.empty() || is_interrupted_) return;
    left_ = runs.size();
    const Config machine = resolve_replications(plan_.shared, ~std::size_t{0});
    const Config shared = resolve_replications(plan_.shared, runs.size());
    const std::size_t left_over = runs.size() % machine.threads;
    std::vector<RunId> short_of_memory;
    for_each_replication(shared, runs.size(), [&](std::size_t index, unsigned /*worker*/, const Config& own) {
      const auto threads =
          static_cast<unsigned>(index + left_over < runs.size() ? 1 : machine.threads / left_over);
      return run_one({runs[index], threads, own.memory_limit}, shared.threads > 1 ? &short_of_memory : nullptr);
    });
    // A run that did not fit in its share of the memory gets all of it, as it would on one thread.
    for (const RunId& run : short_of_memory) run_one({run, 1, shared.memory_limit}, nullptr);
  }

  // Returns false if the experiment has been interrupted. A run that runs out of memory is added to
  // `short_of_memory`, or fails if that is null.
  bool run_one(ReplicationTask task, std::vector<RunId>* short_of_memory) {
    task.on_progress = [this](const Progress& progress) {
      const std::scoped_lock lock(mutex_);
      if (const std::optional<std::string> warning = alarm_.warning_for(progress)) note(*warning);
      return report_progress();
    };
    std::unique_lock lock(mutex_);
    if (!report_progress()) return false;
    task.expected_names = table_.latest_names(task.run.setting);
    lock.unlock();

    std::optional<RunResults> results;
    std::optional<std::string> error;
    bool is_out_of_memory = true;
    try {
      results = run_replication(plan_, task);
    } catch (const MemoryError& failure) {
      error = failure.what();
    } catch (const std::bad_alloc&) {
      error = "out of memory";
    } catch (const std::exception& failure) {
      error = failure.what();
      is_out_of_memory = false;
    }

    lock.lock();
    if (error && is_out_of_memory && short_of_memory != nullptr) {
      short_of_memory->push_back(task.run);
      return true;
    }
    if (error) failures_[task.run] = *error;
    if (results) keep(task.run, *results);
    --left_;
    ++done_;
    return !is_interrupted_;
  }

  // Failures are not journalled, so a failed run is tried again when the experiment is resumed.
  void keep(RunId run, const RunResults& results) {
    if (const RunResults* stored = table_.find(run)) return compare_with_stored(*stored, results);
    if (journal_) {
      journal_->write(table_.entry_for(run, results));
      // A written entry survives the end of the process. Waiting for the disk after every short run would take
      // longer than the run, so a power cut may lose the last few.
      constexpr double seconds_between_syncs = 1;
      if (seconds_since(synced_) >= seconds_between_syncs) {
        journal_->sync();
        synced_ = Clock::now();
      }
    }
    // The table gets a copy. The original was allocated among the simulation's own memory, and keeping it
    // would fragment the heap, which each later simulation has to measure.
    table_.add(run, results);
  }

  // Returns false if the experiment has been interrupted.
  bool report_progress() {
    is_interrupted_ = is_interrupted_ || (hooks_.is_interrupted && hooks_.is_interrupted());
    constexpr double seconds_between_reports = 0.25;
    if (hooks_.on_progress && seconds_since(reported_) >= seconds_between_reports) {
      reported_ = Clock::now();
      SweepProgress progress{total() - std::min(left_, total()), total(),
                             fmt::format("{} replications of each setting", replications_)};
      if (done_ > 0)
        progress.seconds_left = seconds_since(began_) * static_cast<double>(left_) / static_cast<double>(done_);
      hooks_.on_progress(progress);
    }
    return !is_interrupted_;
  }

  ExperimentPlan plan_;
  std::string folder_;
  const SweepHooks& hooks_;
  std::size_t replications_ = 0;  // The number that the present round brings each setting up to.
  const Clock::time_point began_ = Clock::now();

  std::mutex mutex_;  // While runs are under way, it guards all that follows, and the calls of the hooks.
  RunTable table_;
  std::map<RunId, std::string> failures_;
  std::optional<Journal> journal_;
  StandstillAlarm alarm_;
  std::size_t left_ = 0;  // Runs of the present round.
  std::size_t done_ = 0;  // Runs of all rounds, without those that the journal had.
  bool is_interrupted_ = false;
  bool has_warned_of_new_results_ = false;
  Clock::time_point synced_ = began_;
  Clock::time_point reported_{};
};

}  // namespace

FinishedExperiment run_experiment(ExperimentPlan plan, const std::string& folder, const SweepHooks& hooks) {
  return ExperimentRunner(std::move(plan), folder, hooks).run();
}

}  // namespace weft::detail
