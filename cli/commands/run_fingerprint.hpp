// What a resumed run must have in common with the one that was saved.
#pragma once

#include "../../catalog/model.hpp"
#include "../../checkpoint/contents.hpp"

namespace weft::detail {

/// The model, each option that may change the result, and a digest of each file that one of them names.
Notes run_fingerprint(const ModelDescription& model, const Settings& settings);

/// The options in `fingerprint` whose files have no digest, such as pipes.
std::vector<std::string> unchecked_inputs(const Notes& fingerprint);

/// Describes the first difference from the saved run, in words that can follow the checkpoint's name in a
/// message. Empty if there is no difference. `fingerprint` must have been made from `settings`.
std::string difference_from_saved_run(const ModelDescription& model, const Settings& settings,
                                      const Notes& fingerprint, const OpenCheckpoint& saved);

/// Throws `ConfigError` if there is such a difference.
void refuse_other_run(const ModelDescription& model, const Settings& settings, const Notes& fingerprint,
                      const OpenCheckpoint& saved);

}  // namespace weft::detail
