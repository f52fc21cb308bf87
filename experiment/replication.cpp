#include "replication.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace weft::detail {
namespace {

// Turns a model's nested results into one value for each name, such as "stations.disk.utilization".
class ResultFlattener {
 public:
  explicit ResultFlattener(std::shared_ptr<const ResultNames> expected) : expected_(std::move(expected)) {}

  List flatten(const Outcome& outcome) {
    values_.clear();
    values_.reserve(expected_ ? expected_->list().size() : 0);
    for (const Field& field : outcome.results) add_member(field.key, field.value);
    constexpr const char* events = "committed_events";
    if (std::ranges::count(outcome.results, events, &Field::key) == 0)
      add_member(events, outcome.result.committed_events);
    if (expected_ && values_.size() != expected_->list().size()) stop_expecting();
    if (!expected_) values_.resize(own_.list().size());
    has_row_ = true;
    return std::move(values_);
  }

  std::shared_ptr<const ResultNames> names() && {
    return expected_ ? std::move(expected_) : std::make_shared<const ResultNames>(std::move(own_));
  }

 private:
  void add_member(std::string_view key, const Value& value) {
    const std::size_t length = path_.size();
    path_.append(length == 0 ? "" : ".").append(key);
    if (const auto* fields = std::get_if<Fields>(&value)) {
      for (const Field& field : *fields) add_member(field.key, field.value);
    } else if (const auto* list = std::get_if<List>(&value)) {
      for (std::size_t index = 0; index < list->size(); ++index) add_item(index, (*list)[index]);
    } else if (const auto* truth = std::get_if<bool>(&value)) {
      add_single(std::uint64_t{*truth ? 1U : 0U});
    } else {
      const auto* const real = std::get_if<double>(&value);
      add_single(real != nullptr && !std::isfinite(*real) ? Value() : value);
    }
    path_.resize(length);
  }

  // An item that begins with a name is listed under it, so that it can be compared between settings whose lists
  // differ.
  void add_item(std::size_t index, const Value& item) {
    const auto* const fields = std::get_if<Fields>(&item);
    if (fields == nullptr || fields->empty() || fields->front().key != "name")
      return add_member(std::to_string(index), item);
    const std::size_t length = path_.size();
    path_.append(".").append(to_text(fields->front().value));
    for (std::size_t member = 1; member < fields->size(); ++member)
      add_member((*fields)[member].key, (*fields)[member].value);
    path_.resize(length);
  }

  void add_single(Value value) {
    if (expected_) {
      const std::vector<std::string>& names = expected_->list();
      if (values_.size() < names.size() && names[values_.size()] == path_)
        return values_.push_back(std::move(value));
      stop_expecting();
    }
    const std::size_t position = own_.add(path_);
    values_.resize(own_.list().size());
    values_[position] = std::move(value);
  }

  // Keeps only the expected names that this run has had, so that its names do not depend on other runs.
  void stop_expecting() {
    const std::size_t seen = has_row_ ? expected_->list().size() : values_.size();
    for (std::size_t index = 0; index < seen; ++index) own_.add(expected_->list()[index]);
    expected_.reset();
  }

  std::shared_ptr<const ResultNames> expected_;  // Null once the results have not matched them.
  ResultNames own_;
  bool has_row_ = false;
  std::string path_;
  List values_;
};

Settings settings_of_run(const ExperimentPlan& plan, const ReplicationTask& task) {
  Settings settings = plan.settings[task.run.setting].settings;
  Config& config = settings.config;
  config.seed = plan.seed(task.run.replication);
  config.memory_limit = task.memory_limit;
  config.max_threads = task.max_threads;
  config.threads = task.max_threads == 1 ? 1 : 0;
  if (task.max_threads == 1) config.sync = Sync::sequential;
  return settings;
}

// Runs to the end, and pauses for each sample.
Result run_with_samples(const ExperimentPlan& plan, const ReplicationTask& task, Resumable& simulation,
                        const std::function<void(const Outcome&)>& take_sample) {
  const std::optional<Time> end = plan.settings[task.run.setting].settings.end;
  for (std::size_t index = 0; index < most_series_samples; ++index) {
    const Time time = plan.sample_time(task.run.setting, index);
    Result result = simulation.advance_to(time);
    if (result.reason == StopReason::interrupted) return result;
    take_sample(simulation.outcome_at(result, time));
    if (result.reason == StopReason::stopped || time == end) return result;
    if (result.reason == StopReason::drained && !end) return simulation.advance();
  }
  throw std::runtime_error(
      fmt::format("the run had not ended after {} samples; give --end, or a longer time for --sample-every",
                  most_series_samples));
}

}  // namespace

std::optional<RunResults> run_replication(const ExperimentPlan& plan, const ReplicationTask& task) {
  const std::unique_ptr<AnySimulation> simulation =
      plan.settings[task.run.setting].factory(settings_of_run(plan, task));
  Resumable& resumable = *simulation->resumable();
  if (plan.checkpoint) plan.checkpoint->load_into(resumable, plan.seed(task.run.replication));
  simulation->on_progress([&](const Progress& progress) {
    if (!task.on_progress(progress)) simulation->interrupt();
  });

  RunResults results;
  ResultFlattener flattener(task.expected_names);
  const auto take_sample = [&](const Outcome& outcome) {
    const List values = flattener.flatten(outcome);
    std::ranges::transform(values, results.samples.emplace_back(values.size()).begin(), number_in);
  };
  Result result =
      plan.design.sample_every ? run_with_samples(plan, task, resumable, take_sample) : resumable.advance();
  if (result.reason == StopReason::interrupted) return std::nullopt;
  if (const Time warmup = simulation->settings().warmup;
      result.reason == StopReason::stopped && result.time < warmup) {
    throw std::runtime_error(
        fmt::format("the model stopped at time {}, before the warm-up ended at {}", result.time, warmup));
  }
  results.values = flattener.flatten(resumable.conclude(std::move(result)));
  results.names = std::move(flattener).names();
  return results;
}

}  // namespace weft::detail
