// A `Result` and `Costs` as the journal stores them, with nothing lost.
#pragma once

#include <string_view>

#include "weft/bench/value.hpp"
#include "weft/runtime/config.hpp"
#include "weft/runtime/result.hpp"

namespace weft::detail {

/// Throws `std::out_of_range` or `std::bad_variant_access` unless `object` has that key.
const Value& member_of(const Value& object, std::string_view key);

Fields store_result(const Result& result);

/// These throw as `member_of` does. Costs are stored by `cost_fields`.
Result restore_result(const Value& stored);
Costs restore_costs(const Value& stored);

Fields block_fields(const Blocks& blocks);

}  // namespace weft::detail
