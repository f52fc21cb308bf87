#include "failures.hpp"

#include <algorithm>
#include <new>
#include <string>

#include <weft/api/errors.hpp>
#include "../base/text.hpp"

namespace weft::detail {

std::exception_ptr model_error(const Halt& halt) {
  const std::string where = "LP " + std::to_string(halt.lp) + (halt.event.rank == 0 ? ", in init" : "") +
                            " at time " + number_text(halt.event.time) + ": ";
  try {
    std::rethrow_exception(halt.error);
  } catch (const std::bad_alloc&) {
    return std::make_exception_ptr(MemoryError(where + "the system refused the handler memory"));
  } catch (const std::exception& cause) {
    return std::make_exception_ptr(ModelError(where + cause.what(), halt.lp, halt.event.time));
  } catch (...) {
    return std::make_exception_ptr(
        ModelError(where + "the handler threw something that is no std::exception", halt.lp, halt.event.time));
  }
}

std::exception_ptr memory_error(const MemoryUse& use) {
  const auto text = [](std::size_t bytes) { return bytes_text(static_cast<double>(bytes)); };
  const std::size_t events = use.total - std::min(use.total, use.lps + use.model_heap);
  std::string message = "out of memory at time " + number_text(use.time) +
                        ": with no speculation the model needs more than the limit of " + text(use.limit) +
                        ". " + std::to_string(use.pending_events) + " pending events take " + text(events) +
                        ", the LPs " + text(use.lps);
  if (use.model_heap > 0) message += ", the containers in states and events " + text(use.model_heap);
  message += events > use.model_heap ? ". Check that events do not multiply without end"
                                     : ". Check that those containers do not grow without end";
  return std::make_exception_ptr(MemoryError(message + ", or raise memory_limit (--memory)"));
}

std::exception_ptr refused_memory_error() {
  return std::make_exception_ptr(MemoryError(
      "out of memory: the system refused memory below the limit; set memory_limit (--memory) lower"));
}

}  // namespace weft::detail
