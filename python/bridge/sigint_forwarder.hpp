// Makes Ctrl-C interrupt a simulation at once.
//
// Python's own handler only sets a flag. A run checks that flag whenever it reports progress, but it makes no
// reports while it initialises or moves its LPs, which can take seconds.
#pragma once

#include "../../catalog/model.hpp"

namespace weft::detail {

/// Whether this is the one thread on which Python runs its signal handlers.
bool is_main_thread();

/// While it exists, SIGINT goes to its usual handler and then interrupts `simulation`. It does nothing off the
/// main thread, inside another forwarder, or if the signal has no handler.
class SigintForwarder {
 public:
  explicit SigintForwarder(AnySimulation& simulation);
  SigintForwarder(const SigintForwarder&) = delete;
  SigintForwarder& operator=(const SigintForwarder&) = delete;
  ~SigintForwarder();

 private:
  bool is_installed_ = false;
};

}  // namespace weft::detail
