// Gives the containers of LPs that change workers new memory, from their new worker's thread.
//
// One thread has usually allocated the containers of all LPs, in the order of their numbers. If a placement
// then mixes the LPs of several workers, neighbouring nodes belong to different cores, which keep taking the
// cache lines from each other. Between two dies, that can make handlers twice as slow. Allocators give each
// thread separate memory, so copying the states ends it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include "copy_time.hpp"
#include "lp_array.hpp"
#include "worker_context.hpp"

namespace weft::detail {

/// Replaces the state of each LP that this worker gains under `next` with a copy. It does so only for states
/// that consist of plain values and standard containers, and only if they all fit in a core's cache.
template <class Process>
void reallocate_gained_states(const LpArray<Process>& lps, const WorkerContext& context, const Owners& next) {
  using State = decltype(Process::state);
  if constexpr (!std::is_trivially_destructible_v<State> && std::is_move_assignable_v<State> &&
                std::is_move_constructible_v<State>) {
    constexpr std::size_t longest = 500'000;  // The `copy_time` of about 3 MB of nodes.
    constexpr std::size_t most_bytes_per_nanosecond = 16;
    const std::size_t affordable =
        std::min(longest, context.memory.headroom() / next.workers() / 2 / most_bytes_per_nanosecond);

    std::vector<LpId> gained;
    std::size_t time = 0;
    next.for_each_lp_while(context.id, 0, [&](LpId id) {
      if (context.owners.of(id) == context.id || !lps.exists(id)) return true;
      gained.push_back(id);
      time += copy_time(lps[id].state);
      return time <= affordable;
    });
    if (time > affordable) return;

    // The old nodes are freed only at the end. Otherwise the next copy would get them.
    std::vector<State> old;
    old.reserve(gained.size());
    for (const LpId id : gained) std::swap(old.emplace_back(std::as_const(lps[id].state)), lps[id].state);
  }
}

}  // namespace weft::detail
