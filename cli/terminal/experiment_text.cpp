#include "experiment_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "../../base/text.hpp"
#include "../../report/experiment_finding.hpp"
#include "console.hpp"
#include "results_text.hpp"
#include "units.hpp"

namespace weft::detail {
namespace {

std::string without_trailing_spaces(const std::string& lines) {
  std::string text;
  std::istringstream stream(lines);
  for (std::string line; std::getline(stream, line);) text += line.erase(line.find_last_not_of(' ') + 1) + "\n";
  return text;
}

}  // namespace

std::string experiment_text(const ExperimentSummary& summary) {
  const Finding finding = experiment_finding(summary);
  std::string text = printable(finding.headline) + "\n";
  for (const std::string& detail : finding.details) text += fmt::format("  {}\n", printable(detail));
  if (summary.names.empty()) return text;

  constexpr std::size_t most_rows = 200;
  EstimatesTable table = estimates_table(summary);
  const std::size_t hidden = table.rows.size() - std::min(table.rows.size(), most_rows + 1);
  table.rows.resize(table.rows.size() - hidden);
  for (TableRow& row : table.rows) {
    for (std::string& cell : row) cell = printable(cell);
  }
  std::vector<bool> is_left;
  for (const std::string& heading : table.rows.front())
    is_left.push_back(is_left.size() < table.text_columns || heading.empty() || heading == "beyond doubt");
  text += "\n" + without_trailing_spaces(aligned_text(table.rows, is_left, "  "));
  if (hidden > 0) text += fmt::format("  and {} more: see the report, or give --results\n", count_text(hidden));
  text += "\n";
  for (const std::string& sentence : table.legend) text += sentence + "\n";
  return text;
}

void print_cautions(const std::string& program, const ExperimentSummary& summary) {
  for (const Finding& caution : experiment_cautions(summary)) {
    complain(program, caution.headline);
    for (const std::string& detail : caution.details) complain(program, "  " + detail);
  }
}

}  // namespace weft::detail
