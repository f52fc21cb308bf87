// Turns a faulty model into one short compiler error that names the fault.
#pragma once

#include <weft/api/context.hpp>
#include <weft/api/simulation.hpp>

namespace weft {
namespace detail {

template <class M>
concept LacksAnOverload = HasState<M> && HasEvent<M> && HasKinds<M> && !HasHandle<M> &&
                          !NearlyServes<M, typename M::State, typename M::Event> && Overloads<M>::exist;

template <class Kind, bool is_there>
inline constexpr bool has_handle_for = is_there;

template <class Kind, bool is_there>
struct HandleFor {
  static_assert(
      has_handle_for<Kind, is_there>,
      "weft: for this Kind of Event, an overload is missing or lacks a const: void handle(State& or a "
      "kind of it, const Kind&, weft::Context<Model>&) const");
};

template <class M>
struct ExplainOverloads {};
template <LacksAnOverload M>
struct ExplainOverloads<M> {
  template <class... Kind>
  static Kinds<decltype(HandleFor<Kind, Overloads<M>::template serves<Kind>>())...> explain(Kinds<Kind...>);
  using Explained = decltype(explain(typename KindsIn<typename M::Event>::Type()));
};

/// Fails to compile with one line for each thing that `M` lacks.
template <class M>
struct ExplainModel : ExplainOverloads<M> {
  static_assert(HasState<M>, "weft: the model needs a nested type State");
  static_assert(HasEvent<M>, "weft: the model needs a nested type Event");
  static_assert(!HasState<M> || HasUsableState<M>, "weft: the model's State must be default-constructible");
  static_assert(!HasEvent<M> || HasUsableEvent<M>, "weft: the model's Event must be copyable");
  static_assert(HasUsableRecord<M>, "weft: the model's Record must be movable");
  static_assert(HasUsableLinks<M>,
                "weft: the model's links must be: std::vector<weft::Link> links(weft::LpId) const");
  static_assert(
      HasUsableObserve<M>,
      "weft: the model needs a default-constructible nested type Global, and its observe must be: void "
      "observe(Global&, weft::World<Model>&) const");
  static_assert(!HasState<M> || HasInit<M>,
                "weft: the model needs: void init(State&, weft::Context<Model>&) const");
  static_assert(!HasState<M> || !HasEvent<M> || HasHandle<M> || LacksAnOverload<M>,
                "weft: the model needs: void handle(State&, const Event&, weft::Context<Model>&) const");
};

// What follows lets the code around a faulty model compile, so that the explanation is the only error.

struct Anything {
  template <class... Values>
  Anything(const Values&... /*values*/) {}
};

template <class M, class State>
State state_taken_by(void (M::*init)(State&, Context<M>&) const);

/// The type that the author of `M` most likely meant as its state.
template <class M>
struct IntendedState {
  using Type = Anything;
};
template <HasState M>
struct IntendedState<M> {
  using Type = typename M::State;
};
template <class M>
  requires(!HasState<M> && requires { state_taken_by(&M::init); })
struct IntendedState<M> {
  using Type = decltype(state_taken_by(&M::init));
};

}  // namespace detail

/// The specialisation for a model that has no `Event`. It reports that, and causes no further errors.
template <class Model>
  requires(!detail::HasEvent<Model>)
class Context<Model> : detail::ExplainModel<Model> {
 public:
  [[nodiscard]] Time now() const;
  [[nodiscard]] LpId self() const;
  [[nodiscard]] LpId lp_count() const;
  [[nodiscard]] LpId sender() const;
  Random& random(unsigned stream = 0);
  void send(LpId to, Time delay, detail::Anything event, int priority = 0);
  void send_at(LpId to, Time time, detail::Anything event, int priority = 0);
  Timer start_timer(Time delay, detail::Anything event);
  Timer start_timer_at(Time time, detail::Anything event);
  void cancel(const Timer& timer);
#pragma push_macro("emit")
#undef emit
  void emit(detail::Anything record);
#pragma pop_macro("emit")
  void emit_record(detail::Anything record);
  void stop();
};

/// The specialisation for a type that is not a valid model. It reports why, and causes no further errors.
template <class Model>
  requires(!SimulationModel<Model>)
class Simulation<Model> : detail::ExplainModel<Model> {
 public:
  Simulation(Model model, const Config& config);
  Result run_until(Time end);
  Result run();
  Result run_through(Time end);
  [[nodiscard]] Time now() const;
  [[nodiscard]] std::optional<Time> next_time() const;
  [[nodiscard]] const Model& model() const;
  void set_model(Model model);
  void modify(LpId lp, detail::Anything change);
  void reseed(std::uint64_t seed);
  [[nodiscard]] Simulation clone() const;
  [[nodiscard]] const typename detail::IntendedState<Model>::Type& state(LpId lp) const;
  void inject(LpId to, Time time, detail::Anything event);
  void on_record(detail::Anything callback);
  void on_event(detail::Anything callback);
  void on_progress(detail::Anything callback, double interval_seconds = 0);
  void interrupt() noexcept;
  [[nodiscard]] const Config& config() const;
};

}  // namespace weft
