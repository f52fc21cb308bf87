#include "factors.hpp"

#include <fmt/format.h>
#include <link.h>
#include <sys/stat.h>

#include <algorithm>
#include <span>
#include <utility>

#include <weft/api/errors.hpp>
#include "../catalog/options/graph_options.hpp"

namespace weft::detail {

Factors::Factors(std::vector<Option> options, Settings common, std::string remedy)
    : options_(std::move(options)), common_(std::move(common)), remedy_(std::move(remedy)) {}

void Factors::add(const Axis& axis) {
  const Option& option = find_option(options_, axis.option);
  if (axis.texts.empty()) throw ConfigError(fmt::format("--{} has no value", axis.option));
  if (!named_.insert(axis.option).second)
    throw ConfigError(fmt::format("--{} is given twice: give one comma list", axis.option));
  if (axis.texts.size() == 1) return set_option(option, axis.texts.front(), common_);
  std::set<std::string> seen;
  for (const std::string& text : axis.texts) {
    Settings settings = common_;
    set_option(option, text, settings);
    if (!seen.insert(to_text(option.print(settings))).second)
      throw ConfigError(fmt::format("--{} lists '{}' twice: {}", axis.option, text, remedy_));
  }
  varied_.push_back(axis);
}

void Factors::add_dependent(const std::string& option, std::string rule,
                            std::function<std::string(const Settings&)> value) {
  if (!named_.insert(option).second)
    throw ConfigError(fmt::format("--{} is given twice, once as {}: give one of them", option, rule));
  dependent_[varied_.size()] = std::move(value);
  varied_.push_back({option, {std::move(rule)}});
}

std::vector<std::string> Factors::varied_names() const {
  std::vector<std::string> names;
  names.reserve(varied_.size());
  for (const Axis& axis : varied_) names.push_back(axis.option);
  return names;
}

double Factors::count() const {
  double count = 1;
  for (const Axis& axis : varied_) count *= static_cast<double>(axis.texts.size());
  return count;
}

std::vector<std::vector<std::string>> Factors::combinations() const {
  std::vector<std::vector<std::string>> product(static_cast<std::size_t>(count()));
  std::size_t stride = product.size();
  for (const Axis& axis : varied_) {
    stride /= axis.texts.size();
    for (std::size_t index = 0; index < product.size(); ++index)
      product[index].push_back(axis.texts[index / stride % axis.texts.size()]);
  }
  for (std::vector<std::string>& values : product) {
    for (const auto& [axis, value] : dependent_) values[axis].clear();
    for (const auto& [axis, value] : dependent_) values[axis] = value(settings_for(values));
  }
  return product;
}

Settings Factors::settings_for(const std::vector<std::string>& values) const {
  Settings settings = common_;
  for (std::size_t axis = 0; axis < varied_.size(); ++axis) {
    if (!values[axis].empty()) set_option(find_option(options_, varied_[axis].option), values[axis], settings);
  }
  return settings;
}

Fields Factors::fields() const {
  Fields fields;
  for (const Option& option : options_) {
    const auto axis = std::ranges::find(varied_, option.name, &Axis::option);
    fields.push_back({"--" + option.name, axis == varied_.end()
                                              ? option.print(common_)
                                              : List(axis->texts.begin(), axis->texts.end())});
  }
  return fields;
}

InputCache::InputCache(const ModelDescription& model) : model_(model), input_options_(model.options) {
  std::erase_if(input_options_, [formats = graph_format_options()](const Option& option) {
    return !names_a_file(option) && std::ranges::count(formats, option.name, &Option::name) == 0;
  });
}

const SimulationFactory& InputCache::factory_for(const Settings& settings) {
  SimulationFactory& factory = factories_[key_of(input_options_, settings)];
  if (factory) return factory;
  for (const Option& option : input_options_) {
    const Value name = option.print(settings);
    const auto* const text = std::get_if<std::string>(&name);
    if (names_a_file(option) && text != nullptr) stamps_.emplace_back(file_stamp(*text));
  }
  return factory = model_.load(settings);
}

std::string key_of(const std::vector<Option>& options, const Settings& settings) {
  std::string key;
  for (const Option& option : options) key.append(to_text(option.print(settings))).push_back('\0');
  return key;
}

std::string file_stamp(const std::string& name) {
  struct stat file{};
  if (stat(name.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) return "";
  return fmt::format("{} bytes at {}.{:09}", file.st_size, file.st_mtim.tv_sec, file.st_mtim.tv_nsec);
}

std::string build_stamp() {
  const char* library = "";  // The program itself has an empty name.
  const auto find_this_code = [](dl_phdr_info* object, std::size_t /*size*/, void* name) {
    const std::uintptr_t offset = reinterpret_cast<std::uintptr_t>(&build_stamp) - object->dlpi_addr;
    for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      if (segment.p_type != PT_LOAD || offset - segment.p_vaddr >= segment.p_memsz) continue;
      *static_cast<const char**>(name) = object->dlpi_name;
      return 1;
    }
    return 0;
  };
  dl_iterate_phdr(find_this_code, static_cast<void*>(&library));
  return file_stamp(*library != 0 ? library : "/proc/self/exe");
}

}  // namespace weft::detail
