// A run is a loop on the calling thread: settle the workers at the true GVT, see whether that ends the run, and
// if not, change the team if that is wanted, and launch it. Every way of ending (end time, no events, stop,
// error, interrupt, memory) goes through it, so between runs nothing is speculative and nothing is in transit.
#include "engine.hpp"

#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>

#include <weft/api/errors.hpp>
#include "../base/text.hpp"
#include "autopilot.hpp"
#include "context.hpp"
#include "failures.hpp"
#include "helm.hpp"
#include "statistics.hpp"
#include "supervisor.hpp"

namespace weft::detail {
namespace {

class Coordinator final : public Engine, private Duties {
 public:
  Coordinator(const Config& config, bool chooses_team, const ModelShape& shape, ModelHooks hooks)
      : config_(config),
        lp_memory_(config.lps * shape.lp_bytes),
        memory_(config.memory_limit),
        dealer_(config),
        team_({config, memory_, interrupt_, std::move(hooks.make_partition), dealer_.moves_lps()},
              first_gear(config, chooses_team), dealer_.deal(first_gear(config, chooses_team))),
        supervisor_(team_, memory_, shape.owns_heap, std::move(hooks.deliver_records)),
        helm_(config, team_, memory_, supervisor_, make_autopilot(config, chooses_team, dealer_)) {
    memory_.add(static_cast<std::ptrdiff_t>(lp_memory_));
  }

  void replace_pilot(std::unique_ptr<Pilot> pilot) override { helm_.replace_pilot(std::move(pilot)); }

  Result run_until(Time end, bool wants_records) override {
    require_rest("run_until");
    if (std::isnan(end)) throw ConfigError("run_until: the end time is NaN");
    if (failure_) std::rethrow_exception(failure_);
    const StopReason reason = run(end, wants_records);

    Result result = gather_result(team_, config_);
    result.reason = reason;
    result.time = now_;
    result.wall_seconds = team_.platform().virtual_seconds().value_or(supervisor_.wall_seconds());
    if (result.wall_seconds > 0)
      result.event_rate = static_cast<double>(result.committed_events) / result.wall_seconds;
    result.peak_memory_bytes = memory_.peak();
    result.tuning = helm_.choices();
    return result;
  }

  void interrupt() noexcept override { interrupt_ = true; }

  void on_progress(std::function<void(const Progress&)> callback, double interval_seconds) override {
    require_rest("on_progress");
    supervisor_.on_progress(std::move(callback), interval_seconds);
  }

  void require_rest(const char* call) const override {
    if (is_running_) throw std::logic_error(std::string(call) + " cannot be called while the simulation runs");
  }

  void prepare_to_read(LpId lp) override {
    prepare("state", lp);
    if (is_wrecked_) std::rethrow_exception(failure_);
  }

  Injection prepare_to_inject(LpId to, Time time) override {
    if (!(time >= now_ && time < never)) {
      throw ConfigError("inject: the time must be finite and not before " + number_text(now_) +
                        ", which the simulation has reached; it is " + number_text(time));
    }
    prepare("inject", to);
    if (failure_) std::rethrow_exception(failure_);
    const Header header{time + 0.0, first_rank + default_priority_rank, outside, to,
                        serial_of(injected_++, Kind::event)};
    return {team_.owner_of(to).partition(), header};
  }

 private:
  // The time during which the simulation runs.
  class Shift {
   public:
    Shift(Coordinator& engine, Time end, bool wants_records) : engine_(engine) {
      engine.is_running_ = true;
      engine.supervisor_.clock_in(end, wants_records);
    }
    Shift(const Shift&) = delete;
    Shift& operator=(const Shift&) = delete;
    ~Shift() {
      engine_.supervisor_.clock_out();
      engine_.is_running_ = false;
    }

   private:
    Coordinator& engine_;
  };

  void prepare(const char* call, LpId lp) {
    require_rest(call);
    if (lp >= config_.lps) {
      throw ConfigError(std::string(call) + ": there is no LP " + std::to_string(lp) +
                        "; they are numbered 0 to " + std::to_string(config_.lps - 1));
    }
    if (is_initialised_) return;
    const Shift shift(*this, 0, false);
    initialise();
  }

  void initialise() {
    if (std::exchange(is_initialised_, true)) return;
    supervisor_.look_at_heap();
    or_wreck([&] {
      helm_.initialise([&](Worker& worker) {
        if (memory_.headroom() > 0) return;
        const std::uint64_t events = worker.partition().pending() * team_.gear().workers;  // About.
        std::rethrow_exception(memory_error({0, memory_.limit(), memory_.used(), lp_memory_, 0, events}));
      });
    });
    supervisor_.look_at_heap();
  }

  StopReason run(Time end, bool wants_records) {
    const Shift shift(*this, end, wants_records);
    wants_records_ = wants_records;
    helm_.begin_run(end, !is_initialised_);
    initialise();
    const Stamp limit = start_of(std::max(end, now_));
    for (std::optional<Stamp> previous;;) {
      const Stamp gvt = settle(limit);
      if (const std::optional<StopReason> reason = reason_to_end(gvt, limit)) return *reason;
      if (memory_.is_alarming()) relieve_memory(gvt, previous == gvt);
      previous = gvt;
      if (const std::exception_ptr from_callback = go_on(gvt, limit)) end_with(from_callback, limit);
    }
  }

  // Returns what a callback threw, if one did.
  std::exception_ptr go_on(const Stamp& gvt, const Stamp& limit) {
    if (!is_uneven(gvt)) {
      or_wreck([&] { helm_.steer(gvt.time); });
    } else if (const bool must_end = interrupt_; must_end || helm_.wants_to_steer(supervisor_.now())) {
      helm_.begin_levelling();
      return launch(gvt, level_within(limit), must_end ? Purpose::catch_up : Purpose::advance);
    }
    return launch(gvt, limit, Purpose::advance);
  }

  // A callback that throws ends the run too, and at a committed point. No worker can catch up past an error.
  [[noreturn]] void end_with(const std::exception_ptr& from_callback, const Stamp& limit) {
    if (const Stamp reached = settle(limit); is_uneven(reached) && team_.halt_at(reached) == nullptr) {
      struct Waiting final : Duties {
        explicit Waiting(Coordinator& owner) : engine(owner) {}
        Nanoseconds perform(Nanoseconds now) override { return engine.helm_.watch(engine.supervisor_.at(now)); }
        Coordinator& engine;
      } waiting(*this);
      helm_.begin_levelling();
      or_wreck([&] { team_.launch(reached, level_within(limit), Purpose::catch_up, waiting); });
      settle(limit, true);
    }
    std::rethrow_exception(from_callback);
  }

  // Conservative workers cannot be taken back, so to end at one point they catch up with the foremost.
  [[nodiscard]] bool is_uneven(const Stamp& gvt) const { return before(gvt, team_.frontier()); }
  [[nodiscard]] Stamp level_within(const Stamp& limit) const {
    return earlier(limit, successor(team_.frontier()));
  }

  std::optional<StopReason> reason_to_end(const Stamp& gvt, const Stamp& limit) {
    const Halt* const halt = team_.halt_at(gvt);
    try {
      supervisor_.deliver_records(halt != nullptr && halt->error ? halt->event : gvt);
    } catch (...) {
      end_with(std::current_exception(), limit);
    }
    if (halt != nullptr && halt->error) std::rethrow_exception(failure_ = model_error(*halt));
    std::optional<StopReason> reason;
    if (halt != nullptr) {
      for (const auto& worker : team_.workers()) worker->ledger().halts.retire(gvt);
      reason = StopReason::stopped;
    } else if (!before(gvt, limit)) {
      if (!team_.has_events()) return StopReason::drained;
      reason = StopReason::end_time;
    } else if (!is_uneven(gvt) && interrupt_) {
      if (!team_.has_events()) return StopReason::drained;  // GVT is at a timer that has been cancelled.
      interrupt_ = false;
      reason = StopReason::interrupted;
    }
    if (reason) now_ = gvt.time;
    return reason;
  }

  std::exception_ptr launch(const Stamp& gvt, const Stamp& limit, Purpose purpose) {
    or_wreck([&] {
      for (const auto& worker : team_.workers()) worker->partition().want_records(wants_records_);
      try {
        team_.launch(gvt, limit, purpose, *this);
      } catch (const Abandon&) {  // NOLINT(bugprone-empty-catch): the workers have left off in good order.
      }
    });
    return std::exchange(from_callback_, nullptr);
  }

  Nanoseconds perform(Nanoseconds wall_time) override {
    Nanoseconds now = supervisor_.at(wall_time);
    const Nanoseconds delivered = supervisor_.delivering();
    Nanoseconds pause = 0;
    try {
      pause = supervisor_.supervise(now);
    } catch (...) {
      from_callback_ = std::current_exception();
      throw Abandon{};
    }
    now += supervisor_.delivering() - delivered;
    return std::min(pause, helm_.watch(now));
  }

  // If an optimistic run has workers beyond GVT, and the others cannot catch up with them, they are taken back.
  Stamp settle(const Stamp& limit, bool must_be_level = false) {
    Stamp gvt;
    or_wreck([&] {
      gvt = team_.settle(limit);
      if (helm_.can_replay() && is_uneven(gvt) &&
          (must_be_level || team_.halt_at(gvt) != nullptr || memory_.is_alarming() ||
           helm_.is_out_of_patience(supervisor_.now()))) {
        // A replay ends early, and uneven, only if the system now refuses a handler memory.
        do gvt = replay_to(gvt, limit);
        while (is_uneven(gvt));
      }
    });
    const Stamp frontier = team_.frontier();
    if (!before(gvt, frontier)) helm_.end_levelling();
    if (!before(gvt, frontier) || !helm_.can_replay()) now_ = std::max(now_, frontier.time);
    return gvt;
  }

  // An error stands even if its handler, against the rules, does not raise it again.
  Stamp replay_to(const Stamp& gvt, const Stamp& limit) {
    const Halt* const raised = team_.halt_at(gvt);
    const std::optional<Halt> halt = raised != nullptr ? std::optional(*raised) : std::nullopt;
    helm_.replay_to(gvt, wants_records_);
    if (halt && team_.halt_at(gvt) == nullptr) team_.workers().front()->ledger().halts.add(*halt);
    return team_.settle(limit);
  }

  // With all speculation undone, what is left is what the sequential run would need.
  void relieve_memory(const Stamp& gvt, bool is_stuck) {
    std::uint64_t pending = 0;
    helm_.release_memory();
    for (const auto& worker : team_.hired()) {
      worker->release_memory();
      pending += worker->partition().pending();
    }
    supervisor_.look_at_heap();
    if (memory_.used() > memory_.limit()) {
      std::rethrow_exception(memory_error(
          {gvt.time, memory_.limit(), memory_.used(), lp_memory_, supervisor_.model_heap(), pending}));
    }
    memory_.tighten(is_stuck ? 1
                             : std::max<std::uint64_t>(team_.last_depth() / 2, memory_.history_depth() / 16));
  }

  // An exception from the engine itself leaves the workers in no known state.
  template <class Work>
  void or_wreck(Work work) {
    try {
      work();
      return;
    } catch (const std::bad_alloc&) {
      failure_ = refused_memory_error();
    } catch (...) {
      failure_ = std::current_exception();
    }
    is_wrecked_ = true;
    std::rethrow_exception(failure_);
  }

  struct Abandon {};

  const Config& config_;
  std::size_t lp_memory_;
  alignas(cache_line) std::atomic<bool> interrupt_{false};
  MemoryMeter memory_;
  Dealer dealer_;
  Team team_;
  Supervisor supervisor_;
  Helm helm_;

  Time now_ = 0;
  bool wants_records_ = false;
  std::exception_ptr from_callback_;
  std::uint64_t injected_ = 0;
  bool is_initialised_ = false;
  bool is_running_ = false;
  bool is_wrecked_ = false;     // Not even the states can be read.
  std::exception_ptr failure_;  // The simulation cannot go on.
};

}  // namespace

std::unique_ptr<Engine> Engine::make(const Config& config, bool chooses_team, const ModelShape& shape,
                                     ModelHooks hooks) {
  return std::make_unique<Coordinator>(config, chooses_team, shape, std::move(hooks));
}

}  // namespace weft::detail
