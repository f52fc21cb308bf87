// A model, its LPs and the workers that run them.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <utility>

#include "weft/runtime/engine.hpp"
#include "weft/runtime/model_program.hpp"
#include "weft/sched/partition/safe_partition.hpp"
#include "weft/sched/partition/speculative_partition.hpp"

namespace weft {

namespace detail {
struct Access {
  static Engine& engine_of(auto& simulation) { return *simulation.parts_->engine; }
};
}  // namespace detail

/// Only a type that is no model gets this one. It says why, and adds no errors of its own.
template <class Model>
class Simulation : detail::ExplainModel<Model> {
 public:
  Simulation(Model model, const Config& config);
  Result run_until(Time end);
  Result run();
  [[nodiscard]] const typename detail::IntendedState<Model>::Type& state(LpId lp) const;
  void inject(LpId to, Time time, detail::Anything event);
  void on_record(detail::Anything callback);
  void on_progress(detail::Anything callback, double interval_seconds = 0);
  void interrupt() noexcept;
  [[nodiscard]] const Config& config() const;
};

/// Its functions are for one thread at a time, and, but for `interrupt`, for when no run is under way.
template <SimulationModel Model>
class Simulation<Model> {
 public:
  using State = typename Model::State;
  using Event = typename Model::Event;
  using Record = typename detail::RecordOf<Model>::Type;

  /// Throws `ConfigError` or `MemoryError`. The LPs' `init` is called when they are first needed.
  Simulation(Model model, const Config& config) : parts_(std::make_unique<Parts>(std::move(model), config)) {}

  /// Handles every event before `end`. Can be called again to go on. Throws `ModelError` or `MemoryError`, or
  /// what a callback threw.
  Result run_until(Time end) { return parts_->engine->run_until(end, parts_->world.records.has_sink()); }

  /// Runs until no event is left.
  Result run() { return run_until(std::numeric_limits<Time>::infinity()); }

  /// The committed state of `lp`. The reference is valid as long as the simulation is.
  [[nodiscard]] const State& state(LpId lp) const {
    parts_->engine->prepare_to_read(lp);
    return parts_->world.lps.data()[lp].state;
  }

  /// Adds an event from outside, at an absolute time that is not before the last run's `Result::time`.
  void inject(LpId to, Time time, Event event) {
    const detail::Engine::Injection injection = parts_->engine->prepare_to_inject(to, time);
    typename Program::Message message;
    static_cast<detail::Header&>(message) = injection.header;
    Program::Packer::pack(message, std::move(event));
    static_cast<detail::BasicPartition<Program>&>(injection.partition).enqueue(message);
  }

  /// `callback` gets each committed record once, in event order, on the thread that runs the simulation.
  void on_record(std::function<void(Time, LpId, const Record&)> callback) {
    static_assert(detail::HasRecord<Model>, "weft: to call on_record, the model needs a nested type Record");
    parts_->engine->require_rest("on_record");
    parts_->world.records.set_sink(std::move(callback));
  }

  /// `callback` is called about every `interval_seconds` of running, on the thread that runs the simulation.
  void on_progress(std::function<void(const Progress&)> callback, double interval_seconds = 0.25) {
    parts_->engine->on_progress(std::move(callback), interval_seconds);
  }

  /// Makes the present run, or else the next, return soon at a committed point. Safe from any thread and from a
  /// signal handler.
  void interrupt() noexcept { parts_->engine->interrupt(); }

  /// The settings in force: `threads` and `memory_limit` are never 0.
  [[nodiscard]] const Config& config() const { return parts_->config; }

 private:
  friend struct detail::Access;
  using Program = detail::ModelProgram<Model>;
  using Process = typename Program::Process;

  static constexpr detail::ModelShape shape{
      sizeof(Process), sizeof(typename Program::Message) + Program::Packer::box_size, detail::owns_heap<Model>};

  struct Parts {
    Parts(Model model, const Config& wanted)
        : config(detail::resolve(with_links(wanted, model), shape)),
          world{Program(std::move(model), config), detail::LpArray<Process>(config.lps),
                detail::RecordMerger<Record>(config.threads)},
          engine(detail::Engine::make(
              config, detail::leaves_team_to_weft(wanted), shape,
              {[this](const detail::Workplace& place) { return make_partition(place); }, record_deliverer()})) {
    }

    static Config with_links(Config config, [[maybe_unused]] const Model& model) {
      if constexpr (detail::HasLinks<Model>) {
        if (config.links.empty()) config.links = model.links(config.lps);
      }
      return config;
    }

    std::unique_ptr<detail::Partition> make_partition(const detail::Workplace& place) {
      if (config.sync == Sync::optimistic)
        return std::make_unique<detail::SpeculativePartition<Program>>(world, place);
      return std::make_unique<detail::SafePartition<Program>>(world, place);
    }

    std::function<std::size_t(const detail::Delivery&)> record_deliverer() {
      if constexpr (detail::HasRecord<Model>)
        return [this](const detail::Delivery& delivery) { return world.records.deliver(delivery); };
      return nullptr;
    }

    Config config;
    detail::World<Program> world;
    std::unique_ptr<detail::Engine> engine;
  };

  std::unique_ptr<Parts> parts_;
};

}  // namespace weft
