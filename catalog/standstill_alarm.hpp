// Decides when to warn that a run seems to be stuck at one instant, and writes the warning.
#pragma once

#include <optional>
#include <string>

#include <weft/api/result.hpp>

namespace weft::detail {

class StandstillAlarm {
 public:
  /// A long chain is legal, so each warning waits ten times as long as the last.
  std::optional<std::string> warning_for(const Progress& progress);

 private:
  double threshold_ = 2;  // In seconds.
};

}  // namespace weft::detail
