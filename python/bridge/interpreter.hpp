// What the bridge needs from Python. The binding supplies it, so that the bridge includes no header of Python.
#pragma once

#include <functional>
#include <string>

#include "../../formats/json/value.hpp"

namespace weft::detail {

/// The bridge is always entered with the global interpreter lock (GIL) held.
struct Interpreter {
  void (*without_gil)(const std::function<void()>& work);
  /// For use inside `without_gil`, on the same thread.
  void (*with_gil)(const std::function<void()>& work);
  /// Runs Python's handlers of the signals that have arrived, and throws what they raise. It needs the GIL.
  void (*check_signals)();
  /// Passes on a message that the command line would print to standard error. It needs the GIL, and may throw.
  void (*note)(const std::string& text);
};

/// Receives a report of progress, with the GIL held. It may throw. If it is empty, there are no reports.
using ProgressListener = std::function<void(const Fields&)>;

}  // namespace weft::detail
