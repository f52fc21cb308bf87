// A study that is run from code: its input and its results. See docs/studies.md.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "result.hpp"

namespace weft {

struct Study {
  /// Options as on the command line, without the hyphens: {{"threads", "1,2,4"}, {"end", "100"}}.
  std::vector<std::pair<std::string, std::string>> options{};
  unsigned repeat = 3;
  bool predict = false;  ///< Run on a virtual machine, as `predict` does.
  std::string out{};     ///< The folder for the journal, the results and the report. Empty: nothing is written.
};

/// One setting of a study.
struct StudyRow {
  std::map<std::string, std::string> options;  ///< The values of the options that were varied.
  unsigned threads = 1;
  bool is_base = false;   ///< The sequential run, with which the other rows of its workload are compared.
  double event_rate = 0;  ///< The median of the repeats.
  double speedup = 0;
  Result result;  ///< The result of the run with the median rate.
};

}  // namespace weft
