#include "router.hpp"

#include <algorithm>
#include <bit>
#include <ranges>
#include <vector>

namespace weft::detail {
namespace {

constexpr std::size_t group_size = 64;  // One bit of a 64-bit mask for each message.

constexpr std::uint64_t all_of(std::size_t count) { return ~std::uint64_t{0} >> (group_size - count); }

}  // namespace

template <std::size_t Bytes>
void Router<Bytes>::route(Ring<Message>& sent, std::uint64_t first, std::uint64_t last, bool is_revocable) {
  context_.stats.traffic.sent += last - first;
  while (first != last) {
    const std::span<Message> group = sent.stretch(first, std::min<std::uint64_t>(group_size, last - first));
    if (group.size() == 1 && group.front().is(Kind::event)) {
      route(group.front());
    } else {
      route_group(group, is_revocable);
    }
    first += group.size();
  }
}

template <std::size_t Bytes>
void Router<Bytes>::route_burst(Ring<Message>& sent, std::uint64_t first) {
  sent.consume(first, [&](std::uint64_t from, std::uint64_t to) { route(sent, from, to, false); });
}

// The table holds only timers whose sends have not been rolled back. So a timer there with the same stamp is
// always the one to cancel.
template <std::size_t Bytes>
void Router<Bytes>::withdraw(const Ring<Message>& sent, std::uint64_t first, std::uint64_t last) {
  for (; first != last; ++first) {
    const Message& message = sent[first];
    if (Message timer; message.is(Kind::timer) && timers_.try_remove(message, timer)) {
      if (dispose_ != nullptr) dispose_(timer);
    } else {
      route(opposite(message));
    }
  }
}

template <std::size_t Bytes>
void Router<Bytes>::route(const Message& message) {
  const WorkerId owner = context_.owners.of(message.target);
  if (owner == context_.id) {
    keep(message);
  } else {
    context_.outbox.post(owner, message);
    ++(message.is_anti() ? context_.stats.traffic.anti_posted : context_.stats.counters.remote_messages);
  }
}

template <std::size_t Bytes>
void Router<Bytes>::keep(const Message& message) {
  withdrawals += message.is_withdrawal() ? 1 : 0;
  pending_.push(message);
}

template <std::size_t Bytes>
bool Router<Bytes>::regroup(std::span<Router* const> all, const ForEachWorker& on_own_threads,
                            const std::function<bool()>& should_continue) {
  block_ = context_.owners.block_of(context_.id);
  if (pending_.size() + timers_.size() == 0 || !context_.owners.has_taken_from(context_.id)) return true;
  timers_.release_all(pending_);
  // Copies are made a piece at a time, and the originals freed, so that no message is held twice for long.
  constexpr std::size_t largest_piece = std::size_t{4} << 20;
  const std::size_t piece = 1 + std::min(largest_piece, context_.memory_slack) / sizeof(Message);
  std::vector<std::vector<Message>> leaving(all.size());
  std::size_t count = 0;
  const auto pass_on = [&] {
    on_own_threads([&](WorkerId owner) {
      for (const Message& message : std::exchange(leaving[owner], {})) all[owner]->keep(message);
    });
    pending_.release_memory();
  };
  std::vector<bool> is_ready(all.size());
  const auto leaves = [&](const Message& message) {
    const WorkerId owner = context_.owners.of(message.target);
    if (owner == context_.id) return false;
    if (!is_ready[owner]) {
      all[owner]->pending_.take_over_from(&pending_);
      if (on_own_threads) all[owner]->pending_.take_over_from(nullptr);
      is_ready[owner] = true;
    }
    withdrawals -= message.is_withdrawal() ? 1 : 0;
    if (on_own_threads) {
      leaving[owner].push_back(message);
      if (++count % piece == 0) pass_on();
    } else {
      all[owner]->keep(message);
    }
    return true;
  };
  const bool is_done = pending_.erase_if(leaves, should_continue);
  if (on_own_threads) pass_on();
  for (Router* other : all) other->pending_.take_over_from(nullptr);
  return is_done;
}

template <std::size_t Bytes>
void Router<Bytes>::route_group(std::span<Message> group, bool is_revocable) {
  std::uint64_t local = 0;
  std::uint64_t events = 0;  // The others are timers and cancellations, which an LP sends only to itself.
  const auto classify = [&](auto is_local) {
    for (const Message& message : std::views::reverse(group)) {
      local = 2 * local + (is_local(message.target) ? 1 : 0);
      events = 2 * events + (message.is(Kind::event) ? 1 : 0);
    }
  };
  if (context_.owners.workers() == 1) {
    classify([](LpId /*lp*/) { return true; });
  } else if (block_) {
    classify([block = *block_](LpId lp) { return block.holds(lp); });
  } else {
    classify([&](LpId lp) { return context_.owners.of(lp) == context_.id; });
  }
  for (std::uint64_t others = timers_.size() > 0 ? local & ~events : 0; others != 0; others &= others - 1)
    timers_.prefetch(group[std::countr_zero(others)]);
  std::uint64_t queued = local;
  for (std::uint64_t others = local & ~events; others != 0; others &= others - 1) {
    const int index = std::countr_zero(others);
    if (offer_to_table(group[index], is_revocable)) queued ^= std::uint64_t{1} << index;
  }
  pending_.push_chosen(group.data(), queued);
  std::uint64_t posted =
      0;  // Counted in the loop, because without the POPCNT instruction, counting bits is a library call.
  for (std::uint64_t remote = all_of(group.size()) & ~local; remote != 0; remote &= remote - 1, ++posted) {
    const Message& message = group[std::countr_zero(remote)];
    context_.outbox.post(context_.owners.of(message.target), message);
  }
  context_.stats.counters.remote_messages += posted;
}

// Returns false if the timer or cancellation has to go to the pending set.
template <std::size_t Bytes>
[[gnu::always_inline]] inline bool Router<Bytes>::offer_to_table(Message& message, bool is_revocable) {
  if (message.is(Kind::timer)) return timers_.try_insert(message);
  Message timer;
  const bool is_found = timers_.try_remove(message, timer);
  if (dispose_ != nullptr && is_revocable) {
    // An anti-message cannot own the timer's event until the cancellation commits, so both are queued.
    if (is_found) pending_.push(timer);
  } else {
    timers_.note_cancellation();
    if (is_found) [[likely]] {
      if (is_revocable) message = opposite(timer);
      if (dispose_ != nullptr) dispose_(timer);
      return true;
    }
  }
  ++withdrawals;
  return false;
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
