// A random sample of the events that a worker's LPs send. From it the tuner learns which LPs are busy, and
// which of them talk to each other.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "../events/envelope.hpp"
#include "../events/ring.hpp"

namespace weft::detail {

struct TrafficSample {
  Time time;  ///< The time at which it was sent, or that of an event a few dozen later.
  LpId sender;
  LpId target;
  float delay;  ///< Measured from `time`.
};

class TrafficSamples {
 public:
  struct Request {
    std::uint32_t most = 0;    ///< Samples.
    std::uint32_t stride = 1;  ///< The mean number of sends per sample.
  };

  /// Any thread may call this. Relaxed: it only matters that the worker sees it soon.
  void request(Request request) { request_.store(request, std::memory_order_relaxed); }

  /// Returns the samples, and stops sampling. The worker must not be running.
  std::vector<TrafficSample> take() {
    request(wanted_ = {});
    return std::exchange(samples_, {});
  }

  // The remaining functions are for the worker's own thread.

  /// Called between batches.
  void poll_request() { wanted_ = request_.load(std::memory_order_relaxed); }
  [[nodiscard]] bool wants_more() const { return samples_.size() < wanted_.most; }
  [[nodiscard]] std::size_t memory() const { return samples_.capacity() * sizeof(TrafficSample); }

  /// Samples the messages in `sent` from position `first` on. None was sent later than `now`.
  template <class Message>
  [[gnu::noinline]] void add(const Ring<Message>& sent, std::uint64_t first, Time now) {
    std::uint64_t at = first + skipped_;
    for (; at < sent.head(); at += next_gap()) {
      if (const Header& message = sent[at]; message.is(Kind::event) && wants_more()) {
        const Time time = std::min(now, message.time);
        samples_.push_back({time, message.sender, message.target, static_cast<float>(message.time - time)});
      }
    }
    skipped_ = at - sent.head();
  }

 private:
  // A fixed gap might always pick the same one of a handler's sends.
  std::uint64_t next_gap() {
    random_ = random_ * 1'664'525 + 1'013'904'223;
    return 1 + ((std::uint64_t{random_} * (2 * wanted_.stride - 1)) >> 32);
  }

  std::vector<TrafficSample> samples_;
  Request wanted_;
  std::uint64_t skipped_ = 0;  // The sends to skip before the next sample.
  std::uint32_t random_ = 0;
  alignas(sizeof(Request)) std::atomic<Request> request_{wanted_};
};

}  // namespace weft::detail
