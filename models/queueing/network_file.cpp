// The only file that includes toml++, which is slow to compile.
#include "network_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "../../formats/text/near_miss.hpp"
#include "../../formats/text/text_file.hpp"
#include "../../formats/text/toml_depth.hpp"

namespace weft::detail {
namespace {

constexpr std::uint32_t newest_network_format = 1;
constexpr std::size_t most_stations = 100'000;
constexpr std::uint32_t most_jobs = 10'000'000;
constexpr Time shortest_time = 1e-15;
constexpr Time longest_time = 1e15;
constexpr double probability_slack = 1e-9;  // Ten times 0.1 is not quite 1.

// A value as a message quotes it.
std::string shown(const toml::node& node) {
  if (node.is_table()) return "a table";
  if (node.is_array()) return "a list";
  if (const auto* text = node.as_string()) return fmt::format("the text \"{:.60}\"", text->get());
  if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
  std::ostringstream text;
  text << toml::node_view(node);
  return text.str();
}

class NetworkReader {
 public:
  explicit NetworkReader(std::string path) : path_(std::move(path)) {}

  Network read() {
    const toml::table root = parse(read_text(path_));
    check_version(root);
    check_keys(root, {"format_version", "station"}, "at the top of the file");
    const toml::array& tables = station_tables(root);
    for (const toml::node& table : tables) add_name(*table.as_table());
    Network network;
    for (const toml::node& table : tables) network.push_back(read_station(*table.as_table()));
    if (jobs_ == 0 &&
        std::ranges::none_of(network, [](const Station& at) { return at.interarrival.has_value(); }))
      fail(tables.front(), "no job ever enters this network: give a station an 'interarrival' time, or 'jobs'");
    return network;
  }

 private:
  struct Declared {
    LpId lp;
    std::size_t line;
  };

  [[noreturn]] void fail_at(std::size_t line, std::string_view cause) const {
    throw ConfigError(fmt::format("{}:{}: {}", path_, std::max<std::size_t>(line, 1), cause));
  }

  template <class Located>
  [[noreturn]] void fail(const Located& where, std::string_view cause) const {
    fail_at(where.source().begin.line, cause);
  }

  [[nodiscard]] toml::table parse(std::string_view text) const {
    if (const auto line = line_of_overlong_key(text))
      fail_at(*line, fmt::format("a key has more than {} parts", most_key_parts));
    try {
      return toml::parse(text);
    } catch (const toml::parse_error& error) {
      fail(error,
           fmt::format("not valid TOML at column {}: {}", error.source().begin.column, error.description()));
    }
  }

  void check_version(const toml::table& root) const {
    const toml::node* version = root.get("format_version");
    if (version == nullptr) return;
    if (version->value_or(0.0) > newest_network_format) {
      fail(*version, fmt::format("format_version {} needs a newer Weft: this one reads version {}",
                                 shown(*version), newest_network_format));
    }
    static_cast<void>(count(*version, "'format_version'", 1, newest_network_format));
  }

  void check_keys(const toml::table& table, const std::vector<std::string>& known,
                  std::string_view place) const {
    for (const auto& [key, value] : table) {
      if (std::ranges::find(known, key.str()) != known.end()) continue;
      fail(key, fmt::format("unknown key '{:.60}' {}{}; the keys there are {}", key.str(), place,
                            suggestion(key.str(), known), fmt::join(known, ", ")));
    }
  }

  [[nodiscard]] const toml::array& station_tables(const toml::table& root) const {
    const toml::node* stations = root.get("station");
    if (stations == nullptr) fail_at(1, "the network is empty: begin each station with a line [[station]]");
    if (!stations->is_array_of_tables())
      fail(*stations, "begin each station with a line [[station]], in double brackets");
    const toml::array& tables = *stations->as_array();
    if (tables.size() > most_stations)
      fail(tables[most_stations], fmt::format("a network may have at most {} stations", most_stations));
    return tables;
  }

  void add_name(const toml::table& table) {
    check_keys(
        table,
        {"name", "interarrival", "service", "distribution", "cv", "servers", "jobs", "transit", "routes"},
        "in a station");
    const toml::node* node = table.get("name");
    if (node == nullptr) fail(table, "this station has no 'name'");
    const std::string name = node->value_or("");
    if (name.empty()) fail(*node, "'name' must be some text in quotes, not " + shown(*node));
    const auto [entry, is_new] =
        stations_.try_emplace(name, Declared{static_cast<LpId>(stations_.size()), node->source().begin.line});
    if (!is_new)
      fail(*node, fmt::format("there is already a station '{}', on line {}", name, entry->second.line));
  }

  [[nodiscard]] double number(const toml::node& node, std::string_view what, double least, double most,
                              std::string_view kind) const {
    const std::optional<double> value = node.is_number() ? node.value<double>() : std::nullopt;
    if (value && *value >= least && *value <= most) return *value;
    fail(node, fmt::format("{} must be {} from {} to {}, not {}", what, kind, least, most, shown(node)));
  }

  [[nodiscard]] std::uint32_t count(const toml::node& node, std::string_view what, std::uint32_t least,
                                    std::uint32_t most) const {
    const double value = number(node, what, least, most, "a whole number");
    const auto whole = static_cast<std::uint32_t>(value);
    if (whole != value) fail(node, fmt::format("{} must be a whole number, not {}", what, value));
    return whole;
  }

  [[nodiscard]] Time mean_time(const toml::node& node, std::string_view what) const {
    return number(node, what, shortest_time, longest_time, "a positive time,");
  }

  Station read_station(const toml::table& table) {
    Station station;
    station.name = table["name"].value_or("");
    const toml::node* service = table.get("service");
    if (service == nullptr) fail(table, fmt::format("station '{}' has no 'service' time", station.name));
    station.service = mean_time(*service, "'service'");
    if (const auto* node = table.get("interarrival")) station.interarrival = mean_time(*node, "'interarrival'");
    if (const auto* node = table.get("servers")) station.servers = count(*node, "'servers'", 1, most_jobs);
    if (const auto* node = table.get("transit"))
      station.transit = number(*node, "'transit'", 0, longest_time, "a time");
    if (const auto* node = table.get("jobs")) {
      station.jobs = count(*node, "'jobs'", 0, most_jobs);
      jobs_ += station.jobs;
      if (jobs_ > most_jobs) fail(*node, fmt::format("a network may start with at most {} jobs", most_jobs));
    }
    read_distribution(table, station);
    if (const auto* node = table.get("routes")) station.routes = read_routes(*node);
    return station;
  }

  void read_distribution(const toml::table& table, Station& station) const {
    if (const toml::node* node = table.get("distribution")) {
      const std::vector<std::string> words{"exponential", "fixed", "uniform", "gamma", "lognormal"};
      const std::string word = node->value_or("");
      const auto found = std::ranges::find(words, word);
      if (found == words.end()) {
        fail(*node, fmt::format("'distribution' must be one of {}, not {}{}", fmt::join(words, ", "),
                                shown(*node), suggestion(word, words)));
      }
      station.distribution = static_cast<ServiceDistribution>(found - words.begin());
    }
    const bool takes_cv = station.distribution == ServiceDistribution::gamma ||
                          station.distribution == ServiceDistribution::lognormal;
    const toml::node* cv = table.get("cv");
    if (cv != nullptr && !takes_cv) fail(*cv, "'cv' is only for the distributions gamma and lognormal");
    if (cv == nullptr && takes_cv)
      fail(*table.get("distribution"), "this distribution needs 'cv', its standard deviation over its mean");
    if (cv != nullptr) station.cv = number(*cv, "'cv'", 0.001, 100, "a number");
  }

  [[nodiscard]] LpId destination(const toml::key& name) const {
    const auto found = stations_.find(name.str());
    if (found != stations_.end()) return found->second.lp;
    std::vector<std::string> names;
    names.reserve(stations_.size());
    for (const auto& [known, declared] : stations_) names.push_back(known);
    fail(name, fmt::format("'routes' names an unknown station '{:.60}'{}", name.str(),
                           suggestion(name.str(), names)));
  }

  [[nodiscard]] std::vector<Route> read_routes(const toml::node& node) const {
    if (!node.is_table()) fail(node, "'routes' must be a table such as { disk = 0.5 }, not " + shown(node));
    std::vector<Route> routes;
    for (const auto& [name, value] : *node.as_table()) {
      if (value.is_table()) fail(name, "a route needs a probability; put a name that has a dot in quotes");
      const LpId to = destination(name);
      const double probability =
          number(value, fmt::format("the route to '{}'", name.str()), 0, 1, "a probability");
      if (probability > 0) routes.push_back({.to = to, .probability = probability});
    }
    std::ranges::sort(routes, {}, &Route::to);  // So that renaming a station changes no result.
    double total = 0;
    for (Route& route : routes) route.cumulative = total += route.probability;
    if (total > 1 + probability_slack)
      fail(node, fmt::format("the probabilities in 'routes' add up to {:.10g}, which is above 1", total));
    if (total > 1 - probability_slack) routes.back().cumulative = 1;
    return routes;
  }

  std::string path_;
  std::map<std::string, Declared, std::less<>> stations_;
  std::uint64_t jobs_ = 0;
};

}  // namespace

Network read_network(const std::string& path) { return NetworkReader(path).read(); }

}  // namespace weft::detail
