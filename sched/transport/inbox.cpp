#include "inbox.hpp"

#include <oneapi/tbb/concurrent_queue.h>

#include <atomic>
#include <bit>
#include <new>
#include <optional>
#include <vector>

#include "../../base/race_annotations.hpp"
#include "moodycamel.hpp"

namespace weft::detail {
namespace {

// The queue has a lane for each sender, and by itself would look into every one. So each of many senders rings
// a bell after it has pushed: a bit of one word, which senders 64 apart share.
class MoodycamelInbox final : public ParcelQueue {
 public:
  explicit MoodycamelInbox(WorkerId senders) : tokens_(senders), has_bell_(needs_bell(senders)) {}
  MoodycamelInbox(const MoodycamelInbox&) = delete;
  MoodycamelInbox& operator=(const MoodycamelInbox&) = delete;
  ~MoodycamelInbox() override {
    while (pop()) {
    }
  }

  void push(WorkerId sender, ParcelPtr parcel) override {
    announce_release(parcel.get());
    const InsideLibrary inside;
    Token& token = tokens_[sender];
    if (!token.made) token.shown = &token.made.emplace(queue_);
    if (!token.made->valid() || !queue_.enqueue(*token.made, parcel.get())) throw std::bad_alloc();
    std::ignore = parcel.release();
    if (has_bell_) bell_ |= std::uint64_t{1} << sender % bell_bits;
  }

  ParcelPtr pop() override {
    Parcel* parcel = nullptr;
    if (const InsideLibrary inside; !(has_bell_ ? answer_bell(parcel) : queue_.try_dequeue(consumer_, parcel)))
      return nullptr;
    announce_acquire(parcel);
    return ParcelPtr(parcel);
  }

 private:
  static constexpr WorkerId bell_bits = 64;

  // Made when first needed, by the sender.
  struct Token {
    std::optional<moodycamel::ProducerToken> made;
    std::atomic<moodycamel::ProducerToken*> shown{nullptr};
  };

  bool answer_bell(Parcel*& parcel) {
    for (;; rung_ &= rung_ - 1) {
      if (rung_ == 0 && bell_ != 0) rung_ = bell_.exchange(0);
      if (rung_ == 0) return false;
      for (std::size_t sender = std::countr_zero(rung_); sender < tokens_.size(); sender += bell_bits) {
        const moodycamel::ProducerToken* const token = tokens_[sender].shown;
        if (token != nullptr && token->valid() && queue_.try_dequeue_from_producer(*token, parcel)) return true;
      }
    }
  }

  alignas(cache_line) moodycamel::ConcurrentQueue<Parcel*> queue_{0};
  std::vector<Token> tokens_;
  bool has_bell_;
  alignas(cache_line) std::atomic<std::uint64_t> bell_{0};
  alignas(cache_line) moodycamel::ConsumerToken consumer_{queue_};
  std::uint64_t rung_ = 0;  // Taken from the bell, and not yet found empty.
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
  if (kind == Inbox::tbb) return std::make_unique<TbbInbox>(senders);
  return std::make_unique<MoodycamelInbox>(senders);
}

}  // namespace weft::detail
