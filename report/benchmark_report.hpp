// What `weft bench` found, for the terminal and as a page.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "../study/stored_study.hpp"
#include "html/page.hpp"

namespace weft::detail {

struct BenchmarkSummary {
  std::vector<std::string> scores;    ///< A line for each of the two, or one that says why there are none.
  std::vector<std::string> cautions;  ///< Reasons not to trust the scores.
  /// A header, and a row for each setting: the rate of each workload, and their mean speed-up.
  std::vector<TableRow> rates;
  std::string latency;  ///< A sentence. Empty if the latency between cores was not measured.
};

BenchmarkSummary summarise_benchmark(const StudyResults& study);

/// A chart for each workload, with a curve for each of `benchmarks`.
std::vector<Drawing> compared_scaling_charts(std::span<const StoredStudy> benchmarks);

/// One HTML file, like a study's report.
std::string benchmark_report(const StudyResults& study);

}  // namespace weft::detail
