#include "rank_platform.hpp"

#include <thread>
#include <utility>

#include "../affinity/cpus.hpp"
#include "../sched/algorithms.hpp"
#include "../sched/platform/thread_platform.hpp"

namespace weft::detail {
namespace {

class RankTasks final : public PeriodicTasks {
 public:
  RankTasks(PeriodicTasks& engines, RankTransport& transport, Launch& launch)
      : engines_(engines), transport_(transport), launch_(launch) {}

  // The first worker calls this before it is due only if it is idle.
  Nanoseconds perform(Nanoseconds now) override {
    constexpr Nanoseconds for_records = 200'000;
    if (transport_.wants_interrupt() && !launch_.follows_interrupt()) launch_.finish(StopCause::interrupt);
    if (now < due_) {
      transport_.note_idleness();
    } else {
      transport_.read_gauges();
      due_ = now +
             std::min(engines_.perform(now), transport_.relay().is_needed() ? for_records : longest_interval);
      transport_.relay().serve();
    }
    return due_ - now;
  }

 private:
  PeriodicTasks& engines_;
  RankTransport& transport_;
  Launch& launch_;
  Nanoseconds due_ = 0;
};

}  // namespace

RankPlatform::RankPlatform(const RankTransport::Settings& settings, const Config& config,
                           RankResources resources, StopFlag& stop_flag)
    : resources_(std::move(resources)),
      pin_(resources_.cpus.empty() ? Pin::none : config.pin),
      workers_(config.threads),
      threads_(make_thread_platform(workers_, pin_, inbox_in_effect(config))),
      transport_(settings, *threads_),
      peers_(settings.ranks, transport_, stop_flag, workers_, resources_.delay) {}

// The threads inherit the rank's CPUs, and are planned within them.
void RankPlatform::spawn_threads(WorkerId workers, bool caller_works, bool has_helper) {
  const AffinityGuard affinity(resources_.cpus);
  threads_->spawn_threads(workers, caller_works, has_helper);
  if (std::exchange(has_spawned_threads_, true)) return;
  const std::vector<int> cpus = plan_cpus(workers, pin_).cpus;
  if (!cpus.empty() && bind_this_thread(cpus.front())) callers_cpu_ = cpus.front();
}

void RankPlatform::make_workers(const std::function<void(WorkerId)>& make) {
  const AffinityGuard affinity(callers_cpus());
  threads_->make_workers(make);
  transport_.listen();
}

// The other workers may be waiting for their messages to be sent, so the first worker keeps driving the network
// until they are done.
void RankPlatform::for_each_worker(const std::function<void(WorkerId)>& job) {
  const AffinityGuard affinity(callers_cpus());
  const RankTransport::PollingScope polling(transport_, nullptr);
  std::atomic<WorkerId> busy = workers_ - 1;
  std::atomic<bool> has_given_up = false;
  threads_->for_each_worker([&](WorkerId worker) {
    try {
      job(worker);
      if (worker > 0) --busy;
      for (; worker == 0 && busy > 0; std::this_thread::yield()) transport_.pump();
    } catch (const Ranks::PeerFailed&) {  // It must not mask the real error, if that is on this rank.
      has_given_up = true;
      if (worker > 0) --busy;
    } catch (...) {
      transport_.give_up();
      if (worker > 0) --busy;
      throw;
    }
  });
  if (has_given_up) throw Ranks::PeerFailed();
}

void RankPlatform::run(const Participants& participants) {
  const AffinityGuard affinity(callers_cpus());
  const RankTransport::PollingScope polling(transport_, &participants);
  RankTasks tasks(participants.tasks, transport_, participants.launch);
  threads_->run(
      {participants.workers, participants.launch, participants.helper, participants.helper_tally, tasks});
}

}  // namespace weft::detail
