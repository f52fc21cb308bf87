// A type-erased model: everything that a command line or a study needs to know about it.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <weft/api/replications.hpp>
#include <weft/api/result.hpp>
#include "../formats/json/value.hpp"
#include "../formats/output/csv_writer.hpp"
#include "options/option.hpp"

namespace weft::detail {

struct ReplicationOutcome {
  std::uint64_t seed = 0;
  unsigned worker = 0;  ///< The thread that ran it.
  Result result;
  Fields results;
};

struct ReplicationReport {
  std::size_t finished = 0;  ///< The runs that were not interrupted. Only they count in the estimates.
  std::vector<ReplicationOutcome> runs;  ///< The runs that were started.
  std::map<std::string, Estimate> estimates;
};

struct Outcome {
  Result result;
  Fields results;  ///< The model's own.
  std::optional<ReplicationReport> replications{};
  std::map<LpId, std::string> lp_names{};  ///< Of the LPs in `Result::rollback_sources`.

  /// Empty if it has none.
  [[nodiscard]] std::string name_of(LpId lp) const { return lp_names.contains(lp) ? lp_names.at(lp) : ""; }
};

class ModelNames;
struct Inspection;

/// The value of `Outcome::lp_names`.
std::map<LpId, std::string> lp_names_in(const Result& result, const ModelNames& names);

class Codec;

/// A simulation that can be saved, and run in several stages.
class Resumable {
 public:
  virtual ~Resumable() = default;
  /// Throws `ConfigError` if the model has a type that cannot be saved.
  virtual std::unique_ptr<Codec> codec() = 0;
  /// Runs until the end time in its settings, or until an interrupt.
  virtual Result advance() = 0;
  /// The same until `end`. Both reset the model's statistics when they pass the end of the warm-up.
  virtual Result advance_to(Time end) = 0;
  /// Like `advance_to`, but it also handles the events at exactly `end`.
  virtual Result advance_through(Time end) = 0;
  [[nodiscard]] virtual Time now() const = 0;
  virtual std::optional<Time> next_time() = 0;
  /// Like `AnySimulation::on_progress`, with an interval of the caller's choice.
  virtual void on_progress_every(double seconds, std::function<void(const Progress&)> callback) = 0;
  /// Whether a run has found that the warm-up is over, so that the statistics need not be reset again.
  [[nodiscard]] virtual bool is_warmed_up() const = 0;
  /// After loading: the statistics are also to be reset if the warm-up ends at the checkpoint's own time.
  virtual void require_warmup() = 0;
  /// The result so far. It handles no event.
  virtual Result rest() = 0;
  /// Before loading: replaces the seed of the settings with that of the checkpoint.
  virtual void adopt_seed(std::uint64_t seed) = 0;
  /// After loading: `Simulation::reseed`.
  virtual void reseed(std::uint64_t seed) = 0;
  /// Brings all LPs to the same time after an interrupt, which `Simulation::modify` would otherwise do first.
  virtual void prepare_to_modify() = 0;
  virtual Outcome conclude(Result result) = 0;
  /// The same for the `result` of `advance_to(end)`. The simulation can go on afterwards.
  virtual Outcome outcome_at(Result result, Time end) = 0;
};

/// One simulation of some model, built and ready to run once.
class AnySimulation {
 public:
  AnySimulation() = default;
  AnySimulation(const AnySimulation&) = delete;
  AnySimulation(AnySimulation&&) = delete;
  AnySimulation& operator=(const AnySimulation&) = delete;
  AnySimulation& operator=(AnySimulation&&) = delete;
  virtual ~AnySimulation() = default;

  /// The resolved settings. None is left to a default or to the machine, so they repeat this run.
  [[nodiscard]] virtual const Settings& settings() const = 0;
  virtual void on_progress(std::function<void(const Progress&)> callback) = 0;
  /// Writes the header now, and a row for each record as it commits. For when `Settings::records` is set.
  virtual void write_records_to(RowWriter& rows) = 0;
  /// Likewise for each event.
  virtual void write_trace_to(CsvWriter& csv) = 0;
  virtual Outcome execute() = 0;
  /// From any thread or a signal handler.
  virtual void interrupt() = 0;
  /// The interface to use instead of `execute`. Null for replications.
  virtual Resumable* resumable() { return nullptr; }
  /// For measuring the run. Null for replications.
  [[nodiscard]] virtual const Inspection* inspection() const { return nullptr; }
};

/// Builds runs from input that is already loaded. That is cheap, and throws `ConfigError` for settings that
/// conflict, so a whole sweep can be checked before any of it runs. Replications call it concurrently.
using SimulationFactory = std::function<std::unique_ptr<AnySimulation>(Settings)>;

struct ModelDescription {
  std::string name;
  std::string help;
  std::vector<std::string> examples{};  ///< The arguments that follow the model's name.
  std::vector<Option> options{};        ///< The model's own.
  /// The option, if any, that names a file without which the model cannot run. A positional argument sets it
  /// too.
  std::string input{};
  Settings defaults{};
  /// Reads the files that the settings name. The factory then takes any settings that name the same files.
  std::function<SimulationFactory(const Settings&)> load{};
  /// The options of `result_options_of` that do not affect this model's result, and so may change when a run is
  /// resumed.
  std::vector<std::string> neutral_options{};
  bool has_warmup = false;  ///< Whether `offer_warmup` has added its option.
  /// True if `Config::links` cannot affect this model's result. The links may then change when a run is
  /// resumed.
  bool has_neutral_links = false;
  /// Copies a simulation that the factory has built. Null if the model does not support cloning. It is not a
  /// virtual function, because one would be compiled for every model, and copying a `State` can fail to compile
  /// even though the type is reported as copyable.
  std::unique_ptr<AnySimulation> (*clone)(const AnySimulation&) = nullptr;
};

/// Adds the option `--warmup`, which sets `Settings::warmup`, unless the model has its own of that name.
void offer_warmup(ModelDescription& model);

/// Throws `ConfigError` if the run would end before its warm-up is over.
void check_warmup(const Settings& settings);

/// For the resolved settings of a model that forbids speculation. Adds a warning if they ask for Time Warp by
/// name.
void note_lack_of_speculation(Settings& settings);

/// `options`, but for any that the model has one of its own in place of.
std::vector<Option> left_free_by(const ModelDescription& model, std::vector<Option> options);

/// The engine's options, without those that the model replaces.
std::vector<Option> engine_options_of(const ModelDescription& model);

/// The model's own options, followed by `engine_options_of`.
std::vector<Option> all_options(const ModelDescription& model);

/// The options that may affect which events are committed.
std::vector<Option> result_options_of(const ModelDescription& model);

}  // namespace weft::detail
