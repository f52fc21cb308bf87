// A simulation on several ranks: its transcript as the first of them sees it, and random calls of the host.
#pragma once

#include <mutex>
#include <sstream>
#include <tuple>

#include "../../ranks/model_wire.hpp"
#include "../support/local_ranks.hpp"
#include "host_calls.hpp"
#include "transcript.hpp"

namespace weft::test {

/// A transcript reads all the states in turn, and does so on every rank.
template <class Model>
class WholeView : public Simulation<Model> {
 public:
  explicit WholeView(Simulation<Model> simulation) : Simulation<Model>(std::move(simulation)) {}

  const typename Model::State& state(LpId lp) const {
    if (lp > 0) return states_[lp];
    states_.resize(this->config().lps);
    detail::Access::engine_of(static_cast<const Simulation<Model>&>(*this)).read_states([&] {
      for (LpId each = 0; each < states_.size(); ++each) states_[each] = Simulation<Model>::state(each);
    });
    return states_.front();
  }

 private:
  mutable std::vector<typename Model::State> states_;
};

/// The seed decides how many ranks do `work`, and how slow their links are.
inline void on_random_ranks(std::uint64_t seed, const std::function<void(const SharedRanks&)>& work) {
  on_ranks(2 + seed / 9 % 3, work, seed % 2 == 0 ? seed : 0);
}

/// Puts the simulation in `checkpoint` in the place of `sim`, on one or two threads of each rank.
template <class Model>
void load_on_ranks(Simulation<Model>& sim, Config config, std::istream& checkpoint, const SharedRanks& ranks,
                   Random& shared) {
  const Model model = sim.model();
  config.seed = sim.config().seed;
  config.threads = 1 + shared.below(2U);
  std::ignore = Simulation<Model>(std::move(sim));  // Ranks serve one simulation at a time.
  sim = detail::load_distributed(model, config, checkpoint, ranks);
}

/// If it `is_disturbed`, one rank interrupts now and then, and the run is saved and loaded on other threads.
template <class Model>
Transcript transcribe_on_ranks(const Model& model, const Config& config, bool is_exact,
                               AfterInterrupt after_interrupt, bool is_disturbed) {
  Transcript first;
  const auto work = [&](const SharedRanks& ranks) {
    WholeView sim(detail::distribute(model, config, ranks));
    Random shared(config.seed, 1U << 29);
    int interrupts = is_disturbed && ranks->rank() == config.seed / 3 % ranks->size() ? 4 : 0;
    const auto set_callbacks = [&] {
      detail::Access::engine_of(static_cast<Simulation<Model>&>(sim)).set_grace(grace_for(after_interrupt));
      sim.on_progress([&](const Progress& /*progress*/) { interrupts-- > 0 ? sim.interrupt() : void(); }, 3e-4);
    };
    set_callbacks();
    const auto save_and_load = [&] {
      if (!is_disturbed || shared.bernoulli(0.6)) return false;
      std::stringstream checkpoint;
      save(sim, checkpoint);
      load_on_ranks<Model>(sim, config, checkpoint, ranks, shared);
      set_callbacks();
      return true;
    };
    Transcript own = transcribe<Model>(sim, config.lps, config.seed, is_exact, after_interrupt, save_and_load);
    if (ranks->is_first()) first = std::move(own);
  };
  on_random_ranks(config.seed, work);
  return first;
}

/// Returns what went wrong on any rank. The others then report only that it has left.
template <bool Heavy>
std::string play_host_calls_on_ranks(const RandomModel<Heavy>& model, const Config& config, bool is_exact) {
  std::mutex mutex;
  std::string problems;
  on_random_ranks(config.seed, [&](const SharedRanks& ranks) {
    Simulation sim = detail::distribute(model, config, ranks);
    std::uint64_t lives = config.seed / 2;
    const auto set_callbacks = [&] {
      detail::Access::engine_of(sim).set_grace(
          grace_for(lives++ % 2 == 0 ? AfterInterrupt::exact : AfterInterrupt::short_runs));
    };
    set_callbacks();
    Random shared(config.seed, 1U << 29);
    const auto load_other = [&](std::istream& checkpoint) {
      load_on_ranks(sim, config, checkpoint, ranks, shared);
    };
    const std::string problem =
        HostCalls<Heavy>(sim, model.parameters, is_exact, load_other, set_callbacks).play();
    const std::scoped_lock lock(mutex);
    if (!problem.empty()) problems += "rank " + std::to_string(ranks->rank()) + ": " + problem + "\n";
  });
  return problems;
}

}  // namespace weft::test
