#include "sigint_forwarder.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <thread>

namespace weft::detail {
namespace {

struct SigintRoute {
  std::atomic<AnySimulation*> simulation{nullptr};
  std::atomic<void (*)(int)> usual_handler{nullptr};
  std::atomic<unsigned> running_handlers{0};  // A signal may be handled on any thread.
};

// A signal handler has no user argument, so it needs a global.
SigintRoute sigint_route;  // NOLINT(*-avoid-non-const-global-variables)

void forward_sigint(int signal) {
  ++sigint_route.running_handlers;
  sigint_route.usual_handler.load()(signal);
  if (AnySimulation* const simulation = sigint_route.simulation) simulation->interrupt();
  --sigint_route.running_handlers;
}

}  // namespace

bool is_main_thread() { return gettid() == getpid(); }

SigintForwarder::SigintForwarder(AnySimulation& simulation) {
  struct sigaction action{};
  if (!is_main_thread() || sigaction(SIGINT, nullptr, &action) != 0 || (action.sa_flags & SA_SIGINFO) != 0)
    return;
  if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN || sigint_route.simulation != nullptr)
    return;
  if (action.sa_handler != forward_sigint) sigint_route.usual_handler = action.sa_handler;
  sigint_route.simulation = &simulation;
  action.sa_handler = forward_sigint;
  sigaction(SIGINT, &action, nullptr);
  is_installed_ = true;
}

SigintForwarder::~SigintForwarder() {
  if (!is_installed_) return;
  // Python code that ran meanwhile may have set another handler, which then stays.
  struct sigaction action{};
  if (sigaction(SIGINT, nullptr, &action) == 0 && action.sa_handler == forward_sigint) {
    action.sa_handler = sigint_route.usual_handler;
    sigaction(SIGINT, &action, nullptr);
  }
  sigint_route.simulation = nullptr;
  while (sigint_route.running_handlers > 0) std::this_thread::yield();
}

}  // namespace weft::detail
