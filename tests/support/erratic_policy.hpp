// Changes the mode and moves LPs at seeded points, far more often and more wildly than measurement would.
#pragma once

#include <array>
#include <functional>
#include <memory>

#include <weft/weft.hpp>
#include "../../runtime/tuning/policy.hpp"
#include "../../runtime/workers/worker_pool.hpp"

namespace weft::test {

class ErraticPolicy final : public detail::TuningPolicy {
 public:
  /// `now_and_then` is called at seeded points too, while the workers run and before LPs move. The model's
  /// containers are made to seem `pretended_heap` bytes larger.
  ErraticPolicy(const Config& config, std::uint64_t seed, std::function<void()> now_and_then,
                std::size_t pretended_heap)
      : config_(config),
        random_(seed, 1U << 30),
        change_rate_(std::pow(10, random_.uniform(-2.5, -0.5))),
        now_and_then_(std::move(now_and_then)),
        pretended_heap_(pretended_heap) {}

  bool wants_to_share_init(LpId /*done*/, detail::Nanoseconds /*elapsed*/) override {
    return random_.bernoulli(0.3);
  }

  detail::Nanoseconds watch(const detail::Situation& situation) override {
    // A mode whose workers are slow to start must still get somewhere between two changes.
    const double chance = change_rate_ / (1 + changes_ / 8.0) / situation.mode.workers;
    wants_to_reconfigure_ = wants_to_reconfigure_ || random_.bernoulli(chance);
    if (now_and_then_ && random_.bernoulli(chance / 2)) now_and_then_();
    const bool may_spin = config_.virtual_machine || situation.mode.caller_works;
    return situation.now + (may_spin ? 0 : 20'000);
  }

  [[nodiscard]] bool wants_to_reconfigure() const override { return wants_to_reconfigure_; }

  std::optional<detail::Reconfiguration> reconfigure(const detail::Situation& situation,
                                                     Time /*time*/) override {
    const bool keeps_placement = random_.bernoulli(0.3);
    const bool may_share = situation.may_speculate || situation.lookahead > 0;
    detail::ExecutionMode mode{keeps_placement || !may_share ? situation.mode.workers
                                                             : 1 + random_.below(config_.threads)};
    mode.caller_works = random_.bernoulli(0.5);
    const bool needs_history = mode.workers > 1 && !situation.may_drop_history;
    mode.speculates = situation.may_speculate && (needs_history || random_.bernoulli(0.3));
    if (keeps_placement) return detail::Reconfiguration{mode};
    if (now_and_then_ && random_.bernoulli(0.05)) now_and_then_();
    const unsigned shift = random_.below(4U);
    std::vector<std::uint16_t> table(((config_.lps - 1) >> shift) + 1);
    for (std::uint16_t& owner : table) owner = static_cast<std::uint16_t>(random_.below(mode.workers));
    if (random_.bernoulli(0.3)) std::ranges::sort(table);
    return detail::Reconfiguration{mode, detail::Owners(config_.lps, mode.workers, shift, std::move(table))};
  }

  void follow_up(const detail::Situation& situation, std::uint64_t moved_lps) override {
    // NOLINTNEXTLINE(*-const-cast)
    auto& meter = const_cast<detail::MemoryMeter&>(situation.workers.front()->memory());
    meter.add_for_model(static_cast<std::ptrdiff_t>(std::exchange(pretended_heap_, 0)));
    // As after a memory alarm, which drops all saved states and keeps few from then on.
    for (const auto& worker : random_.bernoulli(0.02) ? situation.workers : situation.workers.first(0))
      worker->release_memory([&] { return random_.bernoulli(0.9); });
    // With so small a cache, events overtake each other, and small states are copied with every event.
    const LpId cached_lps = std::array<LpId, 4>{0, 1, 4, 1U << 20}[random_.below(4)];
    for (const auto& worker : situation.workers) worker->partition().set_cached_lps(cached_lps);
    wants_to_reconfigure_ = false;
    ++changes_;
    choices_.push_back({0, situation.mode.workers, moved_lps, ""});
  }

  [[nodiscard]] std::vector<Tuning> choices() const override { return choices_; }

 private:
  const Config& config_;
  Random random_;
  double change_rate_;
  std::function<void()> now_and_then_;
  std::size_t pretended_heap_;
  bool wants_to_reconfigure_ = true;
  unsigned changes_ = 0;
  std::vector<Tuning> choices_;
};

template <class Model>
void use_erratic_policy(Simulation<Model>& sim, std::uint64_t seed, std::function<void()> now_and_then = {},
                        std::size_t pretended_heap = 0) {
  detail::Access::engine_of(sim).replace_policy(
      std::make_unique<ErraticPolicy>(sim.config(), seed, std::move(now_and_then), pretended_heap));
}

}  // namespace weft::test
