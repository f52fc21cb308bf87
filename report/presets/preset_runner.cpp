#include "preset_runner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "../../affinity/mask.hpp"
#include "../../catalog/built_in/models.hpp"
#include "../../catalog/run_report.hpp"
#include "../../catalog/timeline_recording.hpp"
#include "../../study/costs.hpp"
#include "../../study/plan.hpp"
#include "../html/text.hpp"
#include "../tables.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

std::vector<std::string> texts_for(const std::vector<Axis>& axes, const std::string& option) {
  const auto axis = std::ranges::find(axes, option, &Axis::option);
  return axis == axes.end() ? std::vector<std::string>{""} : axis->texts;
}

// Does not throttle, but interrupts the run when its worker reaches `end`.
class InterruptAtEnd final : public ThrottlePolicy {
 public:
  InterruptAtEnd(const std::unique_ptr<AnySimulation>& simulation, Time end)
      : simulation_(simulation), end_(end) {}

  Allowance allow(const WorkerView& view) override {
    if (view.next >= end_) simulation_->interrupt();
    return {};
  }

 private:
  const std::unique_ptr<AnySimulation>& simulation_;
  Time end_;
};

}  // namespace

PresetRunner::PresetRunner(const PresetRequest& request, MachineFacts machine)
    : request_(request), machine_(std::move(machine)) {}

ExperimentResult PresetRunner::perform(const PresetExperiment& experiment, std::size_t index,
                                       std::size_t count) {
  current_ = {experiment.title};
  share_of_each_ = 1 / static_cast<double>(count);
  start_share_ = static_cast<double>(index) * share_of_each_;
  current_.evidence = experiment.perform(*this);
  for (Claim& claim : current_.evidence.claims) {
    if (current_.disturbed && claim.verdict.kind != Verdict::Kind::cannot_tell)
      claim.verdict = cannot_tell("other programs were using the cores while times were measured");
  }
  return current_;
}

// All sweeps share one calibration, so that its noise cannot look like a difference between them.
StudyResults PresetRunner::sweep(const std::string& options, unsigned spare_cores) {
  const std::vector<Axis> axes = axes_in(options);
  const bool lacks_cores = std::ranges::any_of(texts_for(axes, "threads"), [&](const std::string& threads) {
    return std::stoul(threads) + spare_cores > machine_.usable_cores;
  });
  if (lacks_cores) {
    if (!calibrated_) calibrate(axes);
    current_.calibrated = true;
    if (was_calibration_disturbed_) note_disturbance("the calibrated costs may be too high");
    return predict(options, *calibrated_);
  }
  const bool was_busy = request_.is_machine_busy();
  StudyResults study = sweep_seeds(options + " --placement block", false);  // The papers do not move LPs.
  mark_disturbed_points(study);
  if (was_busy || is_disturbed(study)) note_disturbance("the measured rates may be too low");
  return study;
}

void PresetRunner::note_disturbance(const std::string& consequence) {
  current_.disturbed = true;
  warn("warning: other programs are using the cores, so " + consequence);
}

StudyResults PresetRunner::predict(const std::string& options, const Costs& costs) {
  std::string all = options;
  for (const CostRow& row : cost_rows) all += fmt::format(" --{} {}", row.option, cost_text(costs.*row.member));
  StudyResults study = sweep_seeds(all, true);
  current_.costs.insert(costs_table(study));
  return study;
}

StudyResults PresetRunner::predict_while_all_work(const std::string& options, const Costs& costs,
                                                  const std::function<void(Settings&)>& adjust) {
  const ModelDescription model = describe_phold();
  StudyResults study = plan_sweep(model, {.axes = axes_in(options), .predicted = true}).study;
  for (std::size_t index = 0; index < study.points.size(); ++index) {
    StudyPoint& point = study.points[index];
    point.settings.config.virtual_machine = VirtualMachine{costs};
    for (unsigned seed = 1; seed <= seeds() && !point.is_base; ++seed) {
      std::unique_ptr<AnySimulation> simulation;
      Settings settings = point.settings;
      settings.config.seed = seed;
      settings.config.profile = true;
      if (adjust) adjust(settings);
      settings.config.make_throttle = [&] {
        return std::make_unique<InterruptAtEnd>(simulation, *settings.end);
      };
      simulation = model.load(settings)(settings);
      const std::string setting = fmt::format("{} --seed {}", setting_text(study, point), seed);
      study.runs.push_back({index, seed - 1, execute(model, *simulation, setting)});
    }
  }
  summarise(study);
  current_.costs.insert(costs_table(study));
  return study;
}

Timeline PresetRunner::predict_timeline(const std::string& options, const Costs& costs) {
  const ModelDescription model = describe_phold();
  Settings settings = settings_from(model, options);
  settings.config.virtual_machine = VirtualMachine{costs};
  const std::unique_ptr<AnySimulation> simulation = model.load(settings)(settings);
  const TimelineRecording recording(*simulation, model.name);
  execute(model, *simulation, options);
  return recording.timeline();
}

std::vector<Result> PresetRunner::run_seeds(const std::string& options, const RunParameters& parameters,
                                            const std::function<void(Config&)>& configure) {
  const ModelDescription model = describe_phold();
  std::vector<Result> results;
  for (unsigned seed = 1; seed <= seeds(); ++seed) {
    const std::string seeded = fmt::format("{} --seed {}", options, seed);
    Settings settings = settings_from(model, seeded);
    configure(settings.config);
    results.push_back(execute(model, *model.load(settings)(settings), seeded, parameters));
  }
  return results;
}

// Calibrates with the first setting of a sweep. The run is made longer, because `init` takes time in a real run
// but not in a prediction.
void PresetRunner::calibrate(const std::vector<Axis>& axes) {
  SweepRequest sweep{.axes = axes, .predicted = true};
  for (Axis& axis : sweep.axes) {
    axis.texts.resize(1);
    if (axis.option == "end") axis.texts = {fmt::format("{}", scaled(6, 1) * std::stod(axis.texts.front()))};
  }
  for (const CostRow& row : cost_rows) {
    if (request_.machine_costs && !row.belongs_to_model())
      sweep.axes.push_back({row.option, {cost_text((*request_.machine_costs).*row.member)}});
  }
  const bool was_busy = request_.is_machine_busy();
  const NoiseCounters before = read_noise_counters();
  const StudyResults study = execute_sweep(sweep, 0, 0);
  const Noise noise = noise_between(before, read_noise_counters(), 1, this_thread_mask());
  if (!study.complete) throw PresetInterrupted();
  calibrated_ = study.points.front().settings.config.virtual_machine->costs;
  constexpr double tolerated_share = 0.05;  // As for the timed runs of a study.
  was_calibration_disturbed_ =
      was_busy || noise.lost() > tolerated_share * noise.cpu || request_.is_machine_busy();
}

// Runs a sweep for each seed, and merges the results as if the seeds were repeats.
StudyResults PresetRunner::sweep_seeds(const std::string& options, bool is_predicted) {
  const ModelDescription model = describe_phold();
  StudyResults all;
  std::vector<std::string> seed_texts;
  for (unsigned done = 0; done < seeds(); ++done) {
    const std::string& seed = seed_texts.emplace_back(std::to_string(done + 1));
    const StudyResults study = execute_sweep({.axes = axes_in(fmt::format("{} --seed {}", options, seed)),
                                              .repeat = scaled(2, 1),
                                              .predicted = is_predicted},
                                             static_cast<double>(done) / seeds(), 1.0 / seeds());
    for (const StudyRun& run : study.runs) {
      const StudyPoint& point = study.points[run.point];
      record(model, point.settings, {run.result, run.results},
             fmt::format("{} --seed {}", setting_text(study, point), seed));
    }
    if (!study.complete) throw PresetInterrupted();
    if (done == 0) {
      all = study;
    } else {
      all.runs.insert(all.runs.end(), study.runs.begin(), study.runs.end());
    }
  }
  summarise(all);
  current_.commands.push_back(fmt::format("weft {} phold {} --seed {}", is_predicted ? "predict" : "study",
                                          options, joined(seed_texts, ",")));
  return all;
}

StudyResults PresetRunner::execute_sweep(const SweepRequest& sweep, double share_before, double share) {
  const auto on_progress = [&](const SweepProgress& progress) {
    show_progress(share_before +
                  share * static_cast<double>(progress.finished) / static_cast<double>(progress.total));
  };
  return run_sweep(describe_phold(), sweep,
                   {.on_progress = on_progress,
                    .on_note = [this](const std::string& note) { warn(note); },
                    .is_interrupted = request_.is_interrupted});
}

void PresetRunner::warn(const std::string& warning) {
  if (std::ranges::count(warnings_, warning) != 0) return;
  warnings_.push_back(warning);
  if (request_.on_warning) request_.on_warning(warning);
}

Result PresetRunner::run(const ModelDescription& model, const std::string& options,
                         const RunParameters& parameters) {
  const Settings settings = settings_from(model, options);
  return execute(model, *model.load(settings)(settings), options, parameters);
}

Result PresetRunner::execute(const ModelDescription& model, AnySimulation& simulation,
                             const std::string& options, const RunParameters& parameters) {
  if (is_interrupted()) throw PresetInterrupted();
  show_progress(0);
  simulation.on_progress([&](const Progress& /*progress*/) {
    if (is_interrupted()) simulation.interrupt();
  });
  const Outcome outcome = simulation.execute();
  if (outcome.result.reason == StopReason::interrupted && is_interrupted()) throw PresetInterrupted();
  record(model, simulation.settings(), outcome, options, parameters);
  return outcome.result;
}

unsigned PresetRunner::scaled(unsigned size, unsigned least) const {
  return std::max(least, static_cast<unsigned>(size * request_.scale));
}

void PresetRunner::show_progress(double share_of_experiment) {
  share_done_ = std::max(share_done_, start_share_ + share_of_experiment * share_of_each_);
  if (request_.on_progress) request_.on_progress(share_done_, current_.title);
}

void PresetRunner::record(const ModelDescription& model, const Settings& settings, const Outcome& outcome,
                          const std::string& options, const RunParameters& parameters) {
  std::string setting;
  for (const auto& [key, value] : parameters) setting += fmt::format("{} {}, ", key, to_text(value));
  const std::optional<VirtualMachine>& machine = settings.config.virtual_machine;
  current_.predicted |= machine.has_value();
  Fields fields{{"experiment", current_.title},
                {"setting", setting + options},
                {"predicted", machine.has_value()},
                {"threads", std::uint64_t{settings.config.threads}}};
  std::ranges::move(report(model, settings, outcome), std::back_inserter(fields));
  List blocks;
  for (const WorkerResult& worker : outcome.result.workers) blocks.emplace_back(block_fields(worker.blocks));
  fields.push_back({"blocks", std::move(blocks)});
  fields.push_back({"costs_ns", machine ? cost_fields(machine->costs) : Fields{}});
  fields.push_back({"parameters", parameters});
  records_.push_back(std::move(fields));
}

}  // namespace weft::detail
