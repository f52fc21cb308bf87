#include "run_checkpoints.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "../../checkpoint/bytes/durable_file.hpp"
#include "../terminal/console.hpp"
#include "distinct_files.hpp"
#include "run_fingerprint.hpp"
#include "run_ranks.hpp"

namespace weft::detail {
namespace {

constexpr const char* has_stopped = "stopped";
constexpr const char* reseeded_from = "reseeded from";

// This lets the same command both start a run and resume it, whenever it was killed.
bool starts_from_scratch(const Settings& settings) {
  std::error_code error;
  return !settings.reseed && are_one_file(settings.resume, settings.checkpoint) &&
         !std::filesystem::exists(settings.resume, error) && !error;
}

}  // namespace

void refuse_checkpoint_conflicts(const ModelDescription& model, const Settings& settings) {
  if (settings.checkpoint_every && settings.checkpoint.empty())
    throw ConfigError("--checkpoint-every needs --checkpoint FILE to save to");
  if (settings.reseed && settings.resume.empty())
    throw ConfigError("--reseed needs --resume FILE; to set the seed of a new run, use --seed");
  if (!RunCheckpoints::are_wanted(settings)) return;
  const std::vector<Option> options = all_options(model);
  for (const auto& [name, file] : {std::pair("checkpoint", settings.checkpoint), {"resume", settings.resume}}) {
    if (file.empty()) continue;
    if (settings.replications)
      throw ConfigError(
          fmt::format("--{} cannot be combined with --replications: a checkpoint holds only one run", name));
    if (is_standard_output(file))
      throw ConfigError(fmt::format("--{} needs a file of its own, not {}", name, file));
    for (const Option& other : options) {
      if (names_a_file(other) && are_one_file(file, to_text(other.print(settings))))
        throw ConfigError(
            fmt::format("--{} and --{} are one file, {}: give each its own", name, other.name, file));
    }
  }
}

RunCheckpoints::RunCheckpoints(const Program& program, const ModelDescription& model, AnySimulation& run)
    : program_(program),
      run_(run),
      settings_(run.settings()),
      resumable_(*run.resumable()),
      codec_(resumable_.codec()),
      fingerprint_(run_fingerprint(model, settings_)) {
  for (const std::string& option : unchecked_inputs(fingerprint_))
    complain(program.name,
             fmt::format("warning: {} is not a regular file, so a change in it would go unnoticed", option));
  try {
    if (!settings_.checkpoint.empty() && program.is_first_rank()) {
      std::error_code ignored;
      if (!std::filesystem::is_fifo(settings_.checkpoint, ignored))
        const DurableFile trial(settings_.checkpoint);
    }
    if (!settings_.resume.empty()) resume(model);
  } catch (const CheckpointError& error) {
    throw ConfigError(error.what());
  }
}

void RunCheckpoints::resume(const ModelDescription& model) {
  if (as_first_rank_finds(settings_, [&] { return starts_from_scratch(settings_); }))
    return complain(program_.name, fmt::format("there is no checkpoint {} yet, so the run begins at time 0",
                                               settings_.resume));
  OpenCheckpoint checkpoint{std::filesystem::path(settings_.resume), settings_.ranks.get()};
  resumed_ = checkpoint.notes();
  // A command that is repeated after a crash finds its own checkpoint, and must not restart the streams again.
  const bool is_reseeded = settings_.reseed == checkpoint.seed() && resumed_.contains(reseeded_from) &&
                           resumed_.at(reseeded_from) == std::to_string(settings_.config.seed);
  if (is_reseeded) {
    note_reseeding();
    resumable_.adopt_seed(checkpoint.seed());
  }
  refuse_other_run(model, settings_, fingerprint_, checkpoint);
  checkpoint.load_into(*codec_, {.on_lookahead = resumed_.empty(), .on_links = !model.has_neutral_links});
  if (settings_.reseed && !is_reseeded) {
    note_reseeding();
    resumable_.reseed(*settings_.reseed);
  }
  warn_of_gaps(checkpoint.time());
}

// For the checkpoints that this run saves. It is called while the settings still have the old seed.
void RunCheckpoints::note_reseeding() {
  fingerprint_[reseeded_from] = std::to_string(settings_.config.seed);
  fingerprint_["--seed"] = std::to_string(*settings_.reseed);
}

void RunCheckpoints::warn_of_gaps(Time resumed_at) const {
  for (const auto& [name, file] : {std::pair("records", settings_.records), {"trace", settings_.trace}}) {
    if (!file.empty() && !RunFiles::can_take_up(resumed_, name, file))
      complain(program_.name, fmt::format("warning: --{} {} has only what follows the checkpoint, at time {}",
                                          name, file, resumed_at));
  }
}

void RunCheckpoints::watch(const Progress& progress) {
  if (!settings_.checkpoint.empty() && SaveRequests::take()) return run_.interrupt();
  // At least one event is committed between two checkpoints, however short the interval.
  if (!settings_.checkpoint_every || !program_.is_first_rank() ||
      progress.committed_events <= events_when_due_ ||
      std::chrono::duration<double>(Clock::now() - last_saved_).count() < *settings_.checkpoint_every)
    return;
  events_when_due_ = progress.committed_events;
  run_.interrupt();
}

Outcome RunCheckpoints::execute(RunFiles& files, const InterruptGuard& guard) {
  StopReason reason = StopReason::stopped;
  while (!resumed_.contains(has_stopped)) {
    last_saved_ = Clock::now();
    reason = resumable_.advance().reason;
    if (reason != StopReason::interrupted || signal_of_any_rank(settings_, guard) != 0) break;
    const bool had_failed = failure_.has_value();
    try_to_save(files, reason);
    if (failure_ && !had_failed)
      complain(program_.name,
               fmt::format("warning: {}; the run continues, and will try again", failure_->what()));
  }
  if (!settings_.checkpoint.empty()) try_to_save(files, reason);
  Result result = resumable_.rest();
  result.reason = reason;
  return resumable_.conclude(std::move(result));
}

void RunCheckpoints::try_to_save(RunFiles& files, StopReason reason) {
  failure_.reset();
  try {
    save_checkpoint(*codec_, settings_.checkpoint, [&] {
      Notes notes = fingerprint_;
      files.mark(notes);
      if (reason == StopReason::stopped) notes[has_stopped];
      return notes;
    });
  } catch (const CheckpointError& error) {
    failure_ = error;
  }
}

void RunCheckpoints::report_failure() const {
  if (failure_) throw CheckpointError(*failure_);
}

}  // namespace weft::detail
