#include "thread_platform.hpp"

#include <sys/prctl.h>

#include <algorithm>
#include <map>

#include "../../affinity/contention.hpp"
#include "../../affinity/cpus.hpp"
#include "../../affinity/machine.hpp"
#include "../../affinity/mask.hpp"
#include "../../affinity/run_delay.hpp"
#include "../transport/inbox.hpp"
#include "backoff.hpp"
#include "shared_cores.hpp"
#include "thread_pool.hpp"

namespace weft::detail {
namespace {

using Inboxes = std::vector<std::unique_ptr<ParcelQueue>>;

class ThreadPort final : public Port {
 public:
  ThreadPort(const Inboxes& inboxes, WorkerId id) : inboxes_(inboxes), id_(id) {}

  Nanoseconds now() override { return wall_clock(); }
  void send(WorkerId to, ParcelPtr parcel) override { inboxes_[to]->push(id_, std::move(parcel)); }
  void expect_send(WorkerId to) override { inboxes_[to]->expect_push(); }

  ParcelPtr receive() override {
    ParcelPtr parcel = inboxes_[id_] ? inboxes_[id_]->pop() : nullptr;  // A lone worker may have none.
    if (parcel) {  // Its cache lines are held by another core, and will be written when the parcel is reused.
      for (std::size_t offset = 0; offset < parcel->size; offset += cache_line)
        prefetch_for_writing(parcel->bytes() + offset);
    }
    return parcel;
  }

 private:
  const Inboxes& inboxes_;
  WorkerId id_;
};

// Reports to a worker's gauges how long its thread has waited for a CPU. It exists for one launch.
class RunDelayGauge {
 public:
  explicit RunDelayGauge(Worker& worker) : worker_(worker), due_(worker.now() + interval) {}
  RunDelayGauge(const RunDelayGauge&) = delete;
  RunDelayGauge& operator=(const RunDelayGauge&) = delete;
  ~RunDelayGauge() {
    if (has_read_) read();
  }

  void update() {
    if (worker_.now() >= due_) read();
  }

 private:
  static constexpr Nanoseconds interval = 500'000;  // Reading it takes about a microsecond.

  void read() {
    due_ = worker_.now() + interval;
    const Nanoseconds before = std::exchange(delay_, run_delay_of_this_thread());
    if (std::exchange(has_read_, true)) worker_.note_run_delay(delay_ - before);
  }

  Worker& worker_;
  Nanoseconds due_;
  Nanoseconds delay_ = 0;
  bool has_read_ = false;
};

class ThreadPlatform final : public Platform {
 public:
  ThreadPlatform(WorkerId most_workers, Pin pin, Inbox inbox)
      : pin_(pin), inbox_(inbox), inboxes_(most_workers), pool_(most_workers) {}

  void spawn_threads(WorkerId workers, bool caller_works, bool has_helper) override {
    const unsigned threads = workers - (caller_works ? 1 : 0);
    if ((threads > 0 || has_helper) && pool_.stop_threads_if_unfit()) {
      std::ranges::fill(bindings_, CpuBinding{});
      plans_.clear();  // A forked child may have been given other CPUs.
    }
    if (threads > 0 && !plans_.contains(workers))
      plans_[workers] = std::make_shared<CpuPlan>(plan_cpus(workers, pin_));
    if (bindings_.size() < threads) bindings_.resize(threads);
    pool_.reserve(threads + (has_helper ? 1 : 0));
    while (ports_.size() < workers)
      ports_.push_back(std::make_unique<ThreadPort>(inboxes_, static_cast<WorkerId>(ports_.size())));
    workers_ = workers;
    first_on_thread_ = caller_works ? 1 : 0;
    plan_ = threads > 0 ? plans_[workers] : nullptr;
  }

  [[nodiscard]] WorkerId threads() const override { return pool_.size(); }
  Port& port(WorkerId worker) override { return *ports_[worker]; }

  [[nodiscard]] std::optional<int> cpu(WorkerId worker) const override {
    return worker >= first_on_thread_ && worker < workers_ ? bindings_[worker - first_on_thread_].bound
                                                           : std::nullopt;
  }

  [[nodiscard]] bool has_numa_nodes() const override {
    if (machine_is_flat()) return false;
    const std::vector<Cpu>& cpus = this_machine().cpus;
    return std::ranges::adjacent_find(cpus, std::not_equal_to(), &Cpu::numa_node) != cpus.end();
  }

  void make_workers(const std::function<void(WorkerId)>& make) override {
    for_each_worker([&](WorkerId worker) {
      if (workers_ > 1 && !inboxes_[worker])
        inboxes_[worker] = make_inbox(inbox_, static_cast<WorkerId>(inboxes_.size()));
      make(worker);
    });
  }

  void for_each_worker(const std::function<void(WorkerId)>& job) override {
    if (plan_ == nullptr) return job(0);
    const auto on_caller = [&] {
      if (first_on_thread_ > 0) job(0);
    };
    fork_and_join(workers_, job, on_caller);
  }

  void run(const Participants& participants) override {
    if (plan_ == nullptr && participants.helper == nullptr) return work_and_supervise(participants);
    std::optional<SharedCores> shared;
    // If only a CPU quota is exceeded, each worker may still have its own core.
    if (first_on_thread_ == 0 && !plan_->mask.empty() && workers_ > plan_->mask.size())
      shared.emplace(participants.workers, static_cast<unsigned>(plan_->mask.size()));
    const auto on_thread = [&](WorkerId worker) {
      const Finisher finisher{participants.launch};
      // The default timer slack of 50 microseconds is longer than the shortest sleeps.
      prctl(PR_SET_TIMERSLACK, 1000);
      if (worker == workers_) return help(participants);
      Backoff backoff(is_crowded(), backoff_);
      if (shared) return shared->work(worker, backoff);
      work(*participants.workers[worker], bindings_[worker - first_on_thread_], backoff);
    };
    const auto on_caller = [&] {
      const Finisher finisher{participants.launch};
      if (first_on_thread_ > 0) return work_and_supervise(participants);
      while (!pool_.wait_for(participants.tasks.perform(wall_clock()))) {
      }
    };
    fork_and_join(workers_ + (participants.helper != nullptr ? 1 : 0), on_thread, on_caller);
  }

 private:
  // The CPU that one of the pool's threads should be bound to, the last one tried, and the one that it is bound
  // to.
  struct CpuBinding {
    std::optional<int> wanted;
    std::optional<int> tried;
    std::optional<int> bound;
    ContentionWatch contention;
  };

  // Ends the launch when a thread leaves it for any reason, so that the others do not wait for that thread.
  struct Finisher {
    Launch& launch;
    ~Finisher() {
      if (!launch.is_finished()) launch.finish(StopCause::exception);
    }
  };

  // Calls `on_thread` for each worker number below `end`, except the calling thread's. An exception from
  // `on_thread` takes precedence over one from `on_caller`.
  void fork_and_join(WorkerId end, const std::function<void(WorkerId)>& on_thread,
                     const std::function<void()>& on_caller) {
    assign_cpus();
    const ThreadPool::Job job = [&](unsigned thread) {
      if (thread + first_on_thread_ < workers_) apply_binding(bindings_[thread]);
      on_thread(thread + first_on_thread_);
    };
    using enum ThreadPool::Cores;
    pool_.start(end - first_on_thread_, job,
                is_crowded()           ? too_few
                : first_on_thread_ > 0 ? for_all
                                       : for_threads);
    try {
      on_caller();
    } catch (...) {
      if (const std::exception_ptr failure = pool_.wait()) std::rethrow_exception(failure);
      throw;
    }
    if (const std::exception_ptr failure = pool_.wait()) std::rethrow_exception(failure);
  }

  // If the calling thread is a worker, it stays on its current core. The worker that the plan puts on that core
  // gets the calling thread's planned CPU instead.
  void assign_cpus() {
    callers_cpu_ = plan_ != nullptr && !plan_->cpus.empty() ? std::optional(plan_->cpus[0]) : std::nullopt;
    for (WorkerId worker = first_on_thread_; worker < workers_; ++worker) {
      std::optional<int>& wanted = bindings_[worker - first_on_thread_].wanted;
      wanted.reset();
      if (plan_->cpus.empty()) continue;
      const bool is_taken = first_on_thread_ > 0 && is_on_core_of(plan_->cpus[worker], *plan_) &&
                            !is_on_core_of(plan_->cpus[0], *plan_);
      wanted = plan_->cpus[is_taken ? 0 : worker];
      if (is_taken) callers_cpu_ = plan_->cpus[worker];
    }
  }

  void apply_binding(CpuBinding& binding) const {
    if (std::exchange(binding.tried, binding.wanted) == binding.wanted) return;
    if (!binding.wanted) set_this_thread_mask(plan_->mask);
    binding.bound = binding.wanted && bind_this_thread(*binding.wanted) ? binding.wanted : std::nullopt;
  }

  // A thread that unpins itself because of contention stays unpinned until the plan gives it another CPU.
  void work(Worker& worker, CpuBinding& binding, Backoff& backoff) const {
    RunDelayGauge run_delay(worker);
    for (Activity activity{}; (activity = worker.step()) != Activity::finished;) {
      run_delay.update();
      if (plan_->yields_cpus && binding.bound &&
          binding.contention.is_contended(worker.now(), worker.gauges().run_delay) &&
          set_this_thread_mask(plan_->mask)) {
        binding.bound.reset();
      }
      backoff.after(activity);
    }
  }

  [[nodiscard]] bool is_crowded() const { return plan_ != nullptr && plan_->workers > plan_->capacity; }

  void work_and_supervise(const Participants& participants) {
    Worker& worker = *participants.workers.front();
    Backoff backoff(is_crowded(), backoff_);
    RunDelayGauge run_delay(worker);
    Nanoseconds due = 0;
    for (Activity activity{}; (activity = worker.step()) != Activity::finished;) {
      if (worker.now() >= due || activity == Activity::idle) {
        const Nanoseconds pause = participants.tasks.perform(worker.now());
        due = worker.now() + pause;
        if (participants.launch.workers() > 1) leave_workers_cpu();
        worker.resume();
        if (pause == 0) activity = Activity::working;
      }
      if (participants.launch.workers() == 1) continue;
      run_delay.update();
      backoff.after(activity);
    }
  }

  // The calling thread is not bound to a CPU. If it has slept, the kernel may wake it on the CPU of a worker,
  // and leave both there for many milliseconds while the calling thread's own CPU is idle.
  void leave_workers_cpu() const {
    const auto others = std::span(bindings_).first(workers_ - 1);
    const int cpu = sched_getcpu();
    const bool is_taken = std::ranges::find(others, cpu, &CpuBinding::wanted) != others.end();
    if (is_taken && !is_crowded() && callers_cpu_) move_this_thread_to(*callers_cpu_);
  }

  static void help(const Participants& participants) {
    while (!participants.launch.is_finished())
      sleep_for(participants.helper->serve(wall_clock(), participants.helper_tally, {}));
  }

  Backoff::Shared backoff_;
  Pin pin_;
  Inbox inbox_;
  WorkerId workers_ = 0;
  WorkerId first_on_thread_ = 0;
  std::map<WorkerId, std::shared_ptr<const CpuPlan>> plans_;
  std::shared_ptr<const CpuPlan> plan_;  // Null while the calling thread is the only worker.
  std::optional<int> callers_cpu_;       // The planned CPU that no thread of the pool has.
  Inboxes inboxes_;
  std::vector<CpuBinding> bindings_;
  std::vector<std::unique_ptr<ThreadPort>> ports_;
  ThreadPool pool_;
};

}  // namespace

std::unique_ptr<Platform> make_thread_platform(WorkerId most_workers, Pin pin, Inbox inbox) {
  return std::make_unique<ThreadPlatform>(most_workers, pin, inbox);
}

}  // namespace weft::detail
