#include "memory_errors.hpp"

#include <new>
#include <string>

#include <weft/api/errors.hpp>
#include "../../affinity/memory.hpp"
#include "../../base/text.hpp"

namespace weft::detail {

std::string advice_after_refusal() {
  const MemoryBound bound = tightest_memory_bound();
  if (bound.limit == nullptr)
    return "free some, or set memory_limit (--memory) lower, which makes Weft hold less";
  std::string advice = std::string("raise ") + bound.limit;
  if (address_space_left())
    advice +=
        ", or use fewer threads: each reserves a stack, and 64 MB for the allocator unless MALLOC_ARENA_MAX=1";
  return advice;
}

std::string how_to_get_memory(double bytes) {
  const MemoryBound bound = tightest_memory_bound();
  if (bytes <= static_cast<double>(bound.left) * 0.9) return "raise memory_limit (--memory)";
  const std::string left = bytes_text(static_cast<double>(bound.left));
  return (bound.limit == nullptr ? "use a machine with more than " + left + " free"
                                 : std::string("raise ") + bound.limit + ", of which " + left + " is left") +
         " (and raise memory_limit, or --memory, if that is set)";
}

// Building the message needs memory too, and may itself throw `std::bad_alloc`.
std::exception_ptr refused_memory_error() try {
  return std::make_exception_ptr(
      MemoryError("out of memory: the system refused memory; " + advice_after_refusal()));
} catch (const std::bad_alloc&) {
  return std::current_exception();
}

}  // namespace weft::detail
