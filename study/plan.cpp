#include "plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include <weft/api/errors.hpp>
#include "../affinity/cpu_order.hpp"
#include "../catalog/replicated.hpp"
#include "costs.hpp"
#include "cpus.hpp"
#include "factors.hpp"
#include "facts.hpp"
#include "weak_scaling.hpp"

namespace weft::detail {
namespace {

constexpr unsigned default_predicted_threads = 64;

bool has_option(const std::vector<Option>& options, std::string_view name) {
  return std::ranges::count(options, name, &Option::name) != 0;
}

template <class Predicate>
std::vector<Option> options_where(std::vector<Option> options, Predicate keeps) {
  std::erase_if(options, [&](const Option& option) { return !keeps(option); });
  return options;
}

// 1, 2, 4, ... and then `most`.
std::vector<std::string> doubling_counts(unsigned most) {
  std::vector<std::string> counts;
  for (unsigned count = 1; count < most; count *= 2) counts.push_back(std::to_string(count));
  counts.push_back(std::to_string(most));
  return counts;
}

// Under `Pin::automatic`, only a run on every core is pinned, so the points of one curve would be measured in
// different ways. A run that chooses its own workers keeps the default, which is part of what it measures.
Pin pin_in_study(const Settings& settings) {
  const Config& config = settings.config;
  const bool is_tuned = config.threads == 0 && !settings.has_explicit_algorithm;
  return config.pin != Pin::automatic || is_tuned || config.virtual_machine ? config.pin : Pin::compact;
}

class Planner {
 public:
  Planner(const ModelDescription& model, const SweepRequest& sweep)
      : model_(model),
        factors_(sweep_options(model, sweep.predicted), model.defaults, "--repeat runs it again"),
        inputs_(model),
        includes_(sweep.includes),
        per_thread_(read_per_thread(model, sweep.per_thread)) {
    if (sweep.repeat == 0) throw ConfigError("--repeat must be at least 1");
    if (sweep.seeds == 0) throw ConfigError("--seeds must be at least 1");
    plan_.study = {.command = sweep.command,
                   .model = model.name,
                   .machine = machine_facts(),
                   .build = build_facts(sweep.program_version),
                   .date = date_text(),
                   .predicted = sweep.predicted,
                   .repeat = (sweep.predicted ? 1 : sweep.repeat) * sweep.seeds,
                   .seeds = sweep.seeds};
    if (sweep.predicted) factors_.common().config.virtual_machine = blank_machine();
    classify_options();
    for (const Option& option : factors_.options())
      plan_.identity.defaults.push_back({"--" + option.name, option.print(factors_.common())});
    for (const Axis& axis : sweep.axes) plan_.identity.given.insert("--" + axis.option);
    if (sweep.seeds > 1) plan_.identity.given.insert("--seeds");
    for (const Field& used : defaults_used_in(sweep.is_fresh ? "" : sweep.folder, model.name))
      keep_default(used);
    for (const Axis& axis : sweep.axes) factors_.add(axis);
    if ((factors_.varied().empty() || !per_thread_.empty()) && !plan_.identity.given.contains("--threads")) {
      const unsigned most = sweep.predicted ? default_predicted_threads : cores_of(factors_.common());
      factors_.add({"threads", doubling_counts(most)});
    }
    for (const PerThread& growing : per_thread_) add_per_thread(growing);
    plan_.is_fresh = sweep.is_fresh;
    plan_.explains = sweep.explains;
    plan_.stopping_rule = sweep.stopping_rule;
    plan_.study.varied = factors_.varied_names();
  }

  Plan finish() && {
    refuse_too_many(factors_.count());
    for (const std::vector<std::string>& values : factors_.combinations()) {
      if (includes_ && !includes_(factors_.settings_for(values))) continue;
      const std::optional<std::size_t> unit_base = unit_base_for(values);
      add_point(values, base_for(values));
      plan_.study.points.back().unit_base = unit_base;
    }
    refuse_too_many(static_cast<double>(plan_.recipes.size()));
    for (std::size_t point = 0; point < plan_.recipes.size(); ++point) resolve_point(point);
    if (plan_.study.predicted)
      plan_.study.costs_origin = costs_origin(plan_.recipes.front().settings.config.virtual_machine->costs);
    plan_.identity.fields = identity();
    return std::move(plan_);
  }

 private:
  void classify_options() {
    workload_options_ = result_options_of(model_);
    base_options_ = options_where(factors_.options(), [&, costs = cost_options()](const Option& option) {
      return has_option(workload_options_, option.name) || has_option(costs, option.name);
    });
  }

  // A resumed study keeps the defaults that it began with, so that its runs can be compared.
  void keep_default(const Field& used) {
    const auto option = std::ranges::find_if(factors_.options(),
                                             [&](const Option& each) { return "--" + each.name == used.key; });
    if (option == factors_.options().end() || plan_.identity.given.contains(used.key) ||
        std::holds_alternative<std::monostate>(used.value) ||
        to_text(List{option->print(factors_.common())}) == to_text(List{used.value}))
      return;
    if (option->parse(to_text(used.value), factors_.common())) plan_.former_defaults.push_back(used);
  }

  void add_per_thread(const PerThread& growing) {
    factors_.add_dependent(growing.option, growing.value_for(1) + " per thread", [&](const Settings& settings) {
      if (settings.config.threads == 0) throw ConfigError("--per-thread needs numbers for --threads, not auto");
      return growing.value_for(settings.config.threads);
    });
    plan_.study.per_thread.push_back(growing.option);
  }

  // The options that grow are the last of the varied ones.
  std::optional<std::size_t> unit_base_for(std::vector<std::string> values) {
    if (per_thread_.empty()) return std::nullopt;
    values.resize(values.size() - per_thread_.size());
    for (const PerThread& growing : per_thread_) values.push_back(growing.value_for(1));
    return base_for(std::move(values));
  }

  void refuse_too_many(double settings) const {
    const double runs = settings * plan_.study.repeat;
    if (runs <= most_study_runs) return;
    throw ConfigError(fmt::format(
        "this sweep has at least {:.0f} runs ({:.0f} settings, {} runs of each) and the limit is {}: "
        "shorten the lists, or split the study",
        runs, settings, plan_.study.repeat, most_study_runs));
  }

  std::size_t base_for(std::vector<std::string> values) {
    const auto [base, is_new] =
        bases_.try_emplace(key_of(base_options_, factors_.settings_for(values)), plan_.recipes.size());
    if (!is_new) return base->second;
    for (std::size_t axis = 0; axis < plan_.study.varied.size(); ++axis) {
      const std::string& name = plan_.study.varied[axis];
      if (!has_option(base_options_, name)) values[axis].clear();
      if (name == "threads") values[axis] = std::string("1");
      if (name == "sync") values[axis] = "sequential";
    }
    add_point(values, base->second);
    return base->second;
  }

  void add_point(const std::vector<std::string>& values, std::size_t base) {
    const std::size_t index = plan_.recipes.size();
    Settings settings = factors_.settings_for(values);
    if (index == base) {
      settings.config.sync = Sync::sequential;
      settings.config.threads = 1;
    }
    settings.config.pin = pin_in_study(settings);
    const std::size_t workload =
        workloads_.try_emplace(key_of(workload_options_, settings), index).first->second;
    plan_.study.points.push_back(
        {.values = values, .settings = settings, .is_base = index == base, .base = base});
    plan_.recipes.push_back({{}, std::move(settings), workload});
  }

  void resolve_point(std::size_t index) {
    Recipe& recipe = plan_.recipes[index];
    StudyPoint& point = plan_.study.points[index];
    Settings settings = recipe.settings;
    if (!settings.records.empty()) throw ConfigError("--records: a sweep writes no records; use run for them");
    if (!settings.trace.empty()) throw ConfigError("--trace: a sweep writes no trace; use run for one");
    if (auto& machine = settings.config.virtual_machine) {
      if (settings.replications) throw ConfigError("--replications cannot be predicted; use study for them");
      machine->costs = fill_costs(machine->costs, {});
      if (machine->costs.event == 0) throw ConfigError("--event-cost must be above 0");
    }
    recipe.factory = inputs_.factory_for(settings);
    const auto refuse = [&](const std::exception& error) {
      throw ConfigError(plan_.study.varied.empty()
                            ? error.what()
                            : fmt::format("with {}: {}", setting_text(plan_.study, point), error.what()));
    };
    if (!settings.cpus.empty()) recipe.cpus = cpus_named(settings.cpus);
    try {
      const ScopedCpus scope(recipe.cpus);
      point.settings = make_simulation(recipe.factory, settings)->settings();
      // What `auto` comes to changes by the second, and each run works it out for itself.
      point.settings.config.memory_limit = settings.config.memory_limit;
    } catch (const ConfigError& error) {
      refuse(error);
    } catch (const MemoryError& error) {
      refuse(error);
    }
    if (plan_.study.predicted) return;
    point.is_oversubscribed = busy_threads(point.settings) > cores_of(settings);
    // The engine leaves a lone worker on the calling thread, which it never binds.
    if (busy_threads(point.settings) == 1 && point.settings.config.pin != Pin::none)
      recipe.cpus = {first_cpu_of(recipe.cpus)};
  }

  [[nodiscard]] unsigned cores_of(const Settings& settings) const {
    const unsigned usable = plan_.study.machine.usable_cores;
    return settings.cpus.empty() ? usable
                                 : std::min(usable, cores_within(topology().cpus, cpus_named(settings.cpus)));
  }

  [[nodiscard]] List exact_algorithms() const {
    const Config& config = plan_.recipes.back().settings.config;
    List names;
    if (config.exact_sync) names.emplace_back("sync");
    if (config.exact_inbox) names.emplace_back("inbox");
    return names;
  }

  [[nodiscard]] Fields identity() const {
    const StudyResults& study = plan_.study;
    Fields fields{{"model", study.model},
                  {"command", study.predicted ? "predict" : "study"},
                  {"--repeat", std::uint64_t{study.repeat / study.seeds}},
                  {"varied options", List(study.varied.begin(), study.varied.end())}};
    std::ranges::move(factors_.fields(), std::back_inserter(fields));
    if (!has_option(model_.options, "seeds")) fields.push_back({"--seeds", std::uint64_t{study.seeds}});
    fields.push_back({exact_key, exact_algorithms()});
    fields.push_back({"input files", inputs_.stamps()});
    fields.push_back({"machine", List{study.machine.cpu_model, std::uint64_t{study.machine.usable_cores}}});
    fields.push_back({build_key, build_stamp()});
    return fields;
  }

  const ModelDescription& model_;
  Factors factors_;
  InputCache inputs_;
  std::function<bool(const Settings&)> includes_;
  std::vector<PerThread> per_thread_;
  std::vector<Option> workload_options_;  // They decide which events are committed.
  std::vector<Option> base_options_;      // They decide how fast the sequential run is.
  std::map<std::string, std::size_t> workloads_;
  std::map<std::string, std::size_t> bases_;
  Plan plan_;
};

}  // namespace

std::vector<Option> sweep_options(const ModelDescription& model, bool predicted) {
  std::vector<Option> options = all_options(model);
  std::ranges::move(left_free_by(model, predicted ? cost_options() : std::vector{cpus_option()}),
                    std::back_inserter(options));
  return options;
}

Plan plan_sweep(const ModelDescription& model, const SweepRequest& sweep) {
  return Planner(model, sweep).finish();
}

std::string default_folder(const Plan& plan) {
  return fmt::format("{}-{}-{:08x}", plan.study.predicted ? "predict" : "study", plan.study.model,
                     static_cast<std::uint32_t>(std::hash<std::string>{}(to_text(plan.identity.fields))));
}

}  // namespace weft::detail
