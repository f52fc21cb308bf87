#include "facility.hpp"

#include <stdexcept>

#include "../../base/text.hpp"
#include "scheduler.hpp"

namespace weft::detail::processes {

Facility::~Facility() {
  if (scheduler_ != nullptr) scheduler_->remove(*this);
}

std::string Facility::label(const std::string& kind) const {
  return name_.empty() ? "a " + kind : "the " + kind + " \"" + printable(name_) + '"';
}

void Facility::attach_to(Scheduler& scheduler) {
  if (scheduler_ != nullptr) {
    throw std::invalid_argument(
        "another LP already uses this resource, store, level or condition; keep it in the State of one LP");
  }
  scheduler.add(*this);
}

void reject_moved_facility() {
  throw std::invalid_argument("this resource, store, level or condition has been moved from");
}

}  // namespace weft::detail::processes
