// An explanation for people: its tables, which the terminal shows too, and its page.
#pragma once

#include <string>
#include <vector>

#include <weft/api/explanation.hpp>
#include "html/page.hpp"

namespace weft::detail {

/// Rows of a name and its value.
std::vector<TableRow> explanation_facts(const Explanation& explanation);

struct ExplanationTable {
  std::string title;
  std::vector<TableRow> rows;  ///< The first is the header.
  std::size_t text_columns;    ///< Those after them hold numbers.
};

/// None if the run had no event.
std::vector<ExplanationTable> explanation_tables(const Explanation& explanation);

std::string explanation_report(const std::string& model, const Explanation& explanation,
                               const std::string& command);

}  // namespace weft::detail
