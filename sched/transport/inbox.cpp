#include "inbox.hpp"

#include <concurrentqueue/concurrentqueue.h>
#include <oneapi/tbb/concurrent_queue.h>

#include <new>
#include <optional>
#include <vector>

#include "../../base/race_annotations.hpp"

namespace weft::detail {
namespace {

class MoodycamelInbox final : public ParcelQueue {
 public:
  explicit MoodycamelInbox(WorkerId senders) : tokens_(senders) {}
  MoodycamelInbox(const MoodycamelInbox&) = delete;
  MoodycamelInbox& operator=(const MoodycamelInbox&) = delete;
  ~MoodycamelInbox() override {
    while (pop()) {
    }
  }

  void push(WorkerId sender, ParcelPtr parcel) override {
    announce_release(parcel.get());
    const InsideLibrary inside;
    std::optional<moodycamel::ProducerToken>& token = tokens_[sender];
    if (!token) token.emplace(queue_);
    if (!token->valid() || !queue_.enqueue(*token, parcel.get())) throw std::bad_alloc();
    std::ignore = parcel.release();
  }

  ParcelPtr pop() override {
    Parcel* parcel = nullptr;
    if (const InsideLibrary inside; !queue_.try_dequeue(consumer_, parcel)) return nullptr;
    announce_acquire(parcel);
    return ParcelPtr(parcel);
  }

 private:
  alignas(cache_line) moodycamel::ConcurrentQueue<Parcel*> queue_{0};
  std::vector<std::optional<moodycamel::ProducerToken>> tokens_;  // Made when first needed, by the sender.
  alignas(cache_line) moodycamel::ConsumerToken consumer_{queue_};
};

class TbbInbox final : public ParcelQueue {
 public:
  TbbInbox() = default;
  TbbInbox(const TbbInbox&) = delete;
  TbbInbox& operator=(const TbbInbox&) = delete;
  ~TbbInbox() override {
    while (pop()) {
    }
  }

  void push(WorkerId /*sender*/, ParcelPtr parcel) override {
    announce_release(parcel.get());
    const InsideLibrary inside;
    queue_.push(parcel.get());
    std::ignore = parcel.release();
  }

  ParcelPtr pop() override {
    Parcel* parcel = nullptr;
    if (const InsideLibrary inside; !queue_.try_pop(parcel)) return nullptr;
    announce_acquire(parcel);
    return ParcelPtr(parcel);
  }

 private:
  tbb::concurrent_queue<Parcel*> queue_;
};

}  // namespace

std::unique_ptr<ParcelQueue> make_inbox(Inbox kind, WorkerId senders) {
  if (kind == Inbox::tbb) return std::make_unique<TbbInbox>();
  return std::make_unique<MoodycamelInbox>(senders);
}

}  // namespace weft::detail
