// A finished run as data: the object that `weft run --json` prints.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "../formats/json/value.hpp"
#include "model.hpp"

namespace weft::detail {

/// `config` has every option of the model and the engine, with underscores for hyphens.
Fields report(const ModelDescription& model, const Settings& settings, const Outcome& outcome);

/// The value of each option, keyed by its name with underscores for hyphens.
Fields option_fields(std::vector<Option> options, const Settings& settings);
Fields estimate_fields(const std::map<std::string, Estimate>& estimates);
Fields replications_object(const ReplicationReport& replications);
Fields block_fields(const Blocks& blocks);
List tuning_list(const std::vector<Tuning>& choices);

/// Sixteen hexadecimal digits.
std::string checksum_text(std::uint64_t checksum);

/// The word for the protocol that resolved `settings` run. It tells Time Warp from the hybrid, which the
/// default of `--sync` does not.
std::string sync_used(const Settings& settings);

}  // namespace weft::detail
