// Executes the runs of a preset, on real threads if the machine has enough cores, and keeps a record of each
// run.
#pragma once

#include <exception>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "../../sched/timeline.hpp"
#include "../../study/sweep.hpp"
#include "experiment.hpp"
#include "presets.hpp"

namespace weft::detail {

struct PresetInterrupted : std::exception {};

/// An experiment that has been finished.
struct ExperimentResult {
  std::string title;
  bool predicted = false;
  Evidence evidence{};
  std::vector<std::string> commands{};  ///< Command lines that repeat its sweeps.
  std::set<std::vector<TableRow>> costs{};
  bool calibrated = false;  ///< Whether any of those costs were measured on this machine.
  bool disturbed = false;   ///< Whether other programs used the cores during its timed runs or the calibration.
};

/// A run's parameters that are not options of its model, such as {"buffers", 16}.
using RunParameters = Fields;

class PresetRunner {
 public:
  PresetRunner(const PresetRequest& request, MachineFacts machine);

  /// Performs experiment number `index` of `count`. The numbers are for reporting progress. Throws
  /// `PresetInterrupted`. If the experiment was disturbed, none of its claims is decided.
  ExperimentResult perform(const PresetExperiment& experiment, std::size_t index, std::size_t count);

  /// Sweeps PHOLD over options in command-line form, such as "--lps 256 --threads 2,4". Each setting is run
  /// with several seeds. If the workers and `spare_cores` need more cores than the machine has, the sweep is
  /// predicted instead, with costs that are calibrated once for the whole preset.
  StudyResults sweep(const std::string& options, unsigned spare_cores = 0);

  /// The same, always predicted.
  StudyResults predict(const std::string& options, const Costs& costs);

  /// The same without a throttle or a sequential run. Each run is stopped when its first worker reaches the end
  /// time. A worker that has finished requests GVT rounds continuously, and in a short run those would
  /// outnumber the others. `adjust`, if set, may change each run's settings.
  StudyResults predict_while_all_work(const std::string& options, const Costs& costs,
                                      const std::function<void(Settings&)>& adjust = {});

  /// One run of PHOLD on a virtual machine, with the first seed. Returns what each worker did when.
  Timeline predict_timeline(const std::string& options, const Costs& costs);

  /// Runs PHOLD with one setting, once for each seed. `configure` adds the virtual machine, and anything else
  /// that has no command-line option.
  std::vector<Result> run_seeds(const std::string& options, const RunParameters& parameters,
                                const std::function<void(Config&)>& configure);

  /// Makes one run, on the virtual machine that the model's default settings specify.
  Result run(const ModelDescription& model, const std::string& options, const RunParameters& parameters);

  /// Labels the current experiment as predicted. The functions above do so by themselves when it applies.
  void note_prediction() { current_.predicted = true; }

  /// `size` times the request's scale, and at least `least`.
  [[nodiscard]] unsigned scaled(unsigned size, unsigned least) const;
  [[nodiscard]] bool is_full() const { return request_.is_full; }
  [[nodiscard]] const MachineFacts& machine() const { return machine_; }
  /// For each run so far: its experiment, its setting, and what `weft run --json` would print.
  [[nodiscard]] const std::vector<Fields>& records() const { return records_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  [[nodiscard]] bool is_interrupted() const { return request_.is_interrupted && request_.is_interrupted(); }
  [[nodiscard]] unsigned seeds() const { return scaled(5, 2); }
  void calibrate(const std::vector<Axis>& axes);
  StudyResults sweep_seeds(const std::string& options, bool is_predicted);
  StudyResults execute_sweep(const SweepRequest& sweep, double share_before, double share);
  Result execute(const ModelDescription& model, AnySimulation& simulation, const std::string& options,
                 const RunParameters& parameters = {});
  void note_disturbance(const std::string& consequence);
  void warn(const std::string& warning);
  void show_progress(double share_of_experiment);
  void record(const ModelDescription& model, const Settings& settings, const Outcome& outcome,
              const std::string& options, const RunParameters& parameters = {});

  const PresetRequest& request_;
  MachineFacts machine_;
  ExperimentResult current_;
  double start_share_ = 0;
  double share_of_each_ = 1;
  double share_done_ = 0;
  std::vector<Fields> records_;
  std::vector<std::string> warnings_;
  std::optional<Costs> calibrated_;
  bool was_calibration_disturbed_ = false;
};

}  // namespace weft::detail
