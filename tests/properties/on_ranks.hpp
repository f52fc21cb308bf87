// The transcript of a simulation on several ranks, as the first of them sees it.
#pragma once

#include <sstream>
#include <tuple>

#include "../../ranks/model_wire.hpp"
#include "../support/local_ranks.hpp"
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

/// If it `is_disturbed`, one rank interrupts now and then, and the run is saved and loaded on other threads.
template <class Model>
Transcript transcribe_on_ranks(const Model& model, const Config& config, bool is_exact, Aftermath aftermath,
                               bool is_disturbed) {
  Transcript first;
  const unsigned size = 2 + config.seed / 9 % 3;
  const auto work = [&](const SharedRanks& ranks) {
    WholeView sim(detail::distribute(model, config, ranks));
    Random shared(config.seed, 1U << 29);
    int interrupts = is_disturbed && ranks->rank() == config.seed / 3 % size ? 4 : 0;
    const auto equip = [&] {
      detail::Access::engine_of(static_cast<Simulation<Model>&>(sim)).set_grace(grace_for(aftermath));
      sim.on_progress([&](const Progress& /*progress*/) { interrupts-- > 0 ? sim.interrupt() : void(); }, 3e-4);
    };
    equip();
    const auto save_and_load = [&] {
      if (!is_disturbed || shared.bernoulli(0.6)) return false;
      std::stringstream checkpoint;
      save(sim, checkpoint);
      Config other = config;
      other.threads = 1 + shared.below(2U);
      std::ignore = WholeView(std::move(sim));  // Ranks serve one simulation at a time.
      sim = WholeView(detail::load_distributed(model, other, checkpoint, ranks));
      equip();
      return true;
    };
    Transcript own = transcribe<Model>(sim, config.lps, config.seed, is_exact, aftermath, save_and_load);
    if (ranks->is_first()) first = std::move(own);
  };
  on_ranks(size, work, config.seed % 2 == 0 ? config.seed : 0);
  return first;
}

}  // namespace weft::test
