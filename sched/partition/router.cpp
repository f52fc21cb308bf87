#include "router.hpp"

#include <algorithm>
#include <bit>
#include <ranges>
#include <vector>

namespace weft::detail {
namespace {

constexpr std::size_t group_size = 64;  // A bit for each.

constexpr std::uint64_t all_of(std::size_t count) { return ~std::uint64_t{0} >> (group_size - count); }

}  // namespace

template <std::size_t Bytes>
void Router<Bytes>::route(const Ring<Message>& sent, std::uint64_t first) {
  place_.ledger.traffic.sent += sent.head() - first;
  while (first != sent.head()) {
    const std::span<const Message> group = sent.stretch(first, group_size);
    if (group.size() == 1) {
      route(group.front());
    } else if (place_.owners.workers() == 1) {
      enqueue(group);
    } else {
      route_group(group);
    }
    first += group.size();
  }
}

template <std::size_t Bytes>
void Router<Bytes>::route(const Message& message) {
  const WorkerId owner = place_.owners.of(message.target);
  if (owner == place_.id) {
    keep(message);
  } else {
    place_.outbox.post(owner, message);
    ++(message.is_anti() ? place_.ledger.traffic.anti_posted : place_.ledger.counters.remote_messages);
  }
}

template <std::size_t Bytes>
void Router<Bytes>::keep(const Message& message) {
  withdrawals += message.is_withdrawal() ? 1 : 0;
  pending_.push(message);
}

template <std::size_t Bytes>
void Router<Bytes>::regroup(std::span<Router* const> team) {
  block_ = place_.owners.block_of(place_.id);
  if (pending_.size() == 0 || !place_.owners.has_taken_from(place_.id)) return;
  std::vector<bool> is_ready(team.size());
  pending_.erase_if([&](const Message& message) {
    const WorkerId owner = place_.owners.of(message.target);
    if (owner == place_.id) return false;
    if (!is_ready[owner]) team[owner]->pending_.take_over_from(&pending_);
    is_ready[owner] = true;
    team[owner]->keep(message);
    withdrawals -= message.is_withdrawal() ? 1 : 0;
    return true;
  });
  for (Router* other : team) other->pending_.take_over_from(nullptr);
}

template <std::size_t Bytes>
void Router<Bytes>::route_group(std::span<const Message> group) {
  std::uint64_t local = 0;
  std::size_t cancellations = 0;  // The only withdrawals that a handler sends, and always to its own LP.
  const auto classify = [&](auto is_local) {
    for (const Message& message : std::views::reverse(group)) {
      local = 2 * local + (is_local(message.target) ? 1 : 0);
      cancellations += message.is_withdrawal() ? 1 : 0;
    }
  };
  if (block_) {
    classify([block = *block_](LpId lp) { return block.holds(lp); });
  } else {
    classify([&](LpId lp) { return place_.owners.of(lp) == place_.id; });
  }
  withdrawals += cancellations;
  pending_.push_chosen(group.data(), local);
  std::uint64_t remote = all_of(group.size()) & ~local;
  place_.ledger.counters.remote_messages += std::popcount(remote);
  for (; remote != 0; remote &= remote - 1) {
    const Message& message = group[std::countr_zero(remote)];
    place_.outbox.post(place_.owners.of(message.target), message);
  }
}

template <std::size_t Bytes>
void Router<Bytes>::enqueue(std::span<const Message> messages) {
  withdrawals += std::ranges::count_if(messages, [](const Header& message) { return message.is_withdrawal(); });
  for (std::size_t first = 0; first < messages.size(); first += group_size) {
    pending_.push_chosen(&messages[first], all_of(std::min(group_size, messages.size() - first)));
  }
}

#define WEFT_DETAIL_INSTANTIATE(bytes) template class Router<bytes>;
WEFT_DETAIL_FOR_EACH_PAYLOAD_SIZE(WEFT_DETAIL_INSTANTIATE)
#undef WEFT_DETAIL_INSTANTIATE

}  // namespace weft::detail
