#include "virtual_platform.hpp"

#include <algorithm>
#include <queue>
#include <stdexcept>
#include <string>

#include "virtual_port.hpp"

namespace weft::detail {
namespace {

// Checks every step against the true GVT.
class GvtChecker {
 public:
  GvtChecker(const VirtualNetwork& network, const Stamp& start)
      : network_(network), truth_(start), estimates_(network.ports.size(), start) {}

  void check(Worker& worker) {
    const Stamp truth = network_.true_gvt();
    if (before(truth, truth_)) fail("the true GVT went back", worker);
    if (before(truth, worker.estimate())) fail("GVT passed the true GVT", worker);
    if (before(worker.estimate(), estimates_[worker.id()])) fail("GVT decreased", worker);
    estimates_[worker.id()] = worker.estimate();
    if (std::exchange(truth_, truth) != truth) stagnant_steps_ = 0;
    const bool is_stuck = ++stagnant_steps_ > 800'000 + 80'000 * estimates_.size();
    if (is_stuck && network_.settings.machine.erratic) fail("the run stopped advancing", worker);
  }

 private:
  [[noreturn]] void fail(const std::string& what, const Worker& worker) const {
    throw std::logic_error(what + " on worker " + std::to_string(worker.id()) + " of " +
                           std::to_string(estimates_.size()) + " at time " + std::to_string(truth_.time) +
                           "; schedule seed " + std::to_string(network_.settings.machine.schedule_seed) +
                           " replays it");
  }

  const VirtualNetwork& network_;
  Stamp truth_;
  std::vector<Stamp> estimates_;
  std::uint64_t stagnant_steps_ = 0;
};

// A GVT helper is charged only for its cache misses.
struct HelperCache final : CacheModel {
  explicit HelperCache(VirtualMemory& memory) : cache(memory) {}

  void touch(const void* address, Touch touch) override {
    if (cache.misses(address, touch)) time = cache.fetch(address, touch, time);
  }
  bool preempt(const void* /*address*/, Touch /*touch*/, std::coroutine_handle<> /*rest*/) override {
    return false;
  }

  VirtualCache cache;
  double time = 0;
};

class VirtualPlatform final : public Platform {
 public:
  explicit VirtualPlatform(const VirtualSettings& settings)
      : network_{settings,
                 VirtualSchedule(settings.machine),
                 {settings.machine.costs.line},
                 {},
                 std::vector<Stamp>(settings.workers)} {
    for (WorkerId id = 0; id < settings.workers; ++id) network_.ports.emplace_back(network_, id);
  }

  void spawn_threads(WorkerId workers, bool /*caller_works*/, bool /*has_helper*/) override {
    workers_ = workers;
    network_.least.assign(network_.least.size(), end_of_time);
  }

  Port& port(WorkerId worker) override { return network_.ports[worker]; }
  [[nodiscard]] bool shares_memory() const override { return !network_.settings.is_cluster; }
  // True for half of the erratic machines, so that the random models test both ways of moving events.
  [[nodiscard]] bool has_numa_nodes() const override {
    return network_.settings.machine.erratic && network_.settings.machine.schedule_seed % 2 == 1;
  }
  std::uint32_t longest_batch() override { return network_.schedule.longest_batch(Platform::longest_batch()); }
  [[nodiscard]] std::optional<double> virtual_seconds() const override { return latest_time() * 1e-9; }

  void spend(double nanoseconds) override { resumes_ = latest_time() + nanoseconds; }

  void for_each_worker(const std::function<void(WorkerId)>& job) override {
    for (WorkerId id = 0; id < workers_; ++id) job(id);
  }

  void run(const Participants& participants) override {
    const WorkerId helper = workers_;
    const double start = latest_time();
    StepQueue queue;
    network_.memory.lines.clear();
    HelperCache helper_cache(network_.memory);
    for (WorkerId id = 0; id < helper; ++id) {
      network_.ports[id].attach(*participants.workers[id], start);
      queue.emplace(start, id);
    }
    if (participants.helper != nullptr) queue.emplace(start, helper);
    network_.is_running = true;
    const Stopper stopper{network_};
    GvtChecker checker(network_, participants.launch.start());
    double tuner_due = network_.settings.machine.cores > 0 ? start : never;
    for (std::uint64_t steps = 1, due = first_supervision(); !participants.launch.is_finished(); ++steps) {
      const auto [time, id] = queue.top();
      queue.pop();
      if (id == helper) {
        helper_cache.time = time;
        const Nanoseconds rest = participants.helper->serve(static_cast<Nanoseconds>(time),
                                                            participants.helper_tally, Bus(helper_cache));
        queue.emplace(helper_cache.time + static_cast<double>(rest) + network_.schedule.stall(), id);
      } else {
        network_.ports[id].move();
        checker.check(*participants.workers[id]);
        queue.emplace(network_.ports[id].time(), id);
      }
      if (steps == due) due += participants.tasks.perform(wall_clock()) == 0 ? 1 : steps_per_supervision;
      if (time >= tuner_due) {
        tuner_due = time + tuner_interval;
        participants.tasks.perform(wall_clock());
      }
    }
  }

 private:
  using ScheduledStep = std::pair<double, WorkerId>;
  using StepQueue = std::priority_queue<ScheduledStep, std::vector<ScheduledStep>, std::greater<>>;

  // Counted in steps and not in real time, so that a schedule replays exactly.
  static constexpr std::uint64_t steps_per_supervision = 512;
  static constexpr double tuner_interval = 50'000;  // Virtual nanoseconds between the tuner's checks.

  [[nodiscard]] std::uint64_t first_supervision() const {
    return network_.settings.machine.erratic ? workers_ : steps_per_supervision;
  }

  struct Stopper {
    VirtualNetwork& network;
    ~Stopper() { network.is_running = false; }
  };

  [[nodiscard]] double latest_time() const {
    return std::max(resumes_, std::ranges::max_element(network_.ports, {}, &VirtualPort::time)->time());
  }

  VirtualNetwork network_;
  WorkerId workers_ = 0;
  double resumes_ = 0;
};

}  // namespace

std::unique_ptr<Platform> make_virtual_platform(const VirtualSettings& settings) {
  return std::make_unique<VirtualPlatform>(settings);
}

}  // namespace weft::detail
