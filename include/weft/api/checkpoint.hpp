// Saves a simulation between two runs, and resumes it in any process and on any number of threads.
//
// Plain structs, the standard containers and Weft's own types are saved automatically. Any other type in a
// `State` or an `Event` needs one function, which is used for both saving and loading:
//
//     template <class Archive>
//     void serialize(Archive& archive) { archive(first_, second_); }
//
// See docs/checkpoints.md.
#pragma once

#include <filesystem>
#include <iosfwd>

#include "simulation.hpp"

namespace weft {

/// First finishes any work that an interrupt left undone, and delivers the records so far. The file is replaced
/// atomically, and has been flushed to disk when this returns. Throws `CheckpointError`, which leaves the
/// simulation and the previous file unchanged. It may also throw anything that `run_until` can.
template <class Model>
void save(const Simulation<Model>& simulation, const std::filesystem::path& file);
template <class Model>
void save(const Simulation<Model>& simulation, std::ostream& out);

/// `init` is not called. `model` may differ from the one that was saved, and `config` may differ in any setting
/// that does not affect the result. Throws `CheckpointError`, or anything that the constructor of `Simulation`
/// throws.
template <class Model>
Simulation<Model> load(Model model, const Config& config, const std::filesystem::path& file);
/// It reads no further than the checkpoint's end.
template <class Model>
Simulation<Model> load(Model model, const Config& config, std::istream& in);

}  // namespace weft
