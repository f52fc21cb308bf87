#include "inbox.hpp"

#include <oneapi/tbb/concurrent_queue.h>

#include <atomic>
#include <new>
#include <optional>
#include <utility>
#include <vector>

#include "../../base/race_annotations.hpp"
#include "moodycamel.hpp"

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

// A stack that all senders push on (Treiber 1986), and that the receiver takes whole and reverses. An empty one
// is one load, however many senders there are.
class ListInbox final : public ParcelQueue {
 public:
  ListInbox() = default;
  ListInbox(const ListInbox&) = delete;
  ListInbox& operator=(const ListInbox&) = delete;
  ~ListInbox() override {
    while (pop()) {
    }
  }

  void expect_push() override { prefetch_for_writing(&newest_); }

  // Guessing that it is empty fetches the line once, for writing.
  void push(WorkerId /*sender*/, ParcelPtr parcel) override {
    Parcel* const pushed = parcel.release();
    announce_release(pushed);
    for (Parcel* top = pushed->next = nullptr; !newest_.compare_exchange_weak(top, pushed);) pushed->next = top;
  }

  ParcelPtr pop() override {
    if (oldest_ == nullptr) take_all();
    return ParcelPtr(oldest_ == nullptr ? nullptr : std::exchange(oldest_, oldest_->next));
  }

 private:
  // Each line is fetched once, for writing, and those of a parcel all at a time.
  void take_all() {
    prefetch_for_writing(&newest_);
    if (newest_ == nullptr) return;
    for (Parcel* parcel = newest_.exchange(nullptr); parcel != nullptr;) {
      announce_acquire(parcel);
      for (std::size_t offset = 0; offset < Parcel::smallest_block; offset += cache_line)
        prefetch_for_writing(reinterpret_cast<const std::byte*>(parcel) + offset);
      parcel = std::exchange(parcel->next, std::exchange(oldest_, parcel));
    }
  }

  alignas(2 * cache_line) std::atomic<Parcel*> newest_{nullptr};
  alignas(2 * cache_line) Parcel* oldest_ = nullptr;  // Of those that it has taken.
};

// oneTBB's queue cannot be read or destroyed once one of its allocations has failed. So a sender allocates a
// block before it pushes, and the queue is given that if it needs one.
class SpareBlock {
 public:
  template <class Value>
  struct Allocator {
    using value_type = Value;
    Allocator() = default;
    template <class Other>
    Allocator(const Allocator<Other>& /*other*/) {}
    friend bool operator==(const Allocator&, const Allocator&) = default;

    Value* allocate(std::size_t count) {
      const bool has_spare = offered != nullptr && offered->block_ && count * sizeof(Value) <= size;
      return static_cast<Value*>(has_spare ? offered->block_.release()
                                           : ::operator new(count * sizeof(Value), alignment));
    }
    void deallocate(Value* block, std::size_t /*count*/) { Free()(block); }
  };

  /// Calls `push`, which may take the block.
  void offer_to(auto push) {
    if (!block_) block_.reset(::operator new(size, alignment));
    offered = this;
    push();
    offered = nullptr;
  }

 private:
  static constexpr std::size_t size = 512;  // A page of the queue has 32 pointers and a header.
  static constexpr std::align_val_t alignment{2 * cache_line};
  struct Free {
    void operator()(void* block) const { ::operator delete(block, alignment); }
  };

  static inline thread_local SpareBlock* offered = nullptr;  // NOLINT(*-avoid-non-const-global-variables)
  std::unique_ptr<void, Free> block_;
};

class TbbInbox final : public ParcelQueue {
 public:
  explicit TbbInbox(WorkerId senders) : spares_(senders) {}
  TbbInbox(const TbbInbox&) = delete;
  TbbInbox& operator=(const TbbInbox&) = delete;
  ~TbbInbox() override {
    while (pop()) {
    }
  }

  void push(WorkerId sender, ParcelPtr parcel) override {
    announce_release(parcel.get());
    const InsideLibrary inside;
    spares_[sender].offer_to([&] { queue_.push(parcel.get()); });
    std::ignore = parcel.release();
  }

  ParcelPtr pop() override {
    Parcel* parcel = nullptr;
    if (const InsideLibrary inside; !queue_.try_pop(parcel)) return nullptr;
    announce_acquire(parcel);
    return ParcelPtr(parcel);
  }

 private:
  tbb::concurrent_queue<Parcel*, SpareBlock::Allocator<Parcel*>> queue_;
  std::vector<SpareBlock> spares_;
};

}  // namespace

std::unique_ptr<ParcelQueue> make_inbox(Inbox kind, WorkerId senders) {
  if (kind == Inbox::list) return std::make_unique<ListInbox>();
  if (kind == Inbox::tbb) return std::make_unique<TbbInbox>(senders);
  return std::make_unique<MoodycamelInbox>(senders);
}

}  // namespace weft::detail
