// Gives a model of your own Weft's command line (run, experiment, study and predict), and runs experiments
// and studies of it from code. Link `weft::tools`. See docs/studies.md and docs/experiments.md.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "../api/experiment.hpp"  // IWYU pragma: export
#include "../api/study.hpp"       // IWYU pragma: export
#include "../weft.hpp"            // IWYU pragma: export

// Internal headers that the definitions below need.
#include "../../../catalog/describe.hpp"
#include "../../../catalog/figures.hpp"
#include "../../../cli/application_support.hpp"

namespace weft {

namespace detail {
struct PythonAccess;
}  // namespace detail

/// Each run gets a copy of the model, with its options set. The functions that add an option throw
/// `ConfigError` if its name is taken.
template <SimulationModel Model>
class Application {
 public:
  /// `model`, `config` and `end` are the defaults. Without an end, a run lasts until no event is left.
  Application(std::string name, std::string help, Model model, Config config, std::optional<Time> end = {})
      : name_(std::move(name)),
        help_(std::move(help)),
        model_(std::move(model)),
        config_(std::move(config)),
        end_(end) {}

  /// `--name` sets a member that is a number, a `std::string` or, as a flag, a `bool`. `Owner` is the model or
  /// one of its base classes.
  template <class Member, class Owner = Model>
  Application& option(std::string name, Member Owner::* member, std::string help) {
    if constexpr (std::is_same_v<Member, bool>) {
      return add(std::move(name), member, detail::flag(), std::move(help));
    } else if constexpr (std::is_arithmetic_v<Member>) {
      using Limits = std::numeric_limits<Member>;
      return option(std::move(name), member, std::move(help), Limits::lowest(), Limits::max());
    } else {
      static_assert(std::is_same_v<Member, std::string>,
                    "weft: an option is a number, a bool, a std::string, or an enumeration with its words");
      return add(std::move(name), member, detail::any_text({"TEXT", "some text"}), std::move(help));
    }
  }

  /// A number that must lie from `least` to `most`.
  template <class Number, class Owner = Model>
    requires std::is_arithmetic_v<Number>
  Application& option(std::string name, Number Owner::* member, std::string help,
                      std::type_identity_t<Number> least, std::type_identity_t<Number> most) {
    return add(std::move(name), member, detail::number_syntax(least, most), std::move(help));
  }

  /// An enumeration, with a word for each of its values from 0 on.
  template <class Enum, class Owner = Model>
    requires std::is_enum_v<Enum>
  Application& option(std::string name, Enum Owner::* member, std::string help,
                      const std::vector<std::string>& words) {
    return add(std::move(name), member, detail::choice(words), std::move(help));
  }

  /// `set_up` is called after the options are read, and may change the model and the configuration: it can load
  /// files, build tables or set `lps`. The replications of a setting share one call. It throws `ConfigError` to
  /// refuse the options. Several such functions are called in the order in which they were added.
  Application& prepare(std::function<void(Model&, Config&)> set_up) {
    preparations_.push_back(std::move(set_up));
    return *this;
  }

  /// `read(const Simulation<Model>&)` gives a number, a `bool`, a string, a `Tally`, a `TimeAverage` or a
  /// `Histogram` at the end of each run. With
  /// `--replications` it is called from several threads at once.
  template <class Read>
  Application& result(std::string name, Read read) {
    results_.emplace_back(std::move(name),
                          [read = std::move(read)](const Simulation<Model>& simulation, Time end) {
                            return detail::result_value(read(simulation), end);
                          });
    return *this;
  }

  /// Enables `--records`. `cells(LpId, const Record&)` gives a tuple of numbers and strings, one for each of
  /// `columns`, which follow the column `time`.
  template <class Cells>
  Application& records(std::vector<std::string> columns, Cells cells) {
    using Record = typename Model::Record;
    if (columns.size() != std::tuple_size_v<std::invoke_result_t<const Cells&, LpId, const Record&>>)
      throw ConfigError("records: there must be as many columns as cells");
    records_ = {
        std::move(columns), [cells = std::move(cells)](detail::RowWriter& row, LpId lp, const Record& record) {
          std::apply([&](const auto&... cell) { (detail::write_cell(row, cell), ...); }, cells(lp, record));
        }};
    return *this;
  }

  /// Runs the command in the arguments, and returns the exit status. From then on the process ignores SIGPIPE
  /// and SIGXFSZ.
  [[nodiscard]] int main(int argc, const char* const* argv) const { return main_on(argc, argv, {}); }

  /// Prints nothing. Throws `ConfigError` before anything runs, `std::runtime_error` if checksums disagree, or
  /// what a run threw.
  std::vector<StudyRow> study(const Study& sweep) const { return detail::study_application(describe(), sweep); }

  /// Prints nothing. Throws `ConfigError` for bad options. A run that fails is listed in the results.
  ExperimentResults experiment(const Experiment& design) const {
    return detail::experiment_application(describe(), design);
  }

 private:
  friend struct detail::Access;
  friend struct detail::PythonAccess;

  [[nodiscard]] int main_on(int argc, const char* const* argv, const detail::RankSource& join_ranks) const {
    return detail::run_application(describe(), argc, argv, join_ranks);
  }

  template <class Member, class Owner, class Type>
  Application& add(std::string name, Member Owner::* member, detail::Syntax<Type> syntax, std::string help) {
    Member Model::* const own = member;
    detail::add_own_option(options_, detail::option(std::move(name), own, std::move(syntax), std::move(help)));
    return *this;
  }

  [[nodiscard]] detail::ModelDescription describe() const {
    const detail::EndingReader<Model> read_results = [results = results_](const Simulation<Model>& simulation,
                                                                          Time end) {
      detail::Fields fields;
      for (const auto& [name, read] : results) fields.push_back({name, read(simulation, end)});
      return fields;
    };
    detail::ModelDescription description = detail::describe_model<Model>(
        name_, help_, model_, config_, options_, read_results, records_, preparations_);
    description.defaults.end = end_;
    return description;
  }

  std::string name_;
  std::string help_;
  Model model_;
  Config config_;
  std::optional<Time> end_;
  std::vector<detail::Option> options_{detail::lps_option("Logical processes")};
  std::vector<std::pair<std::string, std::function<detail::Value(const Simulation<Model>&, Time)>>> results_;
  detail::RecordFormat<Model> records_;
  std::vector<detail::Preparation<Model>> preparations_;
};

}  // namespace weft
