// The checkpoint from which all the runs of an experiment start.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "../catalog/model.hpp"
#include "../checkpoint/contents.hpp"

namespace weft::detail {

/// Keeps the file in memory, so that every run starts from the same state even if the file is replaced.
class SharedCheckpoint {
 public:
  /// Throws `ConfigError` if the file is not a checkpoint, or if the command line of another model saved it.
  SharedCheckpoint(std::string file, const std::string& model);

  [[nodiscard]] Time time() const { return time_; }
  [[nodiscard]] std::string digest() const;
  /// The value that an option had in the run that was saved. None if it was not set, or is not known.
  [[nodiscard]] std::optional<std::string> saved_value(const std::string& option) const;

  /// Loads it into a simulation that has not run, whose random streams then start from `seed`. It may be called
  /// from several threads at once. Throws `ConfigError` if the checkpoint does not fit the simulation.
  void load_into(Resumable& simulation, std::uint64_t seed) const;

 private:
  [[noreturn]] void refuse(std::string_view why) const;

  std::string file_;
  std::string bytes_;
  Time time_ = 0;
  Notes notes_;
};

}  // namespace weft::detail
