#include "session_notes.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>

#include <weft/api/errors.hpp>
#include "../../catalog/built_in/model_graph.hpp"
#include "../../catalog/file_digest.hpp"
#include "../../cli/commands/run_fingerprint.hpp"
#include "../../formats/text/number.hpp"

namespace weft::detail {
namespace {

constexpr const char* given_prefix = "given --";
constexpr const char* first_seed_note = "reseeded from";
constexpr const char* results_until_note = "results until";  // Only a session writes it.
constexpr const char* warmed_up_note = "warmed up";
constexpr const char* records_note = "had records";

std::string note_or_empty(const Notes& notes, const std::string& key) {
  const auto found = notes.find(key);
  return found == notes.end() ? "" : found->second;
}

bool is_seed_option(const ModelDescription& model, const std::string& name) {
  return name == "seed" || (name == "seed-text" && std::ranges::count(model.options, name, &Option::name) == 0);
}

bool is_graph_in_memory(const Settings& settings, const std::string& value) {
  return settings.edge_lists && settings.edge_lists->by_name.contains(value);
}

}  // namespace

// The fingerprint has the options' final values. The values that the caller gave are stored too, because
// `prepare` may have changed them.
Notes notes_of_new_session(const ModelDescription& model, const Settings& settings, const GivenOptions& given) {
  Notes notes = run_fingerprint(model, settings);
  notes[first_seed_note] = std::to_string(settings.config.seed);
  if (!settings.records.empty()) notes[records_note];
  const std::vector<Option> options = result_options_of(model);
  for (const auto& [name, text] : given.texts) {
    const auto option = std::ranges::find(options, name, &Option::name);
    if (option == options.end() || is_seed_option(model, name)) continue;
    if (is_graph_in_memory(settings, text)) {
      notes["contents of --" + name] = text;
    } else {
      notes[given_prefix + name] = names_a_file(*option) ? std::filesystem::absolute(text).string() : text;
    }
  }
  return notes;
}

Notes notes_with_state(Notes notes, std::uint64_t seed, const SessionState& state) {
  notes["--seed"] = std::to_string(seed);
  if (notes[first_seed_note] == notes["--seed"]) notes.erase(first_seed_note);
  notes["--end"] = notes[results_until_note] = to_text(state.results_until);
  if (state.is_warmed_up) notes[warmed_up_note];
  return notes;
}

SessionState saved_state(const OpenCheckpoint& checkpoint) {
  const Notes& notes = checkpoint.notes();
  const Time until = parse_number<Time>(note_or_empty(notes, results_until_note)).value_or(0);
  return {std::max(checkpoint.time(), until), notes.contains(warmed_up_note)};
}

std::uint64_t first_seed_of(const OpenCheckpoint& checkpoint) {
  return parse_number<std::uint64_t>(note_or_empty(checkpoint.notes(), first_seed_note))
      .value_or(checkpoint.seed());
}

void add_saved_options(GivenOptions& given, const ModelDescription& model, const OpenCheckpoint& checkpoint) {
  const Notes& notes = checkpoint.notes();
  if (const std::string saved = note_or_empty(notes, "model"); !saved.empty() && saved != model.name)
    throw CheckpointError("the checkpoint is of another model: " + saved + ", not " + model.name);
  const bool is_of_session = notes.contains(results_until_note);
  given.emits_records = notes.contains(records_note) || notes.contains("rows of --records");
  bool has_seed = false;
  for (const Option& option : result_options_of(model)) {
    const bool is_seed = is_seed_option(model, option.name);
    has_seed = has_seed || (is_seed && given.has(option.name));
    if (is_seed || given.has(option.name)) continue;
    const std::string resolved = note_or_empty(notes, "--" + option.name);
    const std::string value = is_of_session ? note_or_empty(notes, given_prefix + option.name) : resolved;
    if (names_a_file(option) && !resolved.empty() && (!is_of_session || value.empty()))
      throw CheckpointError("the checkpoint does not hold its --" + option.name + ": give that option again");
    if (!value.empty()) given.texts.emplace_back(option.name, value);
  }
  if (!has_seed) given.texts.emplace_back("seed", std::to_string(first_seed_of(checkpoint)));
}

void refuse_other_session(const ModelDescription& model, Settings settings, const Notes& notes,
                          const OpenCheckpoint& checkpoint) {
  Notes fingerprint = notes;
  std::erase_if(fingerprint, [](const auto& note) {
    return !note.first.starts_with("--") && !note.first.starts_with("contents of ");
  });
  settings.end.reset();  // Each run of a session has its own end.
  if (const std::string fault = difference_from_saved_run(model, settings, fingerprint, checkpoint);
      !fault.empty())
    throw CheckpointError("the checkpoint " + fault);
}

}  // namespace weft::detail
