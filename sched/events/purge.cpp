#include "purge.hpp"

#include <algorithm>

namespace weft::detail {

template <std::size_t Bytes>
void Purge<Bytes>::clear_head() {
  take_tied();
  annihilate_pairs();
  cancel_timers();
  for (const Message& message : tied_) pending_.push(message);
}

template <std::size_t Bytes>
void Purge<Bytes>::clear_all(std::vector<Stamp> revocable, const std::function<bool()>& gives_up) {
  constexpr std::size_t piece = 4096;  // A tenth of a millisecond.
  std::ranges::sort(revocable, before<Stamp, Stamp>);
  typename PendingSet<Bytes>::Pass pass(pending_);
  for (std::size_t iterations = 1; pending_.size() > 0; ++iterations) {
    const Message& head = pending_.peek_or_pause();
    const bool has_paused = head.time == never;
    if ((has_paused || iterations % piece == 0) && gives_up()) break;
    if (has_paused) continue;
    if (!head.is_withdrawal()) {
      pass.keep(head);
      pending_.pop();
      continue;
    }
    const bool is_revocable = std::ranges::binary_search(revocable, stamp_of(head), before<Stamp, Stamp>);
    take_tied();
    annihilate_pairs();
    if (!is_revocable) cancel_timers();
    for (const Message& message : tied_) pass.keep(message);
  }
  pass.finish();
}

template <std::size_t Bytes>
void Purge<Bytes>::take_tied() {
  tied_.clear();
  const Stamp stamp = stamp_of(pending_.peek());
  do {
    tied_.push_back(pending_.peek());
    pending_.pop();
  } while (stamp_of(pending_.earliest()) == stamp);
}

// An anti-message stays if its positive message has been handled and is yet to be rolled back, or is still in
// transit.
template <std::size_t Bytes>
void Purge<Bytes>::annihilate_pairs() {
  for (auto anti = tied_.begin(); anti != tied_.end() && anti->is_anti();) {
    const auto victim =
        std::find_if(anti, tied_.end(), [&](const Message& message) { return annihilates(*anti, message); });
    if (victim == tied_.end()) {
      ++anti;
      continue;
    }
    drop(*anti);
    drop(*victim);
    tied_.erase(victim);
    anti = tied_.erase(anti);
  }
}

template <std::size_t Bytes>
void Purge<Bytes>::cancel_timers() {
  if (tied_.empty() || !tied_.front().is(Kind::cancellation)) return;
  std::erase_if(tied_, [&](const Message& message) {
    if (message.is(Kind::event)) return false;
    drop(message);
    return true;
  });
}

template <std::size_t Bytes>
void Purge<Bytes>::drop(const Message& message) {
  withdrawals_ -= message.is_withdrawal() ? 1 : 0;
  dispose_(message);
}

#define WEFT_DETAIL_INSTANTIATE(bytes) template class Purge<bytes>;
WEFT_DETAIL_FOR_EACH_PAYLOAD_SIZE(WEFT_DETAIL_INSTANTIATE)
#undef WEFT_DETAIL_INSTANTIATE

}  // namespace weft::detail
