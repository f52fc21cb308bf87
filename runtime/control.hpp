// The calls with which a host steps, changes and clones a simulation, as far as they depend on the model's
// types.
#pragma once

#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <type_traits>
#include <utility>

#include "simulation.hpp"

namespace weft {
namespace detail {

/// Throws `ConfigError` unless `links`, once rounded, are those of the resolved `config`, in any order.
void require_same_links(std::vector<Link> links, const Config& config);

template <class Model>
concept Clonable = std::is_copy_constructible_v<Model> && std::is_copy_constructible_v<typename Model::State> &&
                   (!HasObserve<Model> || std::is_copy_assignable_v<typename Model::Global>);

template <class Model>
class ModelCopier final : public Copier {
  using Program = ModelProgram<Model>;

 public:
  ModelCopier(SharedData<Program>& from, SharedData<Program>& to) : from_(from), to_(to) {}

  void copy_lp(LpId lp) const override { to_.lps.copy(lp, from_.lps[lp]); }

  void copy_event(const Header& event, Partition& to) const override {
    static_cast<BasicPartition<Program>&>(to).enqueue(
        Program::Packer::clone(static_cast<const typename Program::Message&>(event)));
  }

  void copy_shared_values() const override {
    if constexpr (HasObserve<Model>) to_.program.global().present() = from_.program.global().present();
    if constexpr (HasRecord<Model> && std::is_copy_constructible_v<typename Program::Record>) {
      if (auto records = from_.records.copy_undelivered(); !records.empty())
        to_.records.hand_over(0, std::move(records), {});
    }
  }

 private:
  SharedData<Program>& from_;
  SharedData<Program>& to_;
};

/// Calls `change(LpId, State&)` for every LP, in order.
template <class Model>
void modify_all(Simulation<Model>& simulation, const char* caller, const auto& change) {
  auto& parts = Access::parts_of(simulation);
  parts.engine->modify_all(caller, [&](LpId lp) {
    forbid_coasting<ModelProgram<Model>>(parts.shared.lps[lp]);
    change(lp, parts.shared.lps[lp].state);
  });
}

}  // namespace detail

template <class Model>
Result Simulation<Model>::run_through(Time end) {
  return parts_->engine->run(end, detail::Engine::End::included);
}

template <class Model>
Time Simulation<Model>::now() const {
  return parts_->engine->now();
}

template <class Model>
std::optional<Time> Simulation<Model>::next_time() const {
  const Time next = parts_->engine->next_time();
  return next < detail::never ? std::optional(next) : std::nullopt;
}

template <class Model>
const auto& Simulation<Model>::global() const
  requires detail::HasObserve<Model>
{
  parts_->engine->require_rest("global");
  return std::as_const(parts_->shared.program.global().present());
}

template <class Model>
const Model& Simulation<Model>::model() const {
  return parts_->shared.program.model();
}

template <class Model>
void Simulation<Model>::set_model(Model model) {
  using Program = detail::ModelProgram<Model>;
  parts_->engine->require_rest("set_model");
  if (parts_->may_speculate(model) != parts_->shape.may_speculate)
    throw ConfigError("set_model: the new model has another value of speculate, which cannot change");
  if constexpr (detail::HasLinks<Model>) {
    if (parts_->has_links_of_model) detail::require_same_links(model.links(config().lps), config());
  }
  detail::LpVisit for_each_lp;
  if constexpr (detail::may_coast<Program>)
    for_each_lp = [&](LpId lp) { detail::forbid_coasting<Program>(parts_->shared.lps[lp]); };
  parts_->engine->modify_all("set_model", for_each_lp);
  parts_->shared.program.set_model(std::move(model));
}

template <class Model>
template <class Change>
void Simulation<Model>::modify(LpId lp, Change&& change) {
  parts_->engine->modify(lp, [&](LpId id) {
    detail::forbid_coasting<detail::ModelProgram<Model>>(parts_->shared.lps[id]);
    std::invoke(std::forward<Change>(change), parts_->shared.lps[id].state);
  });
}

template <class Model>
void Simulation<Model>::reseed(std::uint64_t seed) {
  parts_->engine->reseed(seed, [&](LpId id) {
    auto& lp = parts_->shared.lps[id];
    detail::forbid_coasting<detail::ModelProgram<Model>>(lp);
    lp.core.random = detail::StreamsOf<Model>(seed, id);
  });
  parts_->config.seed = seed;
  parts_->shared.program.set_seed(seed);
}

template <class Model>
template <class>
Simulation<Model> Simulation<Model>::clone() const {
  constexpr bool is_copyable = detail::Clonable<Model>;
  static_assert(is_copyable,
                "weft: to call clone, the model, its State and any Global must be copyable. Coroutine frames, "
                "such as those of processes, are not");
  parts_->engine->require_rest("clone");
  if (parts_->engine->ranks() != nullptr)
    throw ConfigError(
        "clone: a simulation on several ranks cannot be cloned; save it, and load the checkpoint");
  std::unique_ptr<detail::SimulationParts<Model>> copy;
  if constexpr (is_copyable) {
    try {
      copy = parts_->make_blank_copy();
    } catch (const std::bad_alloc&) {
      std::rethrow_exception(detail::refused_memory_error());
    }
    parts_->engine->copy_to(*copy->engine, detail::ModelCopier<Model>(parts_->shared, copy->shared));
  }
  return Simulation(std::move(copy));
}

}  // namespace weft
