#include "laboratory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "../../catalog/built_in/models.hpp"
#include "../../catalog/run_report.hpp"
#include "../../study/costs.hpp"
#include "../tables.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

std::vector<std::string> texts_for(const std::vector<Axis>& axes, const std::string& option) {
  const auto axis = std::ranges::find(axes, option, &Axis::option);
  return axis == axes.end() ? std::vector<std::string>{""} : axis->texts;
}

// Empty if the cost of an event varies within the sweep.
std::string event_cost_key(const std::vector<Axis>& axes) {
  std::string key;
  for (const char* option : {"lps", "work"}) {
    const std::vector<std::string> texts = texts_for(axes, option);
    if (texts.size() > 1) return "";
    key += texts.front() + " ";
  }
  return key;
}

}  // namespace

Laboratory::Laboratory(const PresetRequest& request, MachineFacts machine)
    : request_(request), machine_(std::move(machine)), machine_costs_(request.machine_costs) {}

Chapter Laboratory::perform(const Experiment& experiment, std::size_t index, std::size_t count) {
  chapter_ = {experiment.title};
  share_of_each_ = 1 / static_cast<double>(count);
  start_share_ = static_cast<double>(index) * share_of_each_;
  chapter_.evidence = experiment.perform(*this);
  return chapter_;
}

// Sweeps share what they can of a calibration, so that its noise does not pass for a difference between them.
StudyResults Laboratory::sweep(const std::string& options, unsigned spare_cores) {
  SweepRequest sweep{.axes = axes_in(options), .repeat = scaled(3, 1)};
  sweep.predicted = std::ranges::any_of(texts_for(sweep.axes, "threads"), [&](const std::string& threads) {
    return std::stoul(threads) + spare_cores > machine_.usable_cores;
  });
  const std::string key = event_cost_key(sweep.axes);
  if (sweep.predicted && machine_costs_) {
    const bool is_known = calibrated_.contains(key);
    const Costs& costs = is_known ? calibrated_.at(key) : *machine_costs_;
    for (const CostRow& row : cost_rows) {
      if (is_known || !row.belongs_to_model()) sweep.axes.push_back({row.option, {to_text(costs.*row.member)}});
    }
  }
  if (!sweep.predicted) {  // The papers' LPs stay where they are.
    sweep.axes.push_back({"placement", {"block"}});
    return carry_out(sweep, options + " --placement block");
  }
  StudyResults study = carry_out(sweep, options);
  machine_costs_ = study.points.front().settings.config.virtual_machine->costs;
  if (!key.empty()) calibrated_.emplace(key, *machine_costs_);
  return study;
}

StudyResults Laboratory::predict(const std::string& options) {
  return carry_out({.axes = axes_in(options), .predicted = true}, options);
}

StudyResults Laboratory::carry_out(const SweepRequest& sweep, const std::string& options) {
  const ModelDescription model = describe_phold();
  const auto on_progress = [this](const SweepProgress& progress) {
    show_progress(static_cast<double>(progress.finished) / static_cast<double>(progress.total));
  };
  StudyResults study =
      run_sweep(model, sweep, {.on_progress = on_progress, .is_interrupted = request_.is_interrupted});
  for (const StudyRun& run : study.runs) {
    const StudyPoint& point = study.points[run.point];
    record(model, point.settings, {run.result, run.results}, setting_text(study, point));
  }
  if (!study.complete) throw PresetInterrupted();
  chapter_.commands.push_back(fmt::format("weft {} phold {}", study.predicted ? "predict" : "study", options));
  if (study.predicted) chapter_.costs.insert(costs_table(study));
  return study;
}

Result Laboratory::run(const ModelDescription& model, const Settings& settings, const std::string& setting) {
  if (is_interrupted()) throw PresetInterrupted();
  show_progress(0);
  const std::unique_ptr<AnySimulation> simulation = model.load(settings)(settings);
  simulation->on_progress([&](const Progress& /*progress*/) {
    if (is_interrupted()) simulation->interrupt();
  });
  const Outcome outcome = simulation->execute();
  if (outcome.result.reason == StopReason::interrupted) throw PresetInterrupted();
  record(model, simulation->settings(), outcome, setting);
  return outcome.result;
}

unsigned Laboratory::scaled(unsigned size, unsigned least) const {
  return std::max(least, static_cast<unsigned>(size * request_.scale));
}

void Laboratory::show_progress(double share_of_experiment) {
  share_done_ = std::max(share_done_, start_share_ + share_of_experiment * share_of_each_);
  if (request_.on_progress) request_.on_progress(share_done_, chapter_.title);
}

void Laboratory::record(const ModelDescription& model, const Settings& settings, const Outcome& outcome,
                        const std::string& setting) {
  const std::optional<VirtualMachine>& machine = settings.config.virtual_machine;
  chapter_.predicted |= machine.has_value();
  Fields fields{{"experiment", chapter_.title},
                {"setting", setting},
                {"predicted", machine.has_value()},
                {"threads", std::uint64_t{settings.config.threads}}};
  std::ranges::move(report(model, settings, outcome), std::back_inserter(fields));
  List blocks;
  for (const WorkerResult& worker : outcome.result.workers) blocks.emplace_back(block_fields(worker.blocks));
  fields.push_back({"blocks", std::move(blocks)});
  fields.push_back({"costs_ns", machine ? cost_fields(machine->costs) : Fields{}});
  records_.push_back(std::move(fields));
}

}  // namespace weft::detail
