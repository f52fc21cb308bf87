// Carries out the runs of a preset, on real threads where the machine has the cores, and keeps a record of
// each.
#pragma once

#include <exception>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "../../study/sweep.hpp"
#include "experiment.hpp"
#include "presets.hpp"

namespace weft::detail {

struct PresetInterrupted : std::exception {};

/// An experiment that has been finished.
struct Chapter {
  std::string title;
  bool predicted = false;
  Evidence evidence{};
  std::vector<std::string> commands{};  ///< Those that repeat its sweeps.
  std::set<std::vector<TableRow>> costs{};
};

class Laboratory {
 public:
  Laboratory(const PresetRequest& request, MachineFacts machine);

  /// It is number `index` of `count`, for the progress. Throws `PresetInterrupted`.
  Chapter perform(const Experiment& experiment, std::size_t index, std::size_t count);

  /// Sweeps PHOLD over options as they are typed: "--lps 256 --threads 2,4". The sweep is predicted if its
  /// workers and `spare_cores` would need more cores than there are.
  StudyResults sweep(const std::string& options, unsigned spare_cores = 0);

  /// The same, always predicted, for options that give the costs.
  StudyResults predict(const std::string& options);

  /// One run, on the virtual machine that `settings` has.
  Result run(const ModelDescription& model, const Settings& settings, const std::string& setting);

  /// `size` times the request's scale, and at least `least`.
  [[nodiscard]] unsigned scaled(unsigned size, unsigned least) const;
  [[nodiscard]] const MachineFacts& machine() const { return machine_; }
  /// What `weft run --json` would print for each run so far, after its experiment and setting.
  [[nodiscard]] const std::vector<Fields>& records() const { return records_; }

 private:
  [[nodiscard]] bool is_interrupted() const { return request_.is_interrupted && request_.is_interrupted(); }
  StudyResults carry_out(const SweepRequest& sweep, const std::string& options);
  void show_progress(double share_of_experiment);
  void record(const ModelDescription& model, const Settings& settings, const Outcome& outcome,
              const std::string& setting);

  const PresetRequest& request_;
  MachineFacts machine_;
  Chapter chapter_;
  double start_share_ = 0;
  double share_of_each_ = 1;
  double share_done_ = 0;
  std::vector<Fields> records_;
  std::optional<Costs> machine_costs_;
  std::map<std::string, Costs> calibrated_;  // By the options that the cost of an event depends on.
};

}  // namespace weft::detail
