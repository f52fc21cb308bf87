// Stops and errors that have been raised and have not yet taken effect.
//
// A worker treats the earliest bound as an event that it never handles. So GVT cannot pass it, nothing beyond
// it commits anywhere, and when GVT reaches it the event that raised it is known to have really happened.
#pragma once

#include <exception>
#include <vector>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

struct Halt {
  Stamp bound;  ///< The run ends before this position.
  Stamp event;  ///< The event that raised it.
  LpId lp = 0;
  std::exception_ptr error;  ///< Null for a stop.

  /// Among those that end one run.
  [[nodiscard]] bool outranks(const Halt& other) const {
    return !error != !other.error ? !other.error : before(event, other.event);
  }
};

class Halts {
 public:
  [[nodiscard]] const Stamp& bound() const { return bound_; }
  [[nodiscard]] const std::vector<Halt>& all() const { return halts_; }

  void add(Halt halt) {
    bound_ = earlier(bound_, halt.bound);
    halts_.push_back(std::move(halt));
  }

  /// Forgets those raised by the events of `lp` from `first` on, which have been rolled back.
  void withdraw(LpId lp, const Stamp& first) {
    if (!halts_.empty())
      erase_if([&](const Halt& halt) { return halt.lp == lp && !before(halt.event, first); });
  }

  /// Takes over all of `other`'s.
  void adopt(Halts& other) {
    for (Halt& halt : other.halts_) add(std::move(halt));
    other = {};
  }

  /// Forgets those that have ended a run at `gvt`.
  void retire(const Stamp& gvt) {
    erase_if([&](const Halt& halt) { return !before(gvt, halt.bound); });
  }

 private:
  template <class Doomed>
  void erase_if(Doomed doomed) {
    std::erase_if(halts_, doomed);
    bound_ = end_of_time;
    for (const Halt& halt : halts_) bound_ = earlier(bound_, halt.bound);
  }

  Stamp bound_ = end_of_time;
  std::vector<Halt> halts_;
};

}  // namespace weft::detail
