// Networks of queues for the tests.
#pragma once

#include <fstream>
#include <sstream>
#include <string>

#include "../../catalog/built_in/models.hpp"
#include "../support/runs.hpp"

namespace weft::test {

inline std::string example_network(const std::string& name) {
  return (std::ostringstream() << std::ifstream(WEFT_EXAMPLES "/" + name + ".toml").rdbuf()).str();
}

/// Two lines, and then `keys`.
inline std::string station(const std::string& name, const std::string& keys) {
  return "[[station]]\nname = '" + name + "'\n" + keys + "\n";
}

inline ModelRun run_network(const std::string& network, const std::string& options = "") {
  return run_model(detail::describe_queueing(), network, options);
}

inline double station_result(const detail::Outcome& outcome, std::size_t index, const std::string& key) {
  const auto& stations = std::get<detail::List>(value_at(outcome.results, "stations"));
  return number_at(std::get<detail::Fields>(stations.at(index)), key);
}

}  // namespace weft::test
