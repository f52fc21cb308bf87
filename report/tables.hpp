// The tables of a report. The first row of each is its header.
#pragma once

#include <vector>

#include "../study/results.hpp"
#include "html/page.hpp"

namespace weft::detail {

/// "0.91 to 0.95". Empty if the interval has no bounds.
std::string bounds_text(const Interval& interval);

/// A row for each setting, finished or not.
std::vector<TableRow> settings_table(const StudyResults& study);

/// A row for each worker, with its rollbacks, messages and anti-messages.
std::vector<TableRow> workers_table(const Result& run);

/// A row for each workload of a prediction, and for each other set of costs that it was run with.
std::vector<TableRow> costs_table(const StudyResults& study);

/// A name and a value for each fact that is known. It has no header.
std::vector<TableRow> provenance_rows(const MachineFacts& machine, const BuildFacts& build);

/// A closing section: the machine, the build, the date and the command.
void add_provenance(HtmlPage& page, const MachineFacts& machine, const BuildFacts& build,
                    const std::string& command, const std::string& date = "");

}  // namespace weft::detail
