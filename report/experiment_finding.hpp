// What an experiment found, in sentences and in a table. The terminal and the report show the same.
#pragma once

#include <string>
#include <vector>

#include "../experiment/summary.hpp"
#include "finding.hpp"
#include "html/page.hpp"

namespace weft::detail {

/// The setting's value of a varied option. A path is shown without the folder that the option's files share.
std::string shown_value(const ExperimentSummary& summary, const ExperimentRow& setting,
                        const std::string& option);

/// Such as "crew=2 rate=0.5". Without any varied option, it is the model's name.
std::string setting_label(const ExperimentSummary& summary, const ExperimentRow& setting);

/// How many differences are beyond doubt, and the first few of them.
Finding experiment_finding(const ExperimentSummary& summary);

/// Reasons to distrust the results: an interruption, failed runs, or a precision that was not reached.
std::vector<Finding> experiment_cautions(const ExperimentSummary& summary);

struct EstimatesTable {
  std::vector<TableRow> rows;  ///< A header, and then a row for each result and setting.
  std::size_t text_columns;    ///< These come first, and the others hold numbers.
  std::vector<std::string> legend;
};

EstimatesTable estimates_table(const ExperimentSummary& summary);

}  // namespace weft::detail
