// A study runs all its points once for each repeat, so that drift in the machine's speed affects them all
// equally. The first round is the warm-up, and is the one that is profiled. A prediction has no
// warm-up, and profiles every round. The rounds take turns with the seeds.
#include "sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include <weft/api/errors.hpp>
#include "../catalog/run_report.hpp"
#include "costs.hpp"
#include "journal.hpp"
#include "plan.hpp"
#include "run_supervisor.hpp"
#include "stored_result.hpp"
#include "workload_calibrations.hpp"

namespace weft::detail {
namespace {

class Sweeper {
 public:
  Sweeper(Plan plan, const SweepHooks& hooks)
      : study_(std::move(plan.study)),
        recipes_(std::move(plan.recipes)),
        identity_(std::move(plan.identity)),
        former_defaults_(std::move(plan.former_defaults)),
        is_fresh_(plan.is_fresh),
        explains_(plan.explains),
        rule_(std::move(plan.stopping_rule)),
        hooks_(hooks),
        total_(recipes_.size() * (study_.repeat + (study_.predicted ? 0 : 1))),
        seconds_(recipes_.size()) {}

  StudyResults run(const std::string& folder) && {
    if (!folder.empty())
      journal_.emplace(folder, identity_, [this](const Value& entry) { take_entry(entry); }, is_fresh_);
    refuse_disagreement();
    add_round_if_needed();
    give_notes(folder);
    try {
      if (finished_ > 0 && finished_ < total_ && !study_.predicted) warm_up_again();
      for (; finished_ < total_; add_round_if_needed()) run_next();
    } catch (const SweepInterrupted&) {
      study_.complete = false;
    }
    summarise(study_);
    mark_disturbed_points(study_);
    return std::move(study_);
  }

 private:
  [[nodiscard]] std::size_t next_point() const { return finished_ % recipes_.size(); }
  /// Of the next run. A warm-up counts as part of repeat 0.
  [[nodiscard]] unsigned next_repeat() const {
    const auto round = static_cast<unsigned>(finished_ / recipes_.size());
    return study_.predicted || round == 0 ? round : round - 1;
  }
  [[nodiscard]] unsigned next_seed_offset() const { return next_repeat() % study_.seeds; }
  [[nodiscard]] std::string name_of_point(std::size_t point) const {
    return setting_text(study_, study_.points[point]);
  }
  [[nodiscard]] RunSupervisor::Run next_run(const std::string& activity) const {
    return {recipes_[next_point()], name_of_point(next_point()), activity};
  }

  void add_round() {
    total_ += recipes_.size();
    ++study_.repeat;
  }

  void add_round_if_needed() {
    if (finished_ < total_ || !rule_.is_precise || study_.predicted || total_ > most_study_runs) return;
    summarise(study_);
    const double seconds_after_it = std::accumulate(seconds_.begin(), seconds_.end(), seconds_spent_);
    if (seconds_after_it <= rule_.seconds && !rule_.is_precise(study_)) add_round();
  }

  void give_notes(const std::string& folder) const {
    if (!hooks_.on_note) return;
    std::set<std::string> given;
    for (const StudyPoint& point : study_.points) {
      for (const std::string& warning : point.settings.warnings) {
        if (given.insert(warning).second) hooks_.on_note("warning: " + warning);
      }
    }
    if (journal_ && journal_->is_of_another_build()) {
      hooks_.on_note(
          fmt::format("warning: the runs in {} were made by another build of this program, whose speed and "
                      "model may have differed",
                      folder));
    }
    for (const Field& former : former_defaults_) {
      hooks_.on_note(fmt::format("the study keeps {}={}, which was the default when it began", former.key,
                                 to_text(former.value)));
    }
    if (finished_ == total_) {
      hooks_.on_note(
          fmt::format("{} already has every run of this study; add --fresh to run them again", folder));
    } else if (finished_ > 0) {
      hooks_.on_note(fmt::format("resuming: {} has {} of {} runs", folder, finished_, total_));
    }
  }

  void warm_up_again() {
    RunSupervisor::Run run = next_run("warming up");
    run.most_seconds = 1;
    supervisor_.execute(run, run.recipe.settings);
  }

  void run_next() {
    const std::size_t point = next_point();
    const bool is_first_round = finished_ < recipes_.size();
    Settings settings = recipes_[point].settings;
    if (is_first_round && is_to_be_explained(point)) explain_base(point);
    settings.config.profile |= is_first_round || study_.predicted;
    settings.config.seed += next_seed_offset();
    if (study_.predicted) {
      Costs& costs = settings.config.virtual_machine->costs;
      const Calibration calibration = calibration_for(point);
      costs = fill_costs(costs, calibration.costs);
      apply_profile(calibration.profile, study_.points[point].settings.config, settings.config);
    }
    const Outcome outcome = supervisor_.execute(
        next_run((is_first_round && !study_.predicted ? "warm-up " : "") + name_of_point(point)), settings);
    Fields entry{{"run", std::uint64_t{finished_}},
                 {"seconds", supervisor_.elapsed()},
                 {"result", store_result(outcome.result)},
                 {"results", outcome.results}};
    std::ranges::move(noise_fields(supervisor_.noise()), std::back_inserter(entry));
    if (finished_ == 0) {
      entry.insert(entry.end(), {{"date", study_.date},
                                 {"machine", machine_fields(study_.machine)},
                                 {"build", build_fields(study_.build)}});
    }
    if (outcome.replications) entry.push_back({"replications", replications_object(*outcome.replications)});
    if (study_.predicted) entry.push_back({"costs", cost_fields(settings.config.virtual_machine->costs)});
    keep(std::move(entry));
    refuse_disagreement();
  }

  // A prediction with a given event cost must not depend on any measured time.
  [[nodiscard]] bool is_to_be_explained(std::size_t point) const {
    const Settings& settings = recipes_[point].settings;
    return explains_ && study_.points[point].is_base && !explained_.contains(point) && !settings.replications &&
           (!study_.predicted || std::isnan(settings.config.virtual_machine->costs.event));
  }

  // It needs more memory than a plain run. If that is too much, the study does without it.
  void explain_base(std::size_t base) try {
    std::vector<std::size_t> points;
    std::set<unsigned> threads;
    for (std::size_t point = base + 1; point < study_.points.size(); ++point) {
      if (study_.points[point].base != base) continue;
      points.push_back(point);
      threads.insert(study_.points[point].settings.config.threads);
    }
    threads.erase(1);
    // With one thread the ceiling is 1, and matters only as the first point of a weak-scaling curve.
    if (points.empty() || (threads.empty() && study_.per_thread.empty())) return;
    const Explanation explanation =
        supervisor_.explain(next_run("explaining " + name_of_point(base)), {threads.begin(), threads.end()});
    List limits;
    for (const std::size_t point : points) {
      Fields limit = limit_fields(limit_on(study_.points[point].settings.config.threads, explanation));
      limit.push_back({"point", std::uint64_t{point}});
      limits.emplace_back(std::move(limit));
    }
    keep(Fields{{"explained", std::uint64_t{base}}, {"limits", std::move(limits)}});
  } catch (const MemoryError& error) {
    if (hooks_.on_note)
      hooks_.on_note(fmt::format("warning: the model's ceiling is unknown: {}", error.what()));
  }

  Calibration calibration_for(std::size_t point) {
    const Costs& given = recipes_[point].settings.config.virtual_machine->costs;
    if (!needs_calibration(given)) return {negligible_costs(given), {}};
    const std::size_t workload = recipes_[point].workload;
    if (!calibrations_.has(workload)) {
      show("calibrating", 0);
      const Settings& base = study_.points[workload].settings;
      keep(calibrations_.measure(workload, given, base.config, [&](const Config& config) {
        Settings settings = base;
        settings.config = config;
        return supervisor_.execute(next_run("calibrating"), settings).result;
      }));
    }
    return calibrations_.of(workload);
  }

  void keep(const Value& entry) {
    if (journal_) journal_->append(entry);
    take_entry(entry);
  }

  // New entries and those read from the journal take the same path, so a resumed study behaves like any other.
  void take_entry(const Value& value) {
    const JsonPlace entry(value, "journal.jsonl");
    if (entry.has("explained")) {
      explained_.insert(entry["explained"].count());
      for (const JsonPlace& limit : entry["limits"].items())
        study_.points.at(limit["point"].count()).limit = read_limit(limit);
      return;
    }
    if (calibrations_.take_entry(entry)) return;
    if (finished_ == total_ && !study_.predicted) add_round();  // A stopping rule added it.
    if (entry["run"].count() != finished_ || finished_ == total_) entry["run"].refuse("is out of turn");
    const std::size_t index = next_point();
    const auto round = static_cast<unsigned>(finished_ / recipes_.size());
    StudyPoint& point = study_.points[index];
    Result result = restore_result(entry["result"]);
    compare_checksum(index, result.checksum);
    seconds_[index] = entry["seconds"].number();
    seconds_spent_ += seconds_[index];
    if (finished_ == 0) study_.date.clear();  // The journals of earlier releases do not have it.
    if (entry.has("date")) {
      study_.date = entry["date"].text();
      study_.machine = read_machine(entry["machine"]);
      study_.build = read_build(entry["build"]);
    }
    if (round == 0) point.profile = result;
    if (study_.predicted) {
      point.settings.config.virtual_machine->costs = read_costs(entry["costs"]);
      point.settings.config.profile = true;
    }
    if (round > 0 || study_.predicted) {
      study_.runs.push_back({index, next_repeat(), std::move(result), entry["results"].fields()});
      study_.runs.back().noise = study_.predicted ? Noise{} : read_noise(entry);
      if (entry.has("replications")) study_.runs.back().replications = entry["replications"].fields();
    }
    ++finished_;
  }

  void compare_checksum(std::size_t point, std::uint64_t checksum) {
    const std::size_t workload = recipes_[point].workload;
    const std::uint64_t first = checksums_.try_emplace({workload, next_seed_offset()}, checksum).first->second;
    if (first == checksum) return;
    disagreement_ = fmt::format(
        "CHECKSUMS DISAGREE: the run with {} gave {}, but the first with {} gave {}. They committed different "
        "events, so their speeds cannot be compared. A handler probably has a hidden input, such as a global, "
        "a clock or a generator of its own; run --check looks for it",
        name_of_point(point), checksum_text(checksum), name_of_point(workload), checksum_text(first));
  }

  void refuse_disagreement() const {
    if (!disagreement_.empty()) throw ChecksumError(disagreement_);
  }

  // A point is expected to take as long as its last run. One that has not run yet is expected to take as long
  // as the latest run of any point.
  [[nodiscard]] std::optional<double> seconds_left(double share_done) const {
    if (finished_ == 0 && share_done <= 0) return std::nullopt;
    const double elapsed = supervisor_.elapsed();
    const double latest = share_done > 0 ? elapsed / share_done : seconds_[(finished_ - 1) % seconds_.size()];
    double left = latest * (1 - share_done);
    for (std::size_t run = finished_ + 1; run < total_; ++run) {
      const double known = seconds_[run % seconds_.size()];
      left += known > 0 ? known : latest;
    }
    return rule_.is_precise ? std::max(left, rule_.seconds - seconds_spent_ - elapsed) : left;
  }

  void show(const std::string& activity, double share_done) const {
    if (hooks_.on_progress) hooks_.on_progress({finished_, total_, activity, seconds_left(share_done)});
  }

  StudyResults study_;
  std::vector<Recipe> recipes_;
  StudyIdentity identity_;
  Fields former_defaults_;
  bool is_fresh_;
  bool explains_;
  StoppingRule rule_;
  const SweepHooks& hooks_;
  std::size_t total_;
  std::size_t finished_ = 0;
  std::vector<double> seconds_;      // Real time of each point's latest run, or 0.
  double seconds_spent_ = 0;         // The time that all finished runs took.
  std::set<std::size_t> explained_;  // The baseline points that have been explained.
  std::map<std::pair<std::size_t, unsigned>, std::uint64_t> checksums_;  // By workload and seed offset.
  std::string disagreement_;
  std::optional<Journal> journal_;
  WorkloadCalibrations calibrations_{hooks_};
  RunSupervisor supervisor_{hooks_,
                            [this](const std::string& activity, double share) { show(activity, share); }};
};

}  // namespace

StudyResults run_plan(Plan plan, const std::string& folder, const SweepHooks& hooks) {
  return Sweeper(std::move(plan), hooks).run(folder);
}

StudyResults run_sweep(const ModelDescription& model, const SweepRequest& sweep, const SweepHooks& hooks) {
  return run_plan(plan_sweep(model, sweep), sweep.folder, hooks);
}

}  // namespace weft::detail
