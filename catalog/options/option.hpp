// An option is one row of a table. Parsing, help, error messages and the report's `config` all come from that
// row, and anything that holds the table can set an option by its name.
#pragma once

#include <any>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <weft/api/config.hpp>
#include "../../formats/json/value.hpp"
#include "syntax.hpp"

namespace weft::detail {

class Ranks;
struct EdgeLists;

/// Whether METIS places the LPs of a model on a graph. If it does not, `Config::placement` does.
enum class GraphPartitioner { automatic, metis, none };

/// How a run's input was read.
struct InputReport {
  std::string key;  ///< In the JSON and the summary.
  std::string line;
  Fields fields;
};

/// All the settings of one run. Copies are independent.
struct Settings {
  Config config{};
  std::optional<Time> end{};                    ///< None: until no event is left.
  std::optional<std::uint64_t> replications{};  ///< If empty, there is one run, which uses the seed directly.
  std::string records{};  ///< The file for the model's records. Empty: they are not wanted.
  std::any model{};       ///< The model's own options, in a type of its choosing.
  GraphPartitioner partitioner = GraphPartitioner::automatic;
  std::string cpus{};                   ///< The value of `--cpus` in a study. Empty: all of them.
  std::vector<std::string> warnings{};  ///< Added by the model when a run is built, to be shown to the user.
  /// True even if the user chose the default one, which `config` cannot show.
  bool has_explicit_algorithm = false;
  std::optional<InputReport> input{};        ///< Also set by the model.
  std::string trace{};                       ///< The file for the committed events, if they are wanted.
  std::string checkpoint{};                  ///< The file to save to, if any.
  std::optional<double> checkpoint_every{};  ///< In seconds.
  std::string resume{};                      ///< The checkpoint to resume from, if any.
  std::optional<std::uint64_t> reseed{};     ///< The seed for the rest of a resumed run, if it is to change.
  std::shared_ptr<Ranks> ranks{};            ///< Null unless there are several ranks.
  Time warmup = 0;                           ///< When the model's statistics are reset. 0: never.
  /// The model after `Application::prepare`. It is set when a run is built, and runs that are built from the
  /// settings of that run share it.
  std::shared_ptr<const void> prepared_model{};
  std::shared_ptr<const EdgeLists> edge_lists{};  ///< Graphs in memory, which `--graph` may name.
};

struct Option {
  std::string name;  ///< Without the leading hyphens.
  std::string help;
  Wording wording;
  /// Returns false, and changes nothing, for an invalid value.
  std::function<bool(std::string_view, Settings&)> parse;
  std::function<Value(const Settings&)> print;  ///< Null if the option is not set.
  /// Whether a model's own option of the same name replaces this one. Set it for every new option, because an
  /// existing program may already have one of that name.
  bool is_overridable = false;
};

/// The part of `settings` that has the type `Part`: itself, its `Config` or a part of that, or the model's own
/// options.
template <class Part, class MaybeConstSettings>
auto& part_of(MaybeConstSettings& settings) {
  if constexpr (std::is_same_v<Part, Settings>) {
    return settings;
  } else if constexpr (std::is_same_v<Part, Config>) {
    return settings.config;
  } else if constexpr (std::is_same_v<Part, NullMessageOptions>) {
    return settings.config.null_messages;
  } else {
    return std::any_cast<std::conditional_t<std::is_const_v<MaybeConstSettings>, const Part, Part>&>(
        settings.model);
  }
}

/// The option for a member of `Settings`, of `Config` or of the model's own options. Every value that `syntax`
/// allows must fit the member, which may be a `std::optional`.
template <class Part, class Member, class Type>
Option option(std::string name, Member Part::* member, Syntax<Type> syntax, std::string help) {
  auto parse = [member, read = std::move(syntax.parse)](std::string_view text, Settings& settings) {
    const std::optional<Type> value = read(text);
    if (!value) return false;
    const Type& given = *value;
    part_of<Part>(settings).*member = static_cast<Member>(given);
    return true;
  };
  auto print = [member, write = std::move(syntax.print)](const Settings& settings) {
    const Member& value = part_of<Part>(settings).*member;
    if constexpr (std::is_same_v<Member, std::optional<Type>>) {
      return value ? write(*value) : Value();
    } else {
      return write(static_cast<Type>(value));
    }
  };
  return {std::move(name), std::move(help), std::move(syntax.wording), std::move(parse), std::move(print)};
}

/// The options that every model takes.
std::vector<Option> engine_options();

/// The options for a single run that is saved or resumed.
std::vector<Option> checkpoint_options();

bool names_a_file(const Option& option);

/// `--lps`, for the models whose size is not set by their input.
Option lps_option(std::string help);

/// Throws `ConfigError` if there is no such option.
const Option& find_option(std::span<const Option> options, std::string_view name);

/// Throws `ConfigError`, in one line that names the option and what it allows, if `text` is not allowed.
void set_option(const Option& option, std::string_view text, Settings& settings);

}  // namespace weft::detail
