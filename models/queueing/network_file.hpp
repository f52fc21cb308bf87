// Reads a network of queues from a TOML file. docs/models.md has the format.
#pragma once

#include <string>

#include "network.hpp"

namespace weft::detail {

/// Throws `ConfigError`, with the file, the line and the cause, unless the file describes a network in which
/// there is at least one job at some time.
Network read_network(const std::string& path);

}  // namespace weft::detail
