#include "weft/sched/platform/thread_platform.hpp"

#include <sys/prctl.h>

#include <deque>

#include "weft/sched/platform/backoff.hpp"
#include "weft/sched/platform/inbox.hpp"
#include "weft/sched/platform/thread_pool.hpp"

namespace weft::detail {
namespace {

using Inboxes = std::vector<std::unique_ptr<ParcelQueue>>;

class ThreadPort final : public Port {
 public:
  ThreadPort(const Inboxes& inboxes, WorkerId id) : inboxes_(inboxes), id_(id) {}

  Nanoseconds now() override { return wall_clock(); }
  void send(WorkerId to, ParcelPtr parcel) override { inboxes_[to]->push(id_, std::move(parcel)); }

  ParcelPtr receive() override {
    ParcelPtr parcel = inboxes_[id_]->pop();
    if (parcel) {  // Its lines are in another core's cache: ask for all of them at once.
      for (std::size_t offset = 0; offset < parcel->size; offset += cache_line)
        __builtin_prefetch(parcel->bytes() + offset);
    }
    return parcel;
  }

 private:
  const Inboxes& inboxes_;
  WorkerId id_;
};

class ThreadPlatform final : public Platform {
 public:
  ThreadPlatform(CpuPlan plan, Inbox inbox) : plan_(std::move(plan)), cpus_(plan_.workers) {
    for (WorkerId worker = 0; worker < plan_.workers; ++worker) {
      inboxes_.push_back(make_inbox(inbox, plan_.workers));
      ports_.emplace_back(inboxes_, worker);
    }
  }

  Port& port(WorkerId worker) override { return ports_[worker]; }
  [[nodiscard]] std::optional<int> cpu(WorkerId worker) const override { return cpus_[worker]; }

  void for_each_worker(const std::function<void(WorkerId)>& job) override {
    const ThreadPool::Job bound_job = [&](unsigned worker) {
      if (!is_bound_ && !plan_.cpus.empty() && bind_this_thread(plan_.cpus[worker]))
        cpus_[worker] = plan_.cpus[worker];
      job(worker);
    };
    pool_.start(plan_.workers, bound_job);
    const std::exception_ptr failure = pool_.wait();
    is_bound_ = true;
    if (failure) std::rethrow_exception(failure);
  }

  void run(const Crew& crew) override {
    const unsigned threads = plan_.workers + (crew.helper != nullptr ? 1 : 0);
    const ThreadPool::Job job = [&](unsigned thread) {
      const Finisher finisher{crew.run};
      // Rests are shorter than the 50 microseconds by which a sleep may overrun.
      prctl(PR_SET_TIMERSLACK, 1000);
      if (thread < plan_.workers) {
        work(*crew.workers[thread]);
      } else {
        help(crew);
      }
    };
    pool_.start(threads, job);
    try {
      while (!pool_.wait_for(crew.supervise())) {
      }
    } catch (...) {
      crew.run.finish();
      if (const std::exception_ptr failure = pool_.wait()) std::rethrow_exception(failure);
      throw;
    }
    if (const std::exception_ptr failure = pool_.wait()) std::rethrow_exception(failure);
  }

 private:
  // A thread that leaves, for whatever reason, must not leave the others waiting for it.
  struct Finisher {
    Run& run;
    ~Finisher() { run.finish(); }
  };

  void work(Worker& worker) {
    Backoff backoff(plan_.workers > plan_.capacity, backoff_);
    for (Activity activity{}; (activity = worker.step()) != Activity::finished;) backoff.after(activity);
  }

  static void help(const Crew& crew) {
    while (!crew.run.is_finished()) sleep_for(crew.helper->serve(wall_clock(), crew.helper_tally));
  }

  Backoff::Shared backoff_;
  CpuPlan plan_;
  std::vector<std::optional<int>> cpus_;
  bool is_bound_ = false;
  Inboxes inboxes_;
  std::deque<ThreadPort> ports_;
  ThreadPool pool_;
};

}  // namespace

std::unique_ptr<Platform> make_thread_platform(CpuPlan plan, Inbox inbox) {
  return std::make_unique<ThreadPlatform>(std::move(plan), inbox);
}

}  // namespace weft::detail
