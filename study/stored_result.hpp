// A `Result` as the journal stores it, with nothing lost.
#pragma once

#include <weft/api/result.hpp>
#include "../formats/json/place.hpp"

namespace weft::detail {

Fields store_result(const Result& result);
Result restore_result(const JsonPlace& stored);

}  // namespace weft::detail
