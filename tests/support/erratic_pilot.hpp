// Changes the team and moves LPs at seeded points, far more often and more wildly than measurement would.
#pragma once

#include <functional>
#include <memory>

#include <weft/weft.hpp>
#include "../../runtime/team.hpp"
#include "../../runtime/tuning/pilot.hpp"

namespace weft::test {

class ErraticPilot final : public detail::Pilot {
 public:
  /// `now_and_then` is called at seeded points too, while the workers run.
  ErraticPilot(const Config& config, std::uint64_t seed, std::function<void()> now_and_then)
      : config_(config),
        random_(seed, 1U << 30),
        restlessness_(std::pow(10, random_.uniform(-2.5, -0.5))),
        now_and_then_(std::move(now_and_then)) {}

  bool wants_to_share_init(LpId /*done*/, detail::Nanoseconds /*elapsed*/) override {
    return random_.bernoulli(0.3);
  }

  detail::Nanoseconds watch(const detail::Situation& situation) override {
    // A team whose workers are slow to start must still get somewhere between two changes.
    const double chance = restlessness_ / (1 + changes_ / 8.0) / situation.team.gear().workers;
    wants_to_steer_ = wants_to_steer_ || random_.bernoulli(chance);
    if (now_and_then_ && random_.bernoulli(chance / 2)) now_and_then_();
    const bool may_spin = config_.virtual_machine || situation.team.gear().caller_works;
    return situation.now + (may_spin ? 0 : 20'000);
  }

  [[nodiscard]] bool wants_to_steer() const override { return wants_to_steer_; }

  std::optional<detail::Course> steer(const detail::Situation& situation, Time /*time*/) override {
    const bool keeps_placement = random_.bernoulli(0.3);
    const bool may_share = situation.team.may_speculate() || situation.team.lookahead() > 0;
    detail::Gear gear{keeps_placement || !may_share ? situation.team.gear().workers
                                                    : 1 + random_.below(config_.threads)};
    gear.caller_works = random_.bernoulli(0.5);
    const bool needs_history = gear.workers > 1 && !situation.may_drop_history;
    gear.speculates = situation.team.may_speculate() && (needs_history || random_.bernoulli(0.3));
    if (keeps_placement) return detail::Course{gear};
    const unsigned shift = random_.below(4U);
    std::vector<std::uint16_t> table(((config_.lps - 1) >> shift) + 1);
    for (std::uint16_t& owner : table) owner = static_cast<std::uint16_t>(random_.below(gear.workers));
    if (random_.bernoulli(0.3)) std::ranges::sort(table);
    return detail::Course{gear, detail::Owners(config_.lps, gear.workers, shift, std::move(table))};
  }

  void follow_up(const detail::Situation& situation, std::uint64_t moved_lps) override {
    wants_to_steer_ = false;
    ++changes_;
    choices_.push_back({0, situation.team.gear().workers, moved_lps, ""});
  }

  [[nodiscard]] std::vector<Tuning> choices() const override { return choices_; }

 private:
  const Config& config_;
  Random random_;
  double restlessness_;
  std::function<void()> now_and_then_;
  bool wants_to_steer_ = true;
  unsigned changes_ = 0;
  std::vector<Tuning> choices_;
};

template <class Model>
void steer_erratically(Simulation<Model>& sim, std::uint64_t seed, std::function<void()> now_and_then = {}) {
  detail::Access::engine_of(sim).replace_pilot(
      std::make_unique<ErraticPilot>(sim.config(), seed, std::move(now_and_then)));
}

}  // namespace weft::test
