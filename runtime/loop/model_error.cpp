#include "model_error.hpp"

#include <new>
#include <string>

#include <weft/api/context.hpp>
#include <weft/api/errors.hpp>
#include "../../base/annotated_error.hpp"
#include "../../base/text.hpp"
#include "../../sched/partition/send_meter.hpp"
#include "../memory/memory_errors.hpp"
#include "../model/rules.hpp"

namespace weft::detail {
namespace {

std::string describe_failure(const Halt& halt, const ModelNames& names, const std::string& cause) {
  const std::string time = " at time " + number_text(halt.event.time);
  if (halt.lp == outside) return "observe" + time + ": " + cause;
  const std::string lp = names.label(halt.lp);
  if (halt.event.tiebreak == 0) return lp + ", in init" + time + ": " + cause;
  const bool is_from_outside = halt.event.sender == outside;
  const std::string sender = is_from_outside ? "outside" : names.label(halt.event.sender);
  if (cause.starts_with(unhandled_opening))
    return lp + time + ": " + cause + (is_from_outside ? " that was injected" : " that came from " + sender);
  return lp + time + ", handling " + std::string(names.kind(halt.kind)) + " from " + sender + ": " + cause;
}

}  // namespace

std::exception_ptr model_error(const Halt& halt, const ModelNames& names) {
  const auto text = [&](const std::string& cause) { return describe_failure(halt, names, cause); };
  try {
    std::rethrow_exception(halt.error);
  } catch (const TooManySends& refusal) {
    const auto limit = static_cast<double>(refusal.limit);
    return std::make_exception_ptr(MemoryError(text(
        "out of memory: the handler sends more events, or emits more records, than fit in the limit of " +
        bytes_text(limit) + ". Check that it does not send without end, or " + how_to_get_memory(limit / 2))));
  } catch (const std::bad_alloc&) {
    return std::make_exception_ptr(
        MemoryError(text("the system refused the handler memory; " + advice_after_refusal())));
  } catch (const AnnotatedError& annotated) {
    try {
      annotated.rethrow_nested();
    } catch (...) {  // A `ModelError` takes the exception that is being handled as its cause.
      return std::make_exception_ptr(ModelError(text(annotated.what()), halt.lp, halt.event.time));
    }
  } catch (const std::exception& cause) {
    return std::make_exception_ptr(ModelError(text(cause.what()), halt.lp, halt.event.time));
  } catch (...) {
    return std::make_exception_ptr(
        ModelError(text("the handler threw something that is not a std::exception"), halt.lp, halt.event.time));
  }
}

}  // namespace weft::detail
