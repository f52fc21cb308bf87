// The documented semantics in the plainest possible code, sharing nothing with the engine but the random
// streams.
#pragma once

#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include <weft/weft.hpp>
#include "../../base/text.hpp"

namespace weft::test {

/// (time, step, priority, sender, sender's count of earlier sends)
using EventKey = std::tuple<Time, std::int64_t, int, LpId, std::uint64_t>;
using ReferenceTimer = std::optional<EventKey>;

template <class Model>
class ReferenceSimulator {
 public:
  using State = typename Model::State;
  using Event = typename Model::Event;
  using Record = typename Model::Record;

  ReferenceSimulator(const Model& model, const Config& config) : model_(model), config_(config) {
    lps_.resize(config.lps);
    restart_streams(config.seed);
  }

  void on_record(std::function<void(Time, LpId, const Record&)> sink) { sink_ = std::move(sink); }
  void on_event(std::function<void(Time, LpId, LpId, const Event&)> sink) { event_sink_ = std::move(sink); }
  static void interrupt() {}

  /// `watcher` gets the counts of committed events and of records, after `init`, each event and each call of
  /// `observe`.
  void on_commit(std::function<void(std::uint64_t, std::uint64_t)> watcher) { watcher_ = std::move(watcher); }
  [[nodiscard]] const State& state(LpId lp) const { return lps_[lp].state; }
  void inject(LpId to, Time time, const Event& event) {
    pending_[{sum(time, 0), 0, 0, outside, injected_++}] = {to, event};
  }

  [[nodiscard]] const auto& global() const { return global_; }
  [[nodiscard]] bool has_failed() {
    initialise();
    return error_.has_value();
  }
  [[nodiscard]] Time now() const { return result_.time; }
  [[nodiscard]] std::optional<Time> next_time() {
    initialise();
    return earliest() < detail::never ? std::optional(earliest()) : std::nullopt;
  }

  void modify(LpId lp, const std::function<void(State&)>& change) {
    initialise();
    change(lps_[lp].state);
  }
  void set_model(const Model& model) {
    initialise();
    model_ = model;
  }
  void reseed(std::uint64_t seed) {
    initialise();
    restart_streams(seed);
  }

  Result run_until(Time end) { return run(end, false); }
  Result run_through(Time end) { return run(end, true); }

  /// Goes on until `events` have been committed in all, and `observe` has had so many `calls`. Returns whether
  /// a run can end there, at `time`, with events left and without a stop or an error.
  bool advance_to(std::uint64_t events, std::uint32_t calls, Time time) {
    deliver_records_of_init();
    const auto is_halted = [&](Time at) { return error_ || (!stops_.empty() && *stops_.begin() <= at); };
    const auto is_there = [&] { return result_.committed_events >= events && global_.calls >= calls; };
    while (!is_there() && earliest() < detail::never && !is_halted(earliest())) step();
    const bool has_passed = std::exchange(result_.time, time) > time;
    return result_.committed_events == events && global_.calls == calls && !has_passed && time <= earliest() &&
           !is_halted(time) && !is_drained();
  }

  /// Calls `init` first, unless it has.
  void deliver_records_of_init() {
    initialise();
    deliver_records();
  }

 private:
  struct Process {
    State state;
    std::vector<Random> streams;
    std::uint64_t sends = 0;
  };

  struct Call {
    ReferenceSimulator& sim;
    EventKey key;
    LpId lp;
    std::vector<Record> records{};

    [[nodiscard]] Time now() const { return std::get<Time>(key); }
    [[nodiscard]] LpId self() const { return lp; }
    [[nodiscard]] LpId sender() const { return std::get<LpId>(key); }
    [[nodiscard]] LpId lp_count() const { return sim.config_.lps; }
    Random& random(unsigned stream = 0) { return sim.lps_[lp].streams.at(stream); }
    [[nodiscard]] const auto& global() const { return sim.global_; }
    void emit(const Record& record) { records.push_back(record); }
    void stop() { sim.stops_.insert(sim.sum(now(), sim.config_.lookahead)); }
    ReferenceTimer start_timer(Time delay, const Event& event) { return send(lp, delay, event, 0); }
    void cancel(const ReferenceTimer& timer) {
      if (timer) sim.pending_.erase(*timer);
    }
    EventKey send(LpId to, Time delay, const Event& event, int priority) {
      return send_at(to, sim.sum(now(), delay), event, priority);
    }
    EventKey send_at(LpId to, Time time, const Event& event, int priority) {
      time = sim.sum(time, 0);
      const EventKey sent{time, time > now() ? 0 : std::get<1>(key) + 1, priority, lp, sim.lps_[lp].sends++};
      sim.pending_[sent] = {to, event};
      return sent;
    }
  };

  struct Observation {
    ReferenceSimulator& sim;
    std::vector<Record> records{};

    [[nodiscard]] Time now() const { return sim.result_.time; }
    [[nodiscard]] LpId lp_count() const { return sim.config_.lps; }
    Random& random() { return sim.observers_stream_; }
    auto gather(const auto& read) const {
      std::vector<std::decay_t<std::invoke_result_t<decltype(read), const State&>>> values;
      values.reserve(sim.lps_.size());
      for (const Process& lp : sim.lps_) values.push_back(std::invoke(read, lp.state));
      return values;
    }
    void update(const auto& change) {
      std::exception_ptr first_error;
      for (LpId lp = 0; lp < lp_count(); ++lp) {
        try {
          change(lp, sim.lps_[lp].state);
        } catch (...) {
          if (!first_error) first_error = std::current_exception();
        }
      }
      if (first_error) std::rethrow_exception(first_error);
    }
    void send(LpId to, Time delay, const Event& event) { sim.inject(to, sim.sum(now(), delay), event); }
    void emit(const Record& record) { records.push_back(record); }
    void again_in(Time delay) { sim.next_call_ = sim.sum(now(), delay); }
    void stop() { sim.stops_.insert(now()); }
  };

  void restart_streams(std::uint64_t seed) {
    observers_stream_ = Random(seed, outside);
    for (LpId lp = 0; lp < config_.lps; ++lp) {
      lps_[lp].streams.clear();
      for (std::uint64_t stream = 0; stream < Model::random_streams; ++stream)
        lps_[lp].streams.emplace_back(seed, (stream << 32) + lp);
    }
  }

  void initialise() {
    if (std::exchange(is_initialised_, true)) return;
    for (LpId lp = 0; lp < config_.lps; ++lp) {
      Call call{*this, {0, -1, 0, lp, 0}, lp};
      attempt(
          call, lp, [&] { return label(lp) + ", in init at time 0"; },
          [&] { model_.init(lps_[lp].state, call); });
    }
  }

  Result run(Time end, bool includes_end) {
    includes_end = includes_end && sum(end, 0) >= result_.time;
    end = std::max(sum(end, 0), result_.time);
    deliver_records_of_init();
    while (!error_) {
      if (watcher_) watcher_(result_.committed_events, records_);
      const Time next = earliest();
      if (!stops_.empty() && *stops_.begin() <= std::min(next, end))
        return finish(StopReason::stopped, stops_.extract(stops_.begin()).value());
      if (is_drained()) return finish(StopReason::drained, result_.time);
      if (includes_end ? next > end : next >= end) return finish(StopReason::end_time, end);
      step();
    }
    throw ModelError(*error_);
  }

  [[nodiscard]] Time sum(Time a, Time b) const {
    if (config_.resolution == 0) return a + b;
    const double ticks = std::round(1 / config_.resolution);
    return (std::round(a * ticks) + std::round(b * ticks)) / ticks;
  }

  [[nodiscard]] Time earliest() const {
    return std::min(next_call_, pending_.empty() ? detail::never : std::get<Time>(pending_.begin()->first));
  }
  [[nodiscard]] bool is_drained() const { return earliest() == detail::never && stops_.empty(); }

  void step() {
    result_.time = earliest();
    next_call_ == result_.time ? observe() : handle_next();
    deliver_records();
  }

  void observe() {
    next_call_ = detail::never;
    Observation world{*this};
    attempt(world, outside, [&] { return "observe" + at_time(); }, [&] { model_.observe(global_, world); });
  }

  void handle_next() {
    const auto event = pending_.extract(pending_.begin());
    Call call{*this, event.key(), event.mapped().first};
    const auto where = [&] {
      return label(call.lp) + at_time() + ", handling Event from " + label(call.sender());
    };
    attempt(call, call.lp, where, [&] {
      model_.handle(lps_[call.lp].state, event.mapped().second, call);
      if (event_sink_) event_sink_(call.now(), call.lp, call.sender(), event.mapped().second);
    });
    ++result_.committed_events;
  }

  void attempt(const auto& call, LpId lp, const auto& where, const auto& handler) {
    try {
      handler();
    } catch (const std::runtime_error& error) {
      if (!error_) error_.emplace(where() + ": " + error.what(), lp, call.now());
    }
    if (error_) return;
    for (const Record& record : call.records) undelivered_.emplace_back(call.now(), lp, record);
  }

  void deliver_records() {
    for (const auto& [time, lp, record] : undelivered_) sink_(time, lp, record);
    records_ += undelivered_.size();
    undelivered_.clear();
  }

  [[nodiscard]] std::string at_time() const { return " at time " + detail::number_text(result_.time); }
  static std::string label(LpId lp) {
    if (lp == outside) return "outside";
    return "LP " + std::to_string(lp) + (Model::lp_name(lp).empty() ? "" : " (" + Model::lp_name(lp) + ")");
  }

  Result finish(StopReason reason, Time time) {
    result_.reason = reason;
    result_.time = time;
    return result_;
  }

  Model model_;
  Config config_;
  std::vector<Process> lps_;
  std::map<EventKey, std::pair<LpId, Event>> pending_;
  std::set<Time> stops_;
  typename Model::Global global_;
  Time next_call_ = 0;
  Random observers_stream_{0};
  std::vector<std::tuple<Time, LpId, Record>> undelivered_;
  std::optional<ModelError> error_;
  std::function<void(Time, LpId, const Record&)> sink_;
  std::function<void(Time, LpId, LpId, const Event&)> event_sink_;
  std::function<void(std::uint64_t, std::uint64_t)> watcher_;
  std::uint64_t records_ = 0;
  std::uint64_t injected_ = 0;
  bool is_initialised_ = false;
  Result result_;
};

}  // namespace weft::test
