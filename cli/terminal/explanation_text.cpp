#include "explanation_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "../../report/explanation_report.hpp"
#include "results_text.hpp"
#include "units.hpp"

namespace weft::detail {

std::string wrapped_text(std::string_view text, std::string_view indent) {
  const std::size_t width = 100 - indent.size();
  std::string lines;
  while (!text.empty()) {
    std::size_t end = text.size() > width ? text.rfind(' ', width) : text.size();
    if (end == std::string_view::npos) end = std::min(text.find(' '), text.size());
    lines += fmt::format("{}{}\n", indent, text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

std::string explanation_text(const std::string& model, const Config& config, const Explanation& explanation) {
  std::string text =
      fmt::format("{}: {}, seed {}, one sequential run {} time {:.10g}\n\n", model,
                  count_text(config.lps, "LP"), config.seed,
                  explanation.reason == StopReason::interrupted ? "interrupted at" : "until", explanation.time);
  text += wrapped_text(explanation.verdict) + "\n";
  for (const TableRow& fact : explanation_facts(explanation))
    text += fmt::format("  {:<17} {}\n", fact[0], fact[1]);
  for (const ExplanationTable& table : explanation_tables(explanation)) {
    std::vector<bool> is_left(table.text_columns, true);
    is_left.resize(table.rows.front().size());
    text += fmt::format("\n{}\n{}", table.title, aligned_text(table.rows, is_left, "  "));
  }
  return text;
}

}  // namespace weft::detail
