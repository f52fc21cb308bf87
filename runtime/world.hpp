// Carries out what a model's `observe` asks of its `World`, as far as that depends on the model's types.
#pragma once

#include <functional>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include <weft/api/world.hpp>
#include "model/model_program.hpp"
#include "outside.hpp"

namespace weft {
namespace detail {

/// One call of `observe`.
template <class Model>
struct ObserveCall {
  using Program = ModelProgram<Model>;
  using Record = typename Program::Record;

  void run() {
    auto& global = shared.program.global();
    const bool keeps_past = global.begin_version(observer.stamp());
    weft::World<Model> world(*this);
    static_cast<void>(shared.program.model().observe(global.present(), world));
    hand_over_records();
    if (keeps_past) return;
    observer.forbid_replay();
    if (may_coast<Program> && observer.saves_states() && !has_updated)
      observer.visit_lps("observe", [&](LpId id) { forbid_coasting<Program>(lp(id)); });
  }

  [[nodiscard]] typename Program::Process& lp(LpId id) const { return shared.lps[id]; }

  /// They join the first worker's, which all precede them. If the call fails, none is delivered.
  void hand_over_records() {
    if constexpr (HasRecord<Model>) {
      if (!records.empty()) shared.records.hand_over(0, std::exchange(records, {}), start_of(observer.now()));
    }
  }

  /// Sets `results[lp]` to `read(state)` for the LPs of all ranks.
  template <class Slot>
  void fill(std::vector<Slot>& results, const auto& store) const {
    const auto visit = [&](LpId id) { store(results[id], std::as_const(lp(id).state)); };
    observer.visit_lps("gather", std::cref(visit));
    if (observer.peers() == nullptr) return;
    // Any other result would need a serializer, which <weft/weft.hpp> does not have. So the states travel
    // instead.
    if constexpr (std::is_trivially_copyable_v<Slot>) {
      observer.peers()->share_values(results.data(), sizeof(Slot));
    } else {
      observer.peers()->visit_remote_lps(std::cref(visit));
    }
  }

  Observer& observer;
  SharedData<Program>& shared;
  std::vector<Emitted<Record>> records{};
  bool has_updated = false;
};

}  // namespace detail

template <class Model>
Time World<Model>::now() const {
  return call_.observer.now();
}

template <class Model>
LpId World<Model>::lp_count() const {
  return call_.observer.lp_count();
}

template <class Model>
Random& World<Model>::random() {
  return call_.observer.random();
}

template <class Model>
template <class Read>
auto World<Model>::gather(const Read& read) const -> detail::Gathered<Read, State> {
  using Value = typename detail::Gathered<Read, State>::value_type;
  // Threads cannot write neighbouring elements of a vector of bool.
  if constexpr (std::is_default_constructible_v<Value> && std::is_copy_assignable_v<Value> &&
                !std::is_same_v<Value, bool>) {
    std::vector<Value> values(lp_count());
    call_.fill(values, [&](Value& value, const State& state) { value = std::invoke(read, state); });
    return values;
  } else {
    std::vector<std::optional<Value>> results(lp_count());
    call_.fill(results, [&](auto& slot, const State& state) { slot.emplace(std::invoke(read, state)); });
    std::vector<Value> values;
    values.reserve(results.size());
    for (std::optional<Value>& slot : results) values.push_back(std::move(*slot));
    return values;
  }
}

template <class Model>
template <class Change>
void World<Model>::update(const Change& change) {
  const auto visit = [&](LpId id) {
    detail::forbid_coasting<detail::ModelProgram<Model>>(call_.lp(id));
    change(LpId{id}, call_.lp(id).state);
  };
  call_.observer.prepare_to_update();
  call_.has_updated = true;
  call_.observer.visit_lps("update", std::cref(visit));
}

template <class Model>
void World<Model>::send(LpId to, Time delay, Event event) {
  detail::enqueue_from_outside<detail::ModelProgram<Model>>(call_.observer.prepare_to_send(to, delay),
                                                            std::move(event));
}

template <class Model>
void World<Model>::emit_record(Record record) {
  static_assert(detail::HasRecord<Model>, "weft: to call emit, the model needs a nested type Record");
  if constexpr (detail::HasRecord<Model>) {
    constexpr std::size_t most_unmetered = 64;
    if (!call_.observer.prepare_to_emit() || !call_.shared.records.has_sink()) return;
    call_.records.push_back({call_.observer.stamp(), outside, 0, std::move(record)});
    if (call_.records.size() == most_unmetered) call_.hand_over_records();
  }
}

template <class Model>
void World<Model>::again_in(Time delay) {
  call_.observer.again_in(delay);
}

template <class Model>
void World<Model>::stop() {
  call_.observer.stop();
}

}  // namespace weft
