#include "run_fingerprint.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <weft/api/errors.hpp>
#include "../../catalog/file_digest.hpp"
#include "../../formats/text/number.hpp"
#include "../../sched/grid.hpp"

namespace weft::detail {
namespace {

constexpr std::string_view contents_of = "contents of ";

// A file is identified by its contents, and not by its path.
Notes option_fingerprint(const ModelDescription& model, const Settings& settings) {
  Notes fingerprint;
  for (const Option& option : result_options_of(model)) {
    const Value value = option.print(settings);
    const bool is_set = !std::holds_alternative<std::monostate>(value);
    fingerprint["--" + option.name] = !is_set ? "" : names_a_file(option) ? "FILE" : to_text(value);
  }
  if (std::ranges::count(model.options, "seed-text", &Option::name) == 0) fingerprint.erase("--seed-text");
  for (const std::string& name : model.neutral_options) fingerprint.erase("--" + name);
  return fingerprint;
}

std::string given(const std::string& option, const std::string& value) {
  return value.empty() ? "no " + option : option + " " + value;
}

// Events at the checkpoint's own time may have been handled, unless its run ended there.
bool allows_end(const Settings& settings, const std::string& saved_end, Time reached) {
  const Time end = settings.end.value_or(never);
  return end >= parse_number<Time>(saved_end).value_or(never) ||
         Grid(settings.config.resolution).round(end) > reached;
}

}  // namespace

Notes run_fingerprint(const ModelDescription& model, const Settings& settings) {
  Notes fingerprint = option_fingerprint(model, settings);
  fingerprint["model"] = model.name;
  for (const Option& option : model.options) {
    if (std::string digest = digest_of_file(possible_file(option, settings)); !digest.empty())
      fingerprint[fmt::format("{}--{}", contents_of, option.name)] = std::move(digest);
  }
  return fingerprint;
}

std::vector<std::string> unchecked_inputs(const Notes& fingerprint) {
  std::vector<std::string> options;
  for (const auto& [key, value] : fingerprint) {
    if (value == "FILE" && !fingerprint.contains(std::string(contents_of) + key)) options.push_back(key);
  }
  return options;
}

std::string difference_from_saved_run(const ModelDescription& model, const Settings& settings,
                                      const Notes& fingerprint, const OpenCheckpoint& saved) {
  Notes before = saved.notes();
  if (before.contains("model")) {  // A checkpoint from `weft::save` has no notes.
    if (before["model"] != model.name)
      return fmt::format("is of another model: {}, not {}", before["model"], model.name);
    before.merge(option_fingerprint(model, model.defaults));  // For options that are newer than the checkpoint.
  }
  for (const auto& [key, value] : fingerprint) {
    if (key.starts_with(contents_of) && before.contains(key) && before[key] != value) {
      const std::string name = key.substr(contents_of.size() + 2);
      return fmt::format(
          "was made with another input: the contents of --{} {} have changed, which would change the result",
          name, to_text(find_option(model.options, name).print(settings)));
    }
  }
  std::vector<std::string> keys;
  for (const Option& option : model.options) {
    if (names_a_file(option)) keys.push_back("--" + option.name);  // First, since other options depend on them.
  }
  for (const auto& [key, value] : fingerprint) keys.push_back(key);
  for (const std::string& key : keys) {
    if (key != "--end" && before.contains(key) && fingerprint.contains(key) &&
        before[key] != fingerprint.at(key)) {
      return fmt::format("was made with {}, and {} would change the result", given(key, before[key]),
                         given(key, fingerprint.at(key)));
    }
  }
  if (!allows_end(settings, before.contains("model") ? before["--end"] : to_text(saved.time()), saved.time()))
    return fmt::format("has reached time {}: give a later --end than {}", saved.time(), *settings.end);
  return "";
}

void refuse_other_run(const ModelDescription& model, const Settings& settings, const Notes& fingerprint,
                      const OpenCheckpoint& saved) {
  if (const std::string fault = difference_from_saved_run(model, settings, fingerprint, saved); !fault.empty())
    throw ConfigError(fmt::format("--resume: {} {}", settings.resume, fault));
}

}  // namespace weft::detail
