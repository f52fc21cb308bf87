#include "weft/cli/run.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <stdexcept>
#include <system_error>

#include "weft/cli/progress_line.hpp"
#include "weft/runtime/errors.hpp"

namespace weft::detail {

Outcome execute_with_progress(AnySimulation& run, CsvWriter* records) {
  const bool records_fill_terminal = run.settings().records == "-" && isatty(STDOUT_FILENO) != 0;
  const bool shows_line = ProgressLine::is_visible() && !records_fill_terminal;
  ProgressLine line(run.settings().end);
  if (shows_line || records != nullptr) {
    run.on_progress([&](const Progress& progress) {
      if (records != nullptr) records->flush();
      if (shows_line) line.show(progress);
    });
  }
  return run.execute();
}

Outcome execute_with_records(AnySimulation& run, OutputFile& file) {
  CsvWriter records([&file](std::string_view rows) { file.write(rows); });
  const auto keep = [&] {
    records.flush();
    file.commit();
  };
  run.write_records_to(records);
  try {
    Outcome outcome = execute_with_progress(run, &records);
    keep();
    return outcome;
  } catch (const ModelError& error) {
    try {
      keep();
    } catch (const std::system_error& failed_write) {
      throw std::runtime_error(fmt::format("{}; also, {}", error.what(), failed_write.what()));
    }
    throw;
  }
}

}  // namespace weft::detail
