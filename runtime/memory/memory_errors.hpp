// The messages that tell the user about a lack of memory.
#pragma once

#include <exception>
#include <string>

namespace weft::detail {

/// Advice on which limit to raise, to get `bytes` more than the process has now.
std::string how_to_get_memory(double bytes);

/// What to change after the system has refused memory.
std::string advice_after_refusal();

/// The `MemoryError` for memory that the system refused although the limit was not reached.
std::exception_ptr refused_memory_error();

}  // namespace weft::detail
