// A model, its LPs and the workers that run them.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "config.hpp"
#include "errors.hpp"
#include "model.hpp"
#include "result.hpp"

namespace weft {

namespace detail {
struct Access;
template <class Model>
struct SimulationParts;
}  // namespace detail

/// `Model` must be a `SimulationModel`. Only one thread may call the functions at a time, and not while a run
/// is under way. `interrupt` is the exception to both rules.
template <class Model>
class Simulation {
 public:
  using State = typename Model::State;
  using Event = typename Model::Event;
  using Record = typename detail::RecordOf<Model>::Type;

  /// Throws `ConfigError` or `MemoryError`. The LPs' `init` is called when they are first needed.
  Simulation(Model model, const Config& config);

  /// Handles every event before `end`. Call it again to continue. Throws `ModelError`, `MemoryError`,
  /// `std::system_error` if a thread cannot be started, or whatever a callback threw.
  Result run_until(Time end);

  /// Runs until no event is left.
  Result run();

  /// Like `run_until`, but it also handles the events at exactly `end`.
  Result run_through(Time end);

  /// The time reached: the last `Result::time`, or 0.
  [[nodiscard]] Time now() const;

  /// The time of the earliest pending event or call of `observe`. Cancelled timers do not count.
  [[nodiscard]] std::optional<Time> next_time() const;

  /// The committed state of `lp`. The reference is valid as long as the simulation is.
  [[nodiscard]] const State& state(LpId lp) const;

  /// The `Model::Global` of a model that has `observe`.
  [[nodiscard]] const auto& global() const
    requires detail::HasObserve<Model>;

  /// The model object, which holds the parameters.
  [[nodiscard]] const Model& model() const;

  // The next four functions first call `init` if necessary, and finish any work that an interrupt has left.

  /// Replaces the model object for all later events. Throws `ConfigError` if its links or its `speculate`
  /// differ.
  void set_model(Model model);

  /// Calls `change(State&)` with the state of `lp`.
  template <class Change>
  void modify(LpId lp, Change&& change);

  /// Every random stream starts again from `seed`. States and pending events stay.
  void reseed(std::uint64_t seed);

  /// An independent simulation with the same future, and no callbacks. The model and its `State` must be
  /// copyable. It is a template only so that an explicit instantiation of this class does not need that.
  template <class = void>
  [[nodiscard]] Simulation clone() const;

  /// Adds an event from outside, at an absolute time that is not before the last run's `Result::time`.
  void inject(LpId to, Time time, Event event);

  /// `callback` gets each committed record once, in event order, on the thread that runs the simulation.
  void on_record(std::function<void(Time, LpId, const Record&)> callback);

  /// Likewise for each committed event, with its time, its LP and its sender. It comes just before its records.
  void on_event(std::function<void(Time, LpId lp, LpId sender, const Event&)> callback);

  /// `callback` is called about every `interval_seconds` of running, on the thread that runs the simulation.
  void on_progress(std::function<void(const Progress&)> callback, double interval_seconds = 0.25);

  /// Makes the current run return, or the next one if none is under way. That takes at most half a second plus
  /// one handler or callback; see docs/hosting.md. Safe from any thread and from a signal handler.
  void interrupt() noexcept;

  /// The settings in force: `threads` and `memory_limit` are never 0, and lookaheads are rounded.
  [[nodiscard]] const Config& config() const;

 private:
  friend struct detail::Access;

  explicit Simulation(std::unique_ptr<detail::SimulationParts<Model>> parts) : parts_(std::move(parts)) {}

  std::unique_ptr<detail::SimulationParts<Model>> parts_;
};

}  // namespace weft
