#include "session.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>
#include <system_error>
#include <utility>

#include <weft/api/errors.hpp>
#include "../../catalog/run_report.hpp"
#include "../../catalog/standstill_alarm.hpp"
#include "../../cli/commands/distinct_files.hpp"
#include "../../cli/commands/run_files.hpp"
#include "commands.hpp"
#include "session_notes.hpp"
#include "sigint_forwarder.hpp"

namespace weft::detail {
namespace {

// Taking the GIL can stall a run for 5 ms, if another Python thread is busy.
constexpr double seconds_between_polls = 0.1;

// A run that is shorter than this would be noticeably slowed by the system calls of a `SigintForwarder`.
constexpr double seconds_of_a_step = 1e-3;

}  // namespace

// Marks the session as busy for the duration of one call that uses the simulation.
class Session::Busy {
 public:
  enum class Purpose : std::uint8_t {
    read,     ///< The call reads the states, and keeps the GIL.
    change,   ///< It changes them, and keeps the GIL.
    advance,  ///< It may change them, and releases the GIL itself.
  };

  Busy(Session& session, Purpose purpose) : Busy(session) {
    if (purpose != Purpose::advance || session.attached_result_ != nullptr) session.initialise();
    // That may have released the GIL, and another thread may have destroyed the result meanwhile.
    if (purpose != Purpose::read && session.attached_result_ != nullptr) session.attached_result_->detach();
  }
  Busy(const Busy&) = delete;
  Busy& operator=(const Busy&) = delete;
  ~Busy() {
    session_.is_busy_ = false;
    session_.run_ = nullptr;
  }

 private:
  explicit Busy(Session& session) : session_(session) {
    session.require_idle();
    session.is_busy_ = true;
  }

  Session& session_;
};

struct Session::RunInProgress {
  Time end;
  const ProgressListener& listener;
  StandstillAlarm alarm{};
  std::exception_ptr raised{};  // An exception from Python, for which the run has been interrupted.
};

Session::Session(const Interpreter& interpreter, SharedModel model, std::unique_ptr<AnySimulation> simulation)
    : interpreter_(interpreter),
      model_(std::move(model)),
      simulation_(std::move(simulation)),
      resumable_(*simulation_->resumable()) {
  resumable_.on_progress_every(seconds_between_polls, [this](const Progress& now) { poll_python(now); });
}

Session::~Session() {
  if (attached_result_ != nullptr) detach_result();
}

// If the work that an interrupt has left fails, the result keeps the error.
void Session::detach_result() noexcept {
  try {
    const Busy busy(*this, Busy::Purpose::change);
  } catch (...) {
    if (attached_result_ != nullptr) attached_result_->detach(std::current_exception());
  }
}

std::unique_ptr<Session> Session::build(const Interpreter& interpreter, SharedModel model,
                                        const GivenOptions& given) {
  const Settings settings = settings_from(*model, given);
  if (settings.replications)
    throw ConfigError("--replications: a Simulation is one run; use experiment() to run several");
  refuse_shared_outputs(*model, settings, false);
  std::unique_ptr<Session> session;
  interpreter.without_gil([&] {
    session.reset(new Session(interpreter, model, model->load(settings)(settings)));
    session->settings_ = std::make_shared<const Settings>(session->simulation_->settings());
    session->notes_ = std::make_shared<const Notes>(notes_of_new_session(*model, *session->settings_, given));
  });
  for (const std::string& warning : session->settings_->warnings) interpreter.note("warning: " + warning);
  return session;
}

std::unique_ptr<Session> Session::create(const Interpreter& interpreter, SharedModel model,
                                         const GivenOptions& given) {
  std::unique_ptr<Session> session = build(interpreter, std::move(model), given);
  interpreter.without_gil([&] { session->open_outputs(given); });
  return session;
}

std::unique_ptr<Session> Session::load(const Interpreter& interpreter, SharedModel model, GivenOptions given,
                                       const std::string& source, bool is_file) {
  std::istringstream bytes(is_file ? "" : source);
  OpenCheckpoint checkpoint = is_file ? OpenCheckpoint(std::filesystem::path(source)) : OpenCheckpoint(bytes);
  add_saved_options(given, *model, checkpoint);
  std::unique_ptr<Session> session = build(interpreter, std::move(model), given);
  if (is_file) {
    refuse_to_replace("--records", session->settings_->records, "the checkpoint", source);
    refuse_to_replace("--trace", session->settings_->trace, "the checkpoint", source);
  }
  interpreter.without_gil([&] {
    session->restore(checkpoint);
    session->open_outputs(given);
  });
  return session;
}

void Session::restore(OpenCheckpoint& checkpoint) {
  if (settings_->config.seed == first_seed_of(checkpoint)) resumable_.adopt_seed(checkpoint.seed());
  settings_ = std::make_shared<const Settings>(simulation_->settings());
  refuse_other_session(*model_, *settings_, notes_to_save(), checkpoint);
  checkpoint.load_into(*resumable_.codec(),
                       {.on_lookahead = checkpoint.notes().empty(), .on_links = !model_->has_neutral_links});
  const SessionState state = saved_state(checkpoint);
  results_until_ = state.results_until;
  if (!state.is_warmed_up) resumable_.require_warmup();
  is_initialised_ = true;
}

// Neither file is emptied until both are open.
void Session::open_outputs(const GivenOptions& given) {
  if (given.collects_records) collect_records();
  if (given.has("records")) records_file_.emplace(settings_->records);
  if (!settings_->trace.empty()) trace_file_.emplace(settings_->trace);
  if (records_file_) simulation_->write_records_to(records_file_->begin());
  if (trace_file_) simulation_->write_trace_to(trace_file_->begin());
  flush_outputs();
}

void Session::collect_records() { simulation_->write_records_to(records_.emplace()); }

void Session::flush_outputs() {
  if (records_) records_->drop_incomplete_row();
  if (records_file_) records_file_->flush();
  if (trace_file_) trace_file_->flush();
}

void Session::require_idle() const {
  if (is_busy_)
    throw std::logic_error("the simulation is busy with another call; only interrupt() may overlap");
}

// `init` and the work that an interrupt has left can take long. So this does them without the GIL, before a
// call that has to keep the GIL.
void Session::initialise() {
  if (is_initialised_) return;
  interpreter_.without_gil([&] { resumable_.next_time(); });
  is_initialised_ = true;
}

std::unique_ptr<RunResult> Session::run(const ProgressListener& listener) {
  return run_to(settings_->end.value_or(never), false, listener);
}

std::unique_ptr<RunResult> Session::run_to(Time end, bool includes_end, const ProgressListener& listener) {
  const Busy busy(*this, Busy::Purpose::advance);
  RunInProgress run{end, listener};
  run_ = &run;
  Result result;
  try {
    result = run_until_not_signalled(end, includes_end);
  } catch (...) {
    flush_outputs();
    throw;
  }
  flush_outputs();
  const bool is_interrupted = result.reason == StopReason::interrupted;
  const double seconds = result.wall_seconds - std::exchange(wall_seconds_, result.wall_seconds);
  is_stepping_ = seconds < seconds_of_a_step && !is_interrupted;
  return std::make_unique<RunResult>(*this, std::move(result), end);
}

// A signal interrupts the run so that Python can handle it. Unless the handler raises, the run then continues.
Result Session::run_until_not_signalled(Time end, bool includes_end) {
  std::optional<SigintForwarder> forwarder;
  if (!std::exchange(is_stepping_, false)) forwarder.emplace(*simulation_);
  Result result;
  const auto advance = [&] {
    result = includes_end ? resumable_.advance_through(end) : resumable_.advance_to(end);
  };
  bool is_signalled = false;
  do {
    interpreter_.check_signals();
    is_initialised_ = true;  // Even if a handler fails, since the states can still be read.
    interpreter_.without_gil(std::ref(advance));
    is_initialised_ = result.reason != StopReason::interrupted;
    may_have_lagging_lps_ = may_have_lagging_lps_ || !is_initialised_;
    const bool idles_until_end = result.reason == StopReason::drained && std::isfinite(end);
    results_until_ = std::max({results_until_, result.foremost_time, idles_until_end ? end : 0});
    is_signalled = result.reason == StopReason::interrupted && !is_interrupt_requested_.exchange(false);
    if (run_->raised) std::rethrow_exception(run_->raised);
  } while (is_signalled);
  return result;
}

// An exception from Python becomes an interrupt, because only that bounds the time until the run returns.
void Session::poll_python(const Progress& progress) {
  if (run_ == nullptr || run_->raised) return;
  const std::optional<std::string> warning = run_->alarm.warning_for(progress);
  if (!warning && !run_->listener && !is_main_thread()) return;
  interpreter_.with_gil([&] {
    try {
      interpreter_.check_signals();
      if (warning) interpreter_.note(*warning);
      if (run_->listener) run_->listener(progress_fields(progress, run_->end));
    } catch (...) {
      run_->raised = std::current_exception();
      simulation_->interrupt();
    }
  });
}

void Session::interrupt() {
  is_interrupt_requested_ = true;
  simulation_->interrupt();
}

Time Session::now() const {
  require_idle();
  return resumable_.now();
}

std::optional<Time> Session::next_time() {
  const Busy busy(*this, Busy::Purpose::read);
  return resumable_.next_time();
}

Fields Session::results() {
  const Busy busy(*this, Busy::Purpose::read);
  Result idle;
  idle.reason = StopReason::drained;
  return resumable_.outcome_at(std::move(idle), std::max(results_until_, resumable_.now())).results;
}

Fields Session::config() const { return option_fields(all_options(*model_), *settings_); }

std::vector<RecordColumn> Session::records(bool clears) {
  require_idle();
  if (!records_) throw ConfigError("this simulation keeps no records; create it with records=True");
  return records_->columns(clears);
}

void Session::reseed(std::uint64_t seed) {
  const Busy busy(*this, Busy::Purpose::advance);
  interpreter_.without_gil([&] { resumable_.reseed(seed); });
  flush_outputs();
  settings_ = std::make_shared<const Settings>(simulation_->settings());
}

// Like saving, cloning finishes any work that an interrupt has left, and so counts as a change to the session.
std::unique_ptr<Session> Session::clone() {
  if (model_->clone == nullptr)
    throw ConfigError("this model cannot be cloned, since it or its State cannot be copied");
  const Busy busy(*this, Busy::Purpose::advance);
  std::unique_ptr<Session> copy;
  interpreter_.without_gil([&] { copy.reset(new Session(interpreter_, model_, model_->clone(*simulation_))); });
  flush_outputs();
  copy->settings_ = settings_;
  copy->notes_ = notes_;
  copy->is_initialised_ = true;
  copy->is_stepping_ = is_stepping_;
  copy->results_until_ = results_until_;
  if (records_) copy->collect_records();
  return copy;
}

Notes Session::notes_to_save() const {
  return notes_with_state(*notes_, settings_->config.seed, {results_until_, resumable_.is_warmed_up()});
}

void Session::save(const std::string& file) {
  refuse_to_replace("the checkpoint", file, "the records in", settings_->records);
  refuse_to_replace("the checkpoint", file, "the trace in", settings_->trace);
  const Busy busy(*this, Busy::Purpose::advance);
  interpreter_.without_gil(
      [&] { save_checkpoint(*resumable_.codec(), file, [&] { return notes_to_save(); }); });
  flush_outputs();
}

std::string Session::save_to_bytes() {
  const Busy busy(*this, Busy::Purpose::advance);
  std::ostringstream out;
  interpreter_.without_gil([&] { save_checkpoint(*resumable_.codec(), out, [&] { return notes_to_save(); }); });
  flush_outputs();
  return std::move(out).str();
}

void Session::read(const std::function<void(AnySimulation&)>& use) {
  const Busy busy(*this, Busy::Purpose::read);
  use(*simulation_);
}

void Session::change(const std::function<void(AnySimulation&)>& use) {
  const Busy busy(*this, Busy::Purpose::change);
  use(*simulation_);
}

void Session::modify(const std::function<void(AnySimulation&)>& use) {
  const Busy busy(*this, Busy::Purpose::change);
  if (std::exchange(may_have_lagging_lps_, false)) {
    interpreter_.without_gil([&] { resumable_.prepare_to_modify(); });
    flush_outputs();
  }
  use(*simulation_);
}

std::string model_of_checkpoint(const std::string& file) {
  const OpenCheckpoint checkpoint{std::filesystem::path(file)};
  return checkpoint.notes().contains("model") ? checkpoint.notes().at("model") : "";
}

}  // namespace weft::detail
