// The notes in the checkpoints of a `Session`. They extend the notes of `weft run`, so Python and the command
// line can read each other's checkpoints. docs/checkpoint-format.md lists them.
#pragma once

#include <cstdint>

#include "../../checkpoint/contents.hpp"
#include "given_options.hpp"

namespace weft::detail {

/// The part of a session's state that is not in its simulation.
struct SessionState {
  Time results_until = 0;
  bool is_warmed_up = false;
};

/// The notes that stay the same for a session's whole life. `settings` are the resolved ones.
Notes notes_of_new_session(const ModelDescription& model, const Settings& settings, const GivenOptions& given);

Notes notes_with_state(Notes notes, std::uint64_t seed, const SessionState& state);

SessionState saved_state(const OpenCheckpoint& checkpoint);

/// The seed with which the saved simulation was built, before any reseeding. `prepare` may depend on it.
std::uint64_t first_seed_of(const OpenCheckpoint& checkpoint);

/// Adds the saved values of the options that affect the result, unless `given` has them. Throws
/// `CheckpointError` if the checkpoint is of another model, or if it needs an input that it does not name.
void add_saved_options(GivenOptions& given, const ModelDescription& model, const OpenCheckpoint& checkpoint);

/// Throws `CheckpointError` if a session with these `notes` would not continue the saved run.
void refuse_other_session(const ModelDescription& model, Settings settings, const Notes& notes,
                          const OpenCheckpoint& checkpoint);

}  // namespace weft::detail
