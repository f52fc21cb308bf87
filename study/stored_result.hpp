// A `Result` and `Costs` as the journal stores them, with nothing lost.
#pragma once

#include <weft/api/config.hpp>
#include <weft/api/result.hpp>
#include "../formats/json/value.hpp"

namespace weft::detail {

Fields store_result(const Result& result);

/// These throw as `member_of` does. Costs are stored by `cost_fields`.
Result restore_result(const Value& stored);
Costs restore_costs(const Value& stored);
/// The list under `key`, or none if there is no such key.
std::vector<double> restore_numbers(const Value& stored, std::string_view key);

}  // namespace weft::detail
