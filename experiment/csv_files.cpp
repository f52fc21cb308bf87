// runs.csv and series.csv.
#include <algorithm>
#include <cmath>
#include <set>

#include "../study/result_files.hpp"
#include "files.hpp"

namespace weft::detail {
namespace {

// A table whose rows begin with the setting, the replication and the seed.
class RunsCsv {
 public:
  RunsCsv(const ExperimentPlan& plan, const std::vector<std::string>& results, bool has_time) : plan_(plan) {
    // A name that is taken gets a prefix. `time` is reserved in both files, so that their columns agree.
    std::set<std::string> taken{"replication", "seed", "time"};
    const auto add_column = [&](std::string name, const char* prefix) {
      while (!taken.insert(name).second) name.insert(0, prefix);
      csv.text(name);
    };
    for (const std::string& option : plan.varied) add_column(json_key(option), "config.");
    csv.text("replication").text("seed");
    if (has_time) csv.text("time");
    for (const std::string& name : results) add_column(name, "results.");
    csv.end_row();
  }

  void begin_row(RunId run) {
    for (const std::string& value : plan_.settings[run.setting].values) csv.text(value);
    csv.whole(run.replication).whole(plan_.seed(run.replication));
  }

  void add_number(double number) { std::isnan(number) ? csv.text("") : csv.real(number); }

  void add_value(const Value& value) {
    if (const auto* count = std::get_if<std::uint64_t>(&value)) {
      csv.whole(*count);
    } else if (const auto* real = std::get_if<double>(&value)) {
      csv.real(*real);
    } else {
      csv.text(std::holds_alternative<std::monostate>(value) ? "" : to_text(value));
    }
  }

  std::string finish() && {
    csv.flush();
    return std::move(text_);
  }

  CsvWriter csv{[this](std::string_view rows) { text_ += rows; }};

 private:
  const ExperimentPlan& plan_;
  std::string text_;
};

}  // namespace

std::string runs_csv(const RunSelection& runs) {
  const std::vector<std::string> names = runs.names();
  RunsCsv table(runs.plan, names, false);
  for (std::size_t setting = 0; setting < runs.plan.settings.size(); ++setting) {
    for (std::size_t replication = 0; replication < runs.replications; ++replication) {
      const RunResults* const run = runs.table.find({setting, replication});
      if (run == nullptr) continue;
      table.begin_row({setting, replication});
      for (const std::string& name : names) table.add_value(run->value(name));
      table.csv.end_row();
    }
  }
  return std::move(table).finish();
}

std::string series_csv(const RunSelection& runs) {
  const std::vector<std::string> names = runs.numeric_names();
  RunsCsv table(runs.plan, names, true);
  std::vector<std::optional<std::size_t>> positions(names.size());
  for (std::size_t setting = 0; setting < runs.plan.settings.size(); ++setting) {
    const std::vector<Time> times = runs.times_of(setting);
    for (std::size_t replication = 0; replication < runs.replications; ++replication) {
      const RunResults* const run = runs.table.find({setting, replication});
      if (run == nullptr) continue;
      std::ranges::transform(names, positions.begin(),
                             [&](const std::string& name) { return run->names->find(name); });
      for (std::size_t sample = 0; sample < times.size(); ++sample) {
        table.begin_row({setting, replication});
        table.add_number(times[sample]);
        for (const std::optional<std::size_t>& position : positions)
          table.add_number(run->sampled(position, sample));
        table.csv.end_row();
      }
    }
  }
  return std::move(table).finish();
}

}  // namespace weft::detail
