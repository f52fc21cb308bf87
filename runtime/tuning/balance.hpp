// Tells a lasting difference between the workers' loads from noise.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "reading.hpp"

namespace weft::detail {

class Balance {
 public:
  /// Earlier readings fade with the time constant `memory`. One that is longer than `usual` was most likely
  /// held up by a stall, and counts for no more.
  void add(const Reading& reading, bool caller_works, double usual, double memory) {
    const double weight = std::min(reading.elapsed, usual);
    const double kept = std::exp(-weight / memory);
    workers_.resize(reading.loads.size());
    std::vector<double> shares;
    shares.reserve(workers_.size());
    for (const double load : reading.loads) shares.push_back(std::min(1.0, load / reading.elapsed));
    const double delivering = caller_works ? reading.delivering / reading.elapsed : 0;
    shares.front() += delivering;
    const double mean = std::accumulate(shares.begin(), shares.end(), 0.0) / reading.workers();
    for (std::size_t worker = 0; worker < workers_.size(); ++worker) {
      Sums& sums = workers_[worker];
      const double excess = shares[worker] - mean;
      sums = {kept * sums.share + weight * shares[worker], kept * sums.excess + weight * excess,
              kept * sums.squares + weight * excess * excess};
    }
    delivering_ = kept * delivering_ + weight * delivering;
    time_ = kept * time_ + weight;
    squared_weights_ = kept * kept * squared_weights_ + weight * weight;
  }

  [[nodiscard]] double time() const { return time_; }

  /// The share of the time by which a worker's load is surely above the mean.
  [[nodiscard]] double excess() const {
    constexpr double fewest_readings = 3.5;
    constexpr double standard_errors = 2.5;
    const double readings = time_ > 0 ? time_ * time_ / squared_weights_ : 0;
    double most = 0;
    for (const Sums& sums : workers_) {
      const double mean = sums.excess / time_;
      const double variance = std::max(0.0, sums.squares / time_ - mean * mean);
      if (readings > fewest_readings)
        most = std::max(most, mean - standard_errors * std::sqrt(variance / (readings - 1)));
    }
    return most;
  }

  /// The shares of a worker's time that go on its LPs, and on records.
  [[nodiscard]] double load(WorkerId worker) const {
    return workers_[worker].share / time_ - delivering(worker);
  }
  [[nodiscard]] double delivering(WorkerId worker) const { return worker == 0 ? delivering_ / time_ : 0; }

 private:
  struct Sums {
    double share = 0;
    double excess = 0;
    double squares = 0;
  };

  std::vector<Sums> workers_;
  double delivering_ = 0;
  double time_ = 0;
  double squared_weights_ = 0;
};

}  // namespace weft::detail
