// One simulation of a type-erased model, as Python drives it.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "csv_output.hpp"
#include "given_options.hpp"
#include "interpreter.hpp"
#include "record_table.hpp"
#include "run_result.hpp"

namespace weft::detail {

class OpenCheckpoint;

/// Every call needs the GIL, which guards the members. Long work releases the GIL, so another Python thread may
/// call meanwhile. Every function but `interrupt` then throws `std::logic_error`.
class Session {
 public:
  using SharedModel = std::shared_ptr<const ModelDescription>;
  using CheckpointNotes = std::map<std::string, std::string>;

  static std::unique_ptr<Session> create(const Interpreter& interpreter, SharedModel model,
                                         const GivenOptions& given);
  /// `source` is the name of a file, or else the bytes of a checkpoint. An option that affects the result and
  /// is not given has the value that it had when the checkpoint was saved.
  static std::unique_ptr<Session> load(const Interpreter& interpreter, SharedModel model, GivenOptions given,
                                       const std::string& source, bool is_file);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  std::unique_ptr<RunResult> run(const ProgressListener& listener);
  std::unique_ptr<RunResult> run_to(Time end, bool includes_end, const ProgressListener& listener);
  void interrupt();

  [[nodiscard]] Time now() const;
  std::optional<Time> next_time();
  Fields results();
  [[nodiscard]] Fields config() const;
  std::vector<RecordColumn> records(bool clears);

  void reseed(std::uint64_t seed);
  std::unique_ptr<Session> clone();
  void save(const std::string& file);
  std::string save_to_bytes();

  /// For the calls that depend on the model's types. `use` is called with the GIL held.
  void read(const std::function<void(AnySimulation&)>& use);
  void change(const std::function<void(AnySimulation&)>& use);
  /// Like `change`, but first lets the LPs catch up that an interrupt has left behind, as changing a state
  /// must.
  void modify(const std::function<void(AnySimulation&)>& use);

 private:
  friend class RunResult;
  class Busy;

  Session(const Interpreter& interpreter, SharedModel model, std::unique_ptr<AnySimulation> simulation);

  static std::unique_ptr<Session> build(const Interpreter& interpreter, SharedModel model,
                                        const GivenOptions& given);
  void restore(OpenCheckpoint& checkpoint);
  void open_outputs(const GivenOptions& given);
  void collect_records();
  void flush_outputs();
  void require_idle() const;
  void initialise();
  void detach_result() noexcept;
  Result run_until_not_signalled(Time end, bool includes_end);
  void poll_python(const Progress& progress);
  [[nodiscard]] CheckpointNotes notes_to_save() const;

  const Interpreter& interpreter_;
  SharedModel model_;
  std::optional<RecordTable> records_;
  std::optional<CsvOutput> records_file_;
  std::optional<CsvOutput> trace_file_;
  std::unique_ptr<AnySimulation> simulation_;
  Resumable& resumable_;
  std::shared_ptr<const Settings> settings_;      // A copy of the settings, shared with the results.
  std::shared_ptr<const CheckpointNotes> notes_;  // The options, and digests of the input as it was read.

  bool is_busy_ = false;
  bool is_initialised_ = false;        // `init` has been called, and no interrupt has left work unfinished.
  bool may_have_lagging_lps_ = false;  // A run has been interrupted since the last `modify`.
  bool is_stepping_ = false;           // The latest run was short, and was not interrupted.
  double wall_seconds_ = 0;            // Of all runs so far.
  Time results_until_ = 0;             // The end of the period that time averages cover.
  RunResult* attached_result_ = nullptr;
  std::atomic<bool> is_interrupt_requested_{false};

  struct RunInProgress;
  RunInProgress* run_ = nullptr;
};

/// The name of the model of a checkpoint file. Empty if `weft::save` wrote it.
std::string model_of_checkpoint(const std::string& file);

}  // namespace weft::detail
