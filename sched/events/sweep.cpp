#include "sweep.hpp"

#include <algorithm>

#include "message_index.hpp"

namespace weft::detail {
namespace {

template <std::size_t Bytes, class Wanted>
std::vector<Envelope<Bytes>> select(const PendingSet<Bytes>& pending, Wanted wanted) {
  std::size_t count = 0;  // Counting first takes less time than touching the memory of a vector that doubles.
  pending.for_each([&](const Envelope<Bytes>& message) { count += wanted(message) ? 1 : 0; });
  std::vector<Envelope<Bytes>> selected;
  if (count == 0) return selected;
  selected.reserve(count);
  pending.for_each([&](const Envelope<Bytes>& message) {
    if (wanted(message)) selected.push_back(message);
  });
  return selected;
}

}  // namespace

template <std::size_t Bytes>
std::size_t Sweep<Bytes>::operator()() const {
  annihilate_pairs(select(pending, [](const Header& message) { return message.is_anti(); }));
  const MessageIndex<Message> revocable(uncommitted);
  remove_cancelled_timers(select(pending, [&](const Header& message) {
    return message.is(Kind::cancellation) && !revocable.has_stamp_of(message);
  }));
  std::size_t left = 0;
  pending.for_each([&](const Header& message) { left += message.is_withdrawal() ? 1 : 0; });
  return left;
}

template <std::size_t Bytes>
void Sweep<Bytes>::annihilate_pairs(std::vector<Message> anti_messages) const {
  const std::size_t queued = anti_messages.size();
  anti_messages.insert(anti_messages.end(), waiting.begin(), waiting.end());
  if (anti_messages.empty()) return;
  const MessageIndex<Message> index(anti_messages);
  std::vector<bool> spent(anti_messages.size());
  pending.erase_if([&](const Message& message) {
    if (message.is_anti()) return true;
    const std::size_t match = index.find(
        message, [&](std::size_t item) { return !spent[item] && annihilates(anti_messages[item], message); });
    if (match == index.vacant) return false;
    spent[match] = true;
    dispose(message);
    return true;
  });
  waiting.clear();
  for (std::size_t item = 0; item < anti_messages.size(); ++item) {
    if (spent[item]) continue;
    if (item < queued) {
      pending.push(anti_messages[item]);  // Its victim has been handled, and is yet to be rolled back.
    } else {
      waiting.push_back(anti_messages[item]);
    }
  }
}

template <std::size_t Bytes>
void Sweep<Bytes>::remove_cancelled_timers(const std::vector<Message>& cancellations) const {
  if (cancellations.empty()) return;
  const MessageIndex<Message> index(cancellations);
  pending.erase_if([&](const Message& message) {
    if (message.is_anti() || message.is(Kind::event) || !index.has_stamp_of(message)) return false;
    dispose(message);
    return true;
  });
}

#define WEFT_DETAIL_INSTANTIATE(bytes) template struct Sweep<bytes>;
WEFT_DETAIL_FOR_EACH_PAYLOAD_SIZE(WEFT_DETAIL_INSTANTIATE)
#undef WEFT_DETAIL_INSTANTIATE

}  // namespace weft::detail
