#include "run_timeline.hpp"

#include <fmt/format.h>

#include <weft/api/errors.hpp>
#include "distinct_files.hpp"

namespace weft::detail {
namespace {

struct TimelineChoice {
  std::string file;
};

}  // namespace

OptionGroup timeline_options(const ModelDescription& model) {
  return {"Timeline",
          left_free_by(model, {option("timeline", &TimelineChoice::file, file_name(),
                                      "Write what each worker did when, as JSON that Perfetto opens")}),
          {.model = TimelineChoice{}}};
}

std::string timeline_name_in(const Arguments& arguments, const ModelDescription& model,
                             const std::vector<Option>& options, const Settings& settings) {
  const OptionGroup group = timeline_options(model);
  const Settings choice = arguments.read(group.options, group.defaults);
  const std::string& name = part_of<TimelineChoice>(choice).file;
  if (name.empty()) return "";
  if (settings.replications)
    throw ConfigError("--timeline cannot be combined with --replications: a timeline is of one run");
  if (is_standard_output(name)) throw ConfigError("--timeline needs a file of its own, not " + name);
  for (const Option& other : options) {
    if (names_a_file(other) && are_one_file(name, to_text(other.print(settings))))
      throw ConfigError(
          fmt::format("--timeline and --{} are one file, {}: give each its own", other.name, name));
  }
  return name;
}

RunTimeline::RunTimeline(const std::string& name, const AnySimulation& run, const std::string& model)
    : recording_(run, model) {
  if (const auto& ranks = run.settings().ranks; !ranks || ranks->is_first()) file_.emplace(name);
}

void RunTimeline::write() {
  if (!file_) return;
  file_->write(json_);
  file_->commit();
}

}  // namespace weft::detail
