// Blocks signals while threads are started, so that those threads never receive a signal meant for the host.
#pragma once

#include <pthread.h>

#include <csignal>
#include <initializer_list>

namespace weft::detail {

/// While one exists, the calling thread blocks all asynchronous signals, and threads that it starts inherit
/// that. Signals that report a thread's own fault stay as they were: blocking them would bypass the host's
/// handlers.
class BlockedSignals {
 public:
  BlockedSignals() {
    sigset_t blocked;
    sigfillset(&blocked);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGABRT})
      sigdelset(&blocked, fault);
    pthread_sigmask(SIG_BLOCK, &blocked, &before_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace weft::detail
