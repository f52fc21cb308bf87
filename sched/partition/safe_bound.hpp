// What a speculating worker knows of the other workers' progress. It decides whether the event of an LP with an
// optimism limit has to wait.
#pragma once

#include <optional>

#include "../events/envelope.hpp"
#include "state_saving_tuner.hpp"

namespace weft::detail {

class SafeBound {
 public:
  /// See `Speculation::trust`.
  void trust(Time peers, const Stamp& gvt, bool gvt_is_safe) {
    peers_ = peers;
    gvt_ = gvt;
    // The first position of a microstep may also be that of another worker's halt, so it is not safe.
    gvt_is_safe_ = gvt_is_safe && (gvt.sender != 0 || gvt.serial != 0 || gvt.tiebreak % first_tiebreak != 0);
  }

  [[nodiscard]] bool must_wait(const Header& message, OptimismLimit limit) const {
    if (limit == OptimismLimit::none || message.is_withdrawal() || is_at_gvt(message)) [[likely]] {
      return false;
    }
    return limit == OptimismLimit::at_gvt || message.time > peers_;
  }

  /// Whether `event`, which is about to be handled, will never be rolled back.
  bool rely_on(const Header& event) {
    const bool is_safe = is_at_gvt(event) && gvt_is_safe_;
    if (is_safe) relied_on_ = stamp_of(event);
    return is_safe;
  }
  [[nodiscard]] bool has_relied_on(const Stamp& stamp) const { return relied_on_ == stamp; }
  void forget_reliance() { relied_on_.reset(); }

 private:
  [[nodiscard]] bool is_at_gvt(const Header& message) const { return !before(gvt_, stamp_of(message)); }

  Time peers_ = 0;
  Stamp gvt_;
  bool gvt_is_safe_ = false;
  std::optional<Stamp> relied_on_;
};

}  // namespace weft::detail
