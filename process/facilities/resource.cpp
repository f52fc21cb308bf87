#include "resource.hpp"

#include <algorithm>
#include <stdexcept>

namespace weft {
namespace detail::processes {

void reject_second_await() { throw std::logic_error("the result of acquire can be awaited only once"); }

ResourceFacility::~ResourceFacility() {
  while (!rules_.queue().empty())
    scheduler()->end_wait(*claims_[rules_.queue().first()]->process, WaitOutcome::interrupted);
  for (const RequestSlot slot : rules_.holder_slots()) *claims_[slot] = {};
}

bool ResourceFacility::try_acquire(ClaimWait& claim, const RequestOptions& options) {
  if (!rules_.would_grant(options)) return false;
  enqueue(claim, options);
  serve();
  scheduler()->serve_pending();
  return true;
}

void ResourceFacility::enqueue(ClaimWait& claim, const RequestOptions& options) {
  claim.slot = rules_.queue().next_slot();
  if (claim.slot == claims_.size()) claims_.emplace_back();
  rules_.request(scheduler()->now(), options);
  claims_[claim.slot] = &claim;
  scheduler()->enqueue(claim, *this);
  claim.holder_number = claim.process->number;
}

void ResourceFacility::release(const ClaimWait& claim) noexcept {
  if (scheduler() == nullptr) return;
  try {
    rules_.release(scheduler()->now(), rules_.queue().id_of(claim.slot));
    if (rules_.queue().empty()) return;
    serve();
    scheduler()->serve_pending();
  } catch (...) {
    scheduler()->defer_error();
  }
}

void ResourceFacility::withdraw(Wait& wait) {
  rules_.abandon(scheduler()->now(), rules_.queue().id_of(wait.slot));
  if (!rules_.queue().empty()) scheduler()->serve_later(*this);
}

void ResourceFacility::serve() {
  while (const std::optional change = rules_.next_change(scheduler()->now())) {
    ClaimWait& claim = *claims_[slot_of_request(change->request)];
    if (change->granted) {
      scheduler()->satisfy(claim);
    } else {
      scheduler()->preempt(claim);
    }
  }
}

std::string ResourceFacility::describe(const Wait& wait) const {
  constexpr std::size_t most_named = 3;
  const std::uint32_t amount = rules_.queue().table()[wait.slot].amount;
  std::string text = std::to_string(amount) + (amount == 1 ? " unit of " : " units of ") + label("resource");
  const std::span holders = rules_.holder_slots();
  for (std::size_t index = 0; index < std::min(holders.size(), most_named); ++index) {
    const ProcessRecord* const holder = claims_[holders[index]]->holder();
    text += index == 0 ? " (held by " : ", ";
    text += holder != nullptr ? holder->label() : "a claim whose process has ended";
  }
  if (holders.size() > most_named) text += " and " + std::to_string(holders.size() - most_named) + " more";
  return holders.empty() ? text : text + ')';
}

}  // namespace detail::processes

void Claim::unregister() const noexcept {
  using namespace detail::processes;
  const ClaimWait ended = wait_;
  wait_.target = nullptr;
  if (preempted()) return Scheduler::relocate_lost_claim(ended, nullptr);
  wait_.state = Wait::State::idle;
  static_cast<ResourceFacility*>(ended.target)->release(ended);
}

void Claim::take_from(Claim& other) noexcept {
  using namespace detail::processes;
  wait_ = std::exchange(other.wait_, {});
  if (!is_registered()) return;
  if (preempted()) return Scheduler::relocate_lost_claim(wait_, &wait_);
  static_cast<ResourceFacility*>(wait_.target)->relocate(wait_);
}

}  // namespace weft
