// Ranks that are threads of the test, joined by links that may be slow and unequal.
#pragma once

#include <chrono>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include <weft/api/random.hpp>
#include "../../net/ranks.hpp"

namespace weft::test {

class LocalLinks {
 public:
  using Clock = std::chrono::steady_clock;

  /// With a `seed` above 0, each link gets a random maximum delay for its frames.
  LocalLinks(unsigned size, std::uint64_t seed)
      : size_(size), random_(seed), links_(std::size_t{size} * size), held_(size) {
    for (Link& link : links_) link.longest = seed > 0 && random_.bernoulli(0.4) ? random_.exponential(1e5) : 0;
  }

  std::unique_ptr<detail::Carrier> carrier(unsigned rank) { return std::make_unique<End>(*this, rank); }
  /// The most bytes that any rank has had on their way.
  [[nodiscard]] std::size_t most_held() const { return most_held_; }

 private:
  struct Link {
    double longest = 0;  // In nanoseconds.
    std::deque<std::pair<Clock::time_point, std::string>> frames;
  };

  class End final : public detail::Carrier {
   public:
    End(LocalLinks& all, unsigned rank) : all_(all), rank_(rank) {}
    End(const End&) = delete;
    End& operator=(const End&) = delete;
    ~End() override {
      for (unsigned to = 0; to < size(); ++to) {
        if (to != rank_) send(to, "");
      }
    }

    [[nodiscard]] unsigned rank() const override { return rank_; }
    [[nodiscard]] unsigned size() const override { return all_.size_; }

    void send(unsigned to, std::string bytes) override {
      const std::scoped_lock lock(all_.mutex_);
      Link& link = all_.links_[to * size() + rank_];
      all_.most_held_ = std::max(all_.most_held_, all_.held_[rank_] += bytes.size());
      const std::chrono::nanoseconds delay(static_cast<std::int64_t>(link.longest * all_.random_.uniform()));
      link.frames.emplace_back(Clock::now() + delay, std::move(bytes));
    }

    std::optional<Frame> receive() override {
      const std::scoped_lock lock(all_.mutex_);
      for (unsigned from = 0; from < size(); ++from) {
        auto& frames = all_.links_[rank_ * size() + from].frames;
        if (frames.empty() || frames.front().first > Clock::now()) continue;
        Frame frame{from, std::move(frames.front().second)};
        frames.pop_front();
        all_.held_[from] -= frame.bytes.size();
        return frame;
      }
      return std::nullopt;
    }

    std::size_t undelivered() override {
      const std::scoped_lock lock(all_.mutex_);
      return all_.held_[rank_];
    }

   private:
    LocalLinks& all_;
    unsigned rank_;
  };

  unsigned size_;
  std::mutex mutex_;
  Random random_;
  std::vector<Link> links_;
  std::vector<std::size_t> held_;
  std::size_t most_held_ = 0;
};

using SharedRanks = std::shared_ptr<detail::Ranks>;

/// Calls `work` on each rank, and returns `LocalLinks::most_held`. Rethrows what the lowest rank threw.
inline std::size_t on_ranks(unsigned size, const std::function<void(const SharedRanks&)>& work,
                            std::uint64_t seed = 0) {
  LocalLinks links(size, seed);
  std::vector<std::exception_ptr> failures(size);
  std::vector<std::jthread> threads;
  threads.reserve(size);
  for (unsigned rank = 0; rank < size; ++rank) {
    threads.emplace_back([&, rank] {
      try {
        work(std::make_shared<detail::Ranks>(links.carrier(rank)));
      } catch (...) {
        failures[rank] = std::current_exception();
      }
    });
  }
  threads.clear();
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
  return links.most_held();
}

}  // namespace weft::test
