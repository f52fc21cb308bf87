// PHOLD's delay distributions, scaled so that all give the same number of events in the long run.
#pragma once

#include <cmath>
#include <numbers>

#include <weft/weft.hpp>
#include "options.hpp"

namespace weft::detail {

class Delays {
 public:
  Delays(Delay kind, double mean, Time lookahead)
      : kind_(kind), mean_(mean), lookahead_(lookahead), spread_(mean - lookahead) {}

  template <class Model>
  Time draw(Context<Model>& ctx) const {
    if (kind_ == Delay::exponential) [[likely]] {
      return lookahead_ + (spread_ * ctx.random().exponential(1.0));
    }
    if (kind_ == Delay::fixed) return mean_;
    if (kind_ == Delay::drifting) return lookahead_ + drifting(ctx.now(), ctx.random().exponential(1.0));
    return lookahead_ + (spread_ * unit_quantile(ctx.random().uniform()));
  }

 private:
  // The inverse distribution functions, for a mean of 1.
  [[nodiscard]] double unit_quantile(double share) const {
    if (kind_ == Delay::uniform) return 2 * share;
    if (kind_ == Delay::heavy_tailed) return (1 / std::sqrt(1 - share)) - 1;
    // Each mode is uniform from half its mean to one and a half times it.
    return share < 0.9 ? 0.1 * (0.5 + (share / 0.9)) : 9.1 * (0.5 + ((share - 0.9) * 10));
  }

  // The time to the next point of a Poisson process whose mean gap is proportional to `position`. In each
  // period, `position` grows linearly from `first` to `first + 1`, which is a thousand times as much, and then
  // restarts.
  [[nodiscard]] Time drifting(Time now, double unit_exponential) const {
    constexpr double growth = 1000;
    constexpr double log_growth = 3 * std::numbers::ln10;
    constexpr double first = 1 / (growth - 1);
    const Time period = 20 * mean_;
    const double periods = now / period;
    const double position = first + (periods - std::floor(periods));
    double next = position * std::exp(unit_exponential * log_growth * spread_ / period);
    double restarts = 0;
    while (next > first + 1) {
      next /= growth;
      ++restarts;
    }
    return (restarts + next - position) * period;
  }

  Delay kind_;
  double mean_;
  Time lookahead_;
  double spread_;
};

}  // namespace weft::detail
