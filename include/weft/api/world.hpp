// What a model's `observe` can see and do. It is called with every LP at one time. See docs/global-view.md.
#pragma once

#include <functional>
#include <type_traits>
#include <utility>
#include <vector>

#include "basics.hpp"
#include "model.hpp"
#include "random.hpp"

namespace weft {

namespace detail {
template <class Model>
struct ObserveCall;

/// What `World::gather` returns.
template <class Read, class State>
using Gathered = std::vector<std::remove_cvref_t<std::invoke_result_t<const Read&, const State&>>>;
}  // namespace detail

template <class Model>
class World {
 public:
  using State = typename Model::State;
  using Event = typename Model::Event;
  using Record = typename detail::RecordOf<Model>::Type;

  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World() = default;

  [[nodiscard]] Time now() const;
  [[nodiscard]] LpId lp_count() const;
  /// The stream of `observe`, which no LP shares.
  [[nodiscard]] Random& random();

  // These two may call their function on several threads at once, and in any order. Of the world, that function
  // may use only `now` and `lp_count`.

  /// A vector of `read(const State&)` for each LP, in the order of the LPs.
  template <class Read>
  [[nodiscard]] detail::Gathered<Read, State> gather(const Read& read) const;
  /// Calls `change(LpId, State&)` for each LP.
  template <class Change>
  void update(const Change& change);

  /// The event's sender is `outside`. The lookahead does not apply.
  void send(LpId to, Time delay, Event event);

  /// Passes `record` to `Simulation::on_record`, with `outside` as its LP.
#pragma push_macro("emit")
#undef emit
  void emit(Record record) { emit_record(std::move(record)); }
#pragma pop_macro("emit")
  /// The same, for programs in which Qt has defined `emit` as a macro.
  void emit_record(Record record);

  /// Asks for the next call of `observe`, after a delay above 0. Otherwise there is no next call.
  void again_in(Time delay);
  /// Ends the run at `now()`, before any event at that time.
  void stop();

 private:
  friend struct detail::ObserveCall<Model>;
  explicit World(detail::ObserveCall<Model>& call) : call_(call) {}

  detail::ObserveCall<Model>& call_;
};

}  // namespace weft
