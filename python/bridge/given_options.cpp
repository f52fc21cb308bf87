#include "given_options.hpp"

#include <algorithm>

#include <weft/api/errors.hpp>
#include "../../catalog/built_in/model_graph.hpp"
#include "../../catalog/run_report.hpp"
#include "../../checkpoint/bytes/digest.hpp"
#include "../../cli/commands/study.hpp"
#include "../../experiment/options.hpp"

namespace weft::detail {
namespace {

template <class Item>
std::vector<Item> items_in(std::string_view bytes) {
  std::vector<Item> items(bytes.size() / sizeof(Item));
  bytes.copy(reinterpret_cast<char*>(items.data()), items.size() * sizeof(Item));
  return items;
}

NodeNames node_names_of(const GraphArrays& arrays) {
  if (arrays.names.empty()) return NodeNames(items_in<std::uint64_t>(arrays.numbers));
  TextList texts;
  for (const std::string& name : arrays.names) texts.push_back(name);
  return NodeNames(std::move(texts));
}

std::string digest_of_graph(const GraphArrays& arrays) {
  std::uint64_t digest = 0;
  for (const std::string_view part : {arrays.edges, arrays.weights, arrays.numbers})
    digest = digest_of(part, digest);
  for (const std::string& name : arrays.names) digest = digest_of(name, digest);
  return checksum_text(digest);
}

std::vector<Option> options_of_command(const ModelDescription& model, std::string_view command) {
  if (command == "experiment") return experiment_options(model);
  if (command == "study") return study_options(model);
  return all_options(model);
}

}  // namespace

bool GivenOptions::has(std::string_view name) const {
  return std::ranges::any_of(texts, [&](const auto& option) { return option.first == name; });
}

std::string GivenOptions::add_graph(const GraphArrays& arrays) {
  EdgeList list{node_names_of(arrays), items_in<Graph::Edge>(arrays.edges), items_in<double>(arrays.weights)};
  const auto is_outside = [&](const Graph::Edge& edge) {
    return std::max(edge.from, edge.to) >= list.names.size();
  };
  if (std::ranges::any_of(list.edges, is_outside) ||
      (!list.weights.empty() && list.weights.size() != list.edges.size()))
    throw ConfigError("--graph: the edges, the weights and the nodes do not match");
  if (!graphs) graphs = std::make_shared<EdgeLists>();
  std::string name = "<edges " + digest_of_graph(arrays) + ">";
  graphs->by_name.try_emplace(name, std::move(list));
  return name;
}

List option_table(const ModelDescription& model, std::string_view command) {
  const std::vector<Option> of_run = all_options(model);
  List table;
  for (const Option& option : options_of_command(model, command)) {
    const auto same = std::ranges::find(of_run, option.name, &Option::name);
    table.emplace_back(Fields{{"name", option.name},
                              {"help", option.help},
                              {"allowed", option.wording.allowed},
                              {"words", List(option.wording.words.begin(), option.wording.words.end())},
                              {"is_file", names_a_file(option)},
                              {"default", same == of_run.end() ? Value() : same->print(model.defaults)}});
  }
  return table;
}

Settings settings_from(const ModelDescription& model, const GivenOptions& given) {
  const std::vector<Option> options = all_options(model);
  Settings settings = model.defaults;
  for (const auto& [name, text] : given.texts) set_option(find_option(options, name), text, settings);
  settings.edge_lists = given.graphs;
  if (given.collects_records) settings.records = "<memory>";
  if (given.emits_records && settings.records.empty()) settings.records = "<discarded>";
  return settings;
}

}  // namespace weft::detail
