// A finished run as data: the object that `weft run --json` prints.
#pragma once

#include <cstdint>
#include <string>

#include "../formats/json/value.hpp"
#include "model.hpp"

namespace weft::detail {

/// `config` has every option of the model and the engine, with underscores for hyphens.
Fields report(const ModelDescription& model, const Settings& settings, const Outcome& outcome);

Fields block_fields(const Blocks& blocks);
List tuning_list(const std::vector<Tuning>& choices);

/// Sixteen hexadecimal digits.
std::string checksum_text(std::uint64_t checksum);

}  // namespace weft::detail
