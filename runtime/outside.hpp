// Changes to a model's LPs and events that no handler makes, while the workers are quiescent.
#pragma once

#include <utility>

#include "../sched/partition/basic_partition.hpp"
#include "../sched/partition/state_saving.hpp"
#include "loop/observer.hpp"

namespace weft::detail {

template <class Program>
void enqueue_from_outside(const Injection& injection, typename Program::Event&& event) {
  if (injection.partition == nullptr) return;
  typename Program::Message message;
  static_cast<Header&>(message) = injection.header;
  Program::Packer::pack(message, std::move(event));
  static_cast<BasicPartition<Program>&>(*injection.partition).enqueue(message);
}

/// Whether a rollback may handle an LP's committed events again, from a saved state.
template <class Program>
inline constexpr bool may_coast = Program::may_copy_states && !is_cheap_to_copy<typename Program::State>;

/// For an LP whose past events would no longer lead to its state, because something that they depend on has
/// changed: the state itself, a random stream, the model or the `Global`.
template <class Program>
void forbid_coasting([[maybe_unused]] typename Program::Process& lp) {
  if constexpr (may_coast<Program>)
    StateSaving<typename Program::Process, typename Program::Packer>::invalidate(lp);
}

}  // namespace weft::detail
