// Saving a simulation between two runs, and going on from there in any process and on any number of threads.
//
// Plain structs, the standard containers and Weft's own values are saved as they are. Any other type in a
// `State` or an `Event` gives one function, for saving and loading alike:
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

/// First finishes whatever an interrupt has left undone, and delivers the records so far. The file is replaced
/// in one step, and is on the disk when this returns. Throws `CheckpointError`, which leaves the simulation and
/// the last file as they were, or what `run_until` would.
template <class Model>
void save(const Simulation<Model>& simulation, const std::filesystem::path& file);
template <class Model>
void save(const Simulation<Model>& simulation, std::ostream& out);

/// `init` is not called. `model` may differ from the one that was saved, and `config` in all that does not
/// affect the result. Throws `CheckpointError`, or what the constructor of `Simulation` does.
template <class Model>
Simulation<Model> load(Model model, const Config& config, const std::filesystem::path& file);
/// It reads no further than the checkpoint's end.
template <class Model>
Simulation<Model> load(Model model, const Config& config, std::istream& in);

}  // namespace weft
