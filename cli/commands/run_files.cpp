#include "run_files.hpp"

#include <exception>
#include <utility>
#include <vector>

#include <weft/api/errors.hpp>
#include "../../net/ranks.hpp"
#include "distinct_files.hpp"

namespace weft::detail {
namespace {

std::string rows_note(const std::string& option) { return "rows of --" + option; }

}  // namespace

void refuse_shared_outputs(const ModelDescription& model, const Settings& settings, bool json) {
  const std::string records = "--records " + settings.records;
  const std::string trace = "--trace " + settings.trace;
  std::vector<std::string> to_output;
  if (is_standard_output(settings.records)) to_output.push_back(records);
  if (is_standard_output(settings.trace)) to_output.push_back(trace);
  if (json) to_output.emplace_back("--json");
  if (to_output.size() > 1) {
    throw ConfigError(to_output[0] + " and " + to_output[1] + " would both write to standard output: give " +
                      to_output[0].substr(0, to_output[0].find(' ')) + " another file");
  }
  if (are_one_file(settings.records, settings.trace))
    throw ConfigError(records + " and " + trace + " are one file: give each its own");
  for (const Option& option : model.options) {
    if (!names_a_file(option)) continue;
    const std::string input = to_text(option.print(settings));
    refuse_to_replace("--records", settings.records, "the input", input);
    refuse_to_replace("--trace", settings.trace, "the input", input);
  }
}

bool takes_standard_output(const Settings& settings) {
  return is_standard_output(settings.records) || is_standard_output(settings.trace);
}

RunFiles::RunFiles(AnySimulation& run, const Notes* resumed) {
  const Settings& settings = run.settings();
  if (settings.ranks && !settings.ranks->is_first()) return;
  if (!settings.records.empty()) run.write_records_to(open("records", settings.records, resumed));
  if (!settings.trace.empty()) run.write_trace_to(open("trace", settings.trace, resumed));
  for (Table& table : tables_) {
    if (table.has_header) table.csv.flush();
  }
}

CsvWriter& RunFiles::open(const std::string& option, const std::string& file, const Notes* resumed) {
  Table& table = tables_.emplace_back();
  table.option = option;
  if (resumed != nullptr && GrowingFile::suits(file)) {
    table.has_header = can_take_up(*resumed, option, file);
    table.growing.emplace(file, table.has_header ? resumed->at(rows_note(option)) : "");
  } else {
    table.whole.emplace(file);
  }
  return table.csv;
}

void RunFiles::Table::write(std::string_view rows) {
  if (std::exchange(has_header, false)) return;
  whole ? whole->write(rows) : growing->write(rows);
}

bool RunFiles::can_take_up(const Notes& resumed, const std::string& option, const std::string& file) {
  return resumed.contains(rows_note(option)) && GrowingFile::suits(file);
}

void RunFiles::mark(Notes& notes) {
  flush();
  for (Table& table : tables_) {
    if (table.growing) notes[rows_note(table.option)] = table.growing->mark();
  }
}

void RunFiles::flush() {
  for (Table& table : tables_) table.csv.flush();
}

void RunFiles::commit() {
  flush();
  std::string misplaced;
  std::error_code cause;
  for (Table& table : tables_) {
    try {
      table.whole ? table.whole->commit() : table.growing->commit();
    } catch (const MisplacedOutput& error) {
      if (&table == &tables_.back() && misplaced.empty()) throw;
      misplaced += (misplaced.empty() ? "" : "; ") + std::string(error.what());
      cause = error.code();
    }
  }
  if (!misplaced.empty()) throw MisplacedOutput(cause, misplaced);
}

}  // namespace weft::detail
