// Connects a model's types to the engine, which is independent of them.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

#include <weft/api/simulation.hpp>
#include "../base/owned_bytes.hpp"
#include "../sched/partition/safe_partition.hpp"
#include "../sched/partition/speculative_partition.hpp"
#include "engine.hpp"
#include "memory/memory_errors.hpp"
#include "model/model_program.hpp"
#include "outside.hpp"
#include "world.hpp"

namespace weft {
namespace detail {

template <class Model>
inline constexpr bool global_owns_heap = false;
template <HasObserve Model>
inline constexpr bool global_owns_heap<Model> = !std::is_trivially_copyable_v<typename Model::Global>;

/// Whether a model's values may hold memory that the engine cannot see.
template <class Model>
inline constexpr bool owns_heap =
    global_owns_heap<Model> || !std::conjunction_v<std::is_trivially_copyable<typename Model::State>,
                                                   std::is_trivially_copyable<typename Model::Event>,
                                                   std::is_trivially_copyable<typename RecordOf<Model>::Type>>;

template <class Model>
struct SimulationParts {
  using Program = ModelProgram<Model>;
  using Process = typename Program::Process;

  SimulationParts(Model model, const Config& wanted)
      : SimulationParts(std::move(model), wanted, 1, [](Config given, const ModelShape& needs) {
          return resolve(std::move(given), needs);
        }) {
    engine = Engine::make(config, chooses_workers, shape, hooks());
  }

  /// Constructs everything but the engine, for one of `processes` processes.
  SimulationParts(Model model, const Config& wanted, unsigned processes, const auto& resolver)
      : shape{sizeof(Process),
              sizeof(typename Program::Message) + Program::Packer::box_size,
              owns_heap<Model>,
              may_speculate(model),
              !std::is_trivially_copyable_v<typename Model::Event>,
              !is_cheap_to_copy<typename Program::State>,
              HasObserve<Model>},
        chooses_workers(has_automatic_worker_count(wanted)),
        has_links_of_model(wanted.links.empty()),
        config(resolver(with_links(wanted, model), shape)),
        record_lanes(config.threads + processes - 1),
        shared{Program(std::move(model), config),
               LpArray<Process>(config.lps, bytes_for_gaps(config), processes > 1),
               decltype(shared.records)(record_lanes)} {}

  /// The parts of an unused simulation with the same model and settings.
  [[nodiscard]] std::unique_ptr<SimulationParts> make_blank_copy() const {
    std::unique_ptr<SimulationParts> copy(new SimulationParts(*this));
    copy->engine = Engine::make(copy->config, chooses_workers, shape, copy->hooks());
    return copy;
  }

  ModelHooks hooks() {
    ModelHooks hooks{[this](const WorkerContext& context) { return make_partition(context); }, records(),
                     shared.program.names()};
    if constexpr (HasObserve<Model>)
      hooks.observe = [this](Observer& observer) { ObserveCall<Model>{observer, shared}.run(); };
    return hooks;
  }

  // `speculate` is read from the object, so it also works if the model did not declare it `static`.
  static bool may_speculate([[maybe_unused]] const Model& model) {
    if constexpr (MayCopyState<Model> && HasSpeculate<Model>) return model.speculate;
    return MayCopyState<Model>;
  }

  static Config with_links(Config config, [[maybe_unused]] const Model& model) {
    if constexpr (HasLinks<Model>) {
      if (config.links.empty()) config.links = model.links(config.lps);
    }
    return config;
  }

  std::unique_ptr<Partition> make_partition(const WorkerContext& context) {
    if constexpr (MayCopyState<Model>) {
      if (uses_time_warp(config.sync) && shape.may_speculate)
        return std::make_unique<SpeculativePartition<Program>>(shared, context);
    }
    return std::make_unique<SafePartition<Program>>(shared, context);
  }

  OutputQueue* records() {
    if constexpr (HasRecord<Model>) return &shared.records;
    return nullptr;
  }

  RecordMerger<TracedEvent>& traced_events() {
    using Packer = typename Program::Packer;
    if (!shared.trace) {
      const auto copy = [](const Header& header) -> std::shared_ptr<const void> {
        return std::make_shared<typename Model::Event>(
            Packer::unpack(static_cast<const typename Packer::Message&>(header)));
      };
      shared.trace = Trace::make(record_lanes, copy, sizeof(typename Model::Event));
      engine->deliver_trace(shared.trace->queue());
    }
    return shared.trace->queue();
  }

  ModelShape shape;
  bool chooses_workers;
  bool has_links_of_model;  ///< `Config::links` was left empty.
  Config config;
  WorkerId record_lanes;
  SharedData<Program> shared;
  std::unique_ptr<Engine> engine;

 private:
  SimulationParts(const SimulationParts& other)
      : shape(other.shape),
        chooses_workers(other.chooses_workers),
        has_links_of_model(other.has_links_of_model),
        config(other.config),
        record_lanes(other.record_lanes),
        shared{Program(other.shared.program.model(), config),
               LpArray<Process>(config.lps, bytes_for_gaps(config)), decltype(shared.records)(record_lanes)} {}
};

struct Access {
  static Engine& engine_of(auto& simulation) { return *simulation.parts_->engine; }
  static auto& parts_of(auto& simulation) { return *simulation.parts_; }
  template <class Model>
  static Simulation<Model> simulation_of(std::unique_ptr<SimulationParts<Model>> parts) {
    return Simulation<Model>(std::move(parts));
  }
  static int main_of(const auto& application, auto... arguments) { return application.main_on(arguments...); }
};

}  // namespace detail

template <class Model>
Simulation<Model>::Simulation(Model model, const Config& config) {
  try {
    parts_ = std::make_unique<detail::SimulationParts<Model>>(std::move(model), config);
  } catch (const std::bad_alloc&) {
    std::rethrow_exception(detail::refused_memory_error());
  }
}

template <class Model>
Result Simulation<Model>::run_until(Time end) {
  return parts_->engine->run(end, detail::Engine::End::excluded);
}

template <class Model>
Result Simulation<Model>::run() {
  return run_until(std::numeric_limits<Time>::infinity());
}

template <class Model>
inline auto Simulation<Model>::state(LpId lp) const -> const State& {
  parts_->engine->prepare_to_read(lp);
  return parts_->shared.lps[lp].state;
}

template <class Model>
void Simulation<Model>::inject(LpId to, Time time, Event event) {
  const detail::Injection injection = parts_->engine->prepare_to_inject(to, time, detail::owned_bytes(event));
  detail::enqueue_from_outside<detail::ModelProgram<Model>>(injection, std::move(event));
}

template <class Model>
void Simulation<Model>::on_record(std::function<void(Time, LpId, const Record&)> callback) {
  static_assert(detail::HasRecord<Model>, "weft: to call on_record, the model needs a nested type Record");
  parts_->engine->require_rest("on_record");
  parts_->shared.records.set_sink(std::move(callback));
}

template <class Model>
void Simulation<Model>::on_event(std::function<void(Time, LpId, LpId, const Event&)> callback) {
  parts_->engine->require_rest("on_event");
  if (!callback) return parts_->traced_events().set_sink(nullptr);
  parts_->traced_events().set_sink(
      [callback = std::move(callback)](Time time, LpId lp, const detail::TracedEvent& traced) {
        callback(time, lp, traced.sender, *static_cast<const Event*>(traced.event.get()));
      });
}

template <class Model>
void Simulation<Model>::on_progress(std::function<void(const Progress&)> callback, double interval_seconds) {
  parts_->engine->on_progress(std::move(callback), interval_seconds);
}

template <class Model>
void Simulation<Model>::interrupt() noexcept {
  parts_->engine->interrupt();
}

template <class Model>
const Config& Simulation<Model>::config() const {
  return parts_->config;
}

}  // namespace weft
