// Turns a model, as `Simulation` takes it, into an `AnySimulation` or a whole `ModelDescription`.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <weft/weft.hpp>
#include "../ranks/model_wire.hpp"
#include "../runtime/explain/inspection.hpp"
#include "../sched/grid.hpp"
#include "event_text.hpp"
#include "model.hpp"

namespace weft::detail {

/// Reads a model's own results from its final states.
template <class Model>
using ResultReader = std::function<Fields(const Simulation<Model>&)>;

/// The same, for results that also depend on how long the run lasted.
template <class Model>
using EndingReader = std::function<Fields(const Simulation<Model>&, Time end)>;

/// How a model's records become rows of a table. The first column is always `time`, and the columns given here
/// follow it.
template <class Model>
struct RecordFormat {
  std::vector<std::string> columns{};
  /// Writes one cell for each column.
  std::function<void(RowWriter&, LpId, const typename RecordOf<Model>::Type&)> write_cells{};
};

template <class Model>
class ModelSimulation final : public AnySimulation, private Resumable {
 public:
  ModelSimulation(Model model, Settings settings, ResultReader<Model> read_results,
                  RecordFormat<Model> format = {})
      : ModelSimulation(
            std::move(model), std::move(settings),
            [read = std::move(read_results)](const Simulation<Model>& simulation, Time /*end*/) {
              return read ? read(simulation) : Fields{};
            },
            std::move(format)) {}

  ModelSimulation(Model model, Settings settings, EndingReader<Model> read_results, RecordFormat<Model> format)
      : simulation_(build(std::move(model), settings)),
        settings_(std::move(settings)),
        read_results_(std::move(read_results)),
        format_(std::move(format)) {
    if (!settings_.records.empty() && !(HasRecord<Model> && format_.write_cells))
      throw ConfigError("--records: this model has no records to write");
    check_warmup(settings_);
    settings_.config = simulation_.config();
    if (!Access::parts_of(simulation_).shape.may_speculate) note_lack_of_speculation(settings_);
    if (settings_.config.place) return;
    if (settings_.partitioner == GraphPartitioner::metis)
      throw ConfigError("--placement metis needs a model with --graph");
    settings_.partitioner = GraphPartitioner::none;
  }

  [[nodiscard]] const Settings& settings() const override { return settings_; }

  void on_progress(std::function<void(const Progress&)> callback) override {
    constexpr double usual_interval = 0.25;
    on_progress_every(std::min(usual_interval, settings_.checkpoint_every.value_or(usual_interval)),
                      std::move(callback));
  }

  void write_records_to(RowWriter& rows) override {
    rows.text("time");
    for (const std::string& column : format_.columns) rows.text(column);
    rows.end_row();
    if constexpr (HasRecord<Model>) {
      simulation_.on_record([this, &rows](Time time, LpId lp, const typename Model::Record& record) {
        format_.write_cells(rows.real(time), lp, record);
        rows.end_row();
      });
    }
  }

  void write_trace_to(CsvWriter& csv) override {
    csv.text("time").text("lp").text("sender").text("event").end_row();
    simulation_.on_event([&csv](Time time, LpId lp, LpId sender, const typename Model::Event& event) {
      csv.real(time).whole(lp).whole(sender).text(event_text(event)).end_row();
    });
  }

  Outcome execute() override {
    Result result = advance();
    // This handles no event, but delivers the records that the interrupt left undelivered.
    if (result.reason == StopReason::interrupted && !(settings_.records.empty() && settings_.trace.empty()))
      simulation_.run_until(result.time);
    return conclude(std::move(result));
  }

  void interrupt() override { simulation_.interrupt(); }
  Resumable* resumable() override { return this; }
  [[nodiscard]] const Inspection* inspection() const override { return &inspection_; }

  /// The simulation within `any`, which must be of this class.
  static Simulation<Model>& typed(AnySimulation& any) { return static_cast<ModelSimulation&>(any).simulation_; }

  /// For `ModelDescription::clone`. `any` must be of this class.
  static std::unique_ptr<AnySimulation> clone(const AnySimulation& any) {
    const auto& original = static_cast<const ModelSimulation&>(any);
    return std::unique_ptr<AnySimulation>(new ModelSimulation(original, original.simulation_.clone()));
  }

 private:
  ModelSimulation(const ModelSimulation& original, Simulation<Model> copy)
      : simulation_(std::move(copy)),
        settings_(original.settings_),
        read_results_(original.read_results_),
        format_(original.format_),
        awaits_warmup_(original.awaits_warmup_),
        reset_at_(original.reset_at_) {}

  static Simulation<Model> build(Model model, const Settings& settings) {
    using AllTypes = std::tuple<typename Model::State, TravellingTypes<Model>>;
    if (!settings.ranks) return {std::move(model), settings.config};
    if constexpr (Savable<AllTypes>) {
      return distribute(std::move(model), settings.config, settings.ranks);
    } else {
      throw ConfigError("this model runs on one rank only, since " +
                        obstacle_text(typename Obstacle<AllTypes>::Found()));
    }
  }

  std::unique_ptr<Codec> codec() override {
    if constexpr (Savable<SavedTypes<Model>>) {
      return std::make_unique<ModelCodec<Model>>(simulation_);
    } else {
      throw ConfigError("this model has no checkpoints, since " +
                        obstacle_text(typename Obstacle<SavedTypes<Model>>::Found()));
    }
  }

  Result advance() override { return advance_to(settings_.end.value_or(never)); }

  Result advance_to(Time end) override { return run_to(end, false); }
  Result advance_through(Time end) override { return run_to(end, true); }
  [[nodiscard]] Time now() const override { return simulation_.now(); }
  std::optional<Time> next_time() override { return simulation_.next_time(); }

  void on_progress_every(double seconds, std::function<void(const Progress&)> callback) override {
    simulation_.on_progress(std::move(callback), seconds);
  }

  Result run_to(Time end, bool includes_end) {
    if constexpr (HasResetStatistics<Model>) {
      const Time warmup = on_grid(settings_.warmup);
      if (!awaits_warmup_) awaits_warmup_ = simulation_.now() < warmup;
      if (*awaits_warmup_ && (end > settings_.warmup || (includes_end && on_grid(end) >= warmup))) {
        Result result = simulation_.run_until(warmup);
        // Also after an interrupt, so that a checkpoint at this time never lacks the reset.
        if (result.reason == StopReason::drained || result.time >= warmup) reset_statistics(warmup);
        if (result.reason == StopReason::stopped || result.reason == StopReason::interrupted) return result;
      }
    }
    return includes_end ? simulation_.run_through(end) : simulation_.run_until(end);
  }

  void reset_statistics(Time now)
    requires HasResetStatistics<Model>
  {
    modify_all(simulation_, "--warmup", [&](LpId /*lp*/, typename Model::State& state) {
      simulation_.model().reset_statistics(state, now);
    });
    awaits_warmup_ = false;
    reset_at_ = now;
  }

  [[nodiscard]] bool is_warmed_up() const override { return !awaits_warmup_.value_or(true); }

  void require_warmup() override {
    awaits_warmup_ = settings_.warmup > 0 && simulation_.now() <= on_grid(settings_.warmup);
  }

  Result rest() override { return simulation_.run_until(0); }

  void adopt_seed(std::uint64_t seed) override {
    auto& parts = Access::parts_of(simulation_);
    parts.shared.program.set_seed(settings_.config.seed = parts.config.seed = seed);
  }
  void reseed(std::uint64_t seed) override { simulation_.reseed(settings_.config.seed = seed); }
  void prepare_to_modify() override { Access::engine_of(simulation_).modify_all("modify", {}); }

  Outcome conclude(Result result) override { return outcome_at(std::move(result), settings_.end.value_or(0)); }

  Outcome outcome_at(Result result, Time end) override {
    // The state of a model that has run out of events stays constant until the end time.
    const Time idle_until = result.reason == StopReason::drained ? on_grid(end) : 0;
    Fields results;
    Access::engine_of(simulation_).read_states([&] {
      results = read_results_(simulation_, std::max({result.foremost_time, idle_until, reset_at_}));
    });
    auto lp_names = lp_names_in(result, inspection_.names);
    return {.result = std::move(result), .results = std::move(results), .lp_names = std::move(lp_names)};
  }

  [[nodiscard]] Time on_grid(Time time) const { return Grid(settings_.config.resolution).round(time); }

  Simulation<Model> simulation_;
  Inspection inspection_ = inspect(Access::parts_of(simulation_));
  Settings settings_;
  EndingReader<Model> read_results_;
  RecordFormat<Model> format_;
  // Not known before the first run, since a checkpoint may still be loaded.
  std::optional<bool> awaits_warmup_;
  Time reset_at_ = 0;
};

/// Completes a model and its configuration, after their options have been set.
template <class Model>
using Preparation = std::function<void(Model&, Config&)>;

/// The model of `settings` after the `preparations`. They are applied only once to these settings and their
/// later copies.
template <class Model>
const Model& prepared_model(Settings& settings, const std::vector<Preparation<Model>>& preparations) {
  if (preparations.empty()) return part_of<Model>(settings);
  if (!settings.prepared_model) {
    const auto model = std::make_shared<Model>(part_of<Model>(settings));
    for (const Preparation<Model>& prepare : preparations) prepare(*model, settings.config);
    settings.prepared_model = model;
  }
  return *static_cast<const Model*>(settings.prepared_model.get());
}

/// Describes a model whose options are its own members. `model` and `config` hold the defaults.
template <class Model, class Reader = ResultReader<Model>>
ModelDescription describe_model(std::string name, std::string help, Model model, Config config,
                                std::vector<Option> options = {}, Reader read_results = {},
                                RecordFormat<Model> format = {},
                                std::vector<Preparation<Model>> preparations = {}) {
  const SimulationFactory factory = [read_results = std::move(read_results), format = std::move(format),
                                     preparations = std::move(preparations)](Settings settings) {
    Model prepared = prepared_model(settings, preparations);
    return std::make_unique<ModelSimulation<Model>>(std::move(prepared), std::move(settings), read_results,
                                                    format);
  };
  ModelDescription description;
  description.name = std::move(name);
  description.help = std::move(help);
  description.options = std::move(options);
  if (HasResetStatistics<Model>) offer_warmup(description);
  description.defaults.config = std::move(config);
  description.defaults.model = std::move(model);
  description.load = [factory](const Settings& /*settings*/) { return SimulationFactory(factory); };
  return description;
}

}  // namespace weft::detail
