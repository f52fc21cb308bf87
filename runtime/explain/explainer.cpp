#include "explainer.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>
#include <utility>

#include "run_recorder.hpp"
#include "verdict.hpp"

namespace weft::detail {
namespace {

constexpr unsigned most_usual_threads = 64;
constexpr std::size_t most_listed_lps = 10;
constexpr double load_samples_of_a_run = 4096;

// Those of `candidates` with the highest `value` above 0. Of equal ones, the first comes first.
std::vector<LpId> highest_lps(const auto& candidates, const auto& value) {
  std::vector<LpId> best;
  for (const LpId lp : candidates) {
    if (value(lp) <= (best.size() < most_listed_lps ? 0 : value(best.back()))) continue;
    best.insert(std::ranges::upper_bound(best, value(lp), std::greater(), value), lp);
    if (best.size() > most_listed_lps) best.pop_back();
  }
  return best;
}

struct RunSummary {
  Explanation figures;
  MeasuredRun run;
};

class RunSummariser {
 public:
  RunSummariser(const Inspection& simulation, const RunRecorder& recorder, const Result& result)
      : simulation_(simulation), recorder_(recorder), path_(recorder.path()), shared_(recorder.shared_work()) {
    figures_.reason = result.reason;
    figures_.time = result.time;
    figures_.groups = recorder.traffic().groups();
    figures_.lookahead = recorder.traffic().lookahead();
    if (simulation.observes) figures_.serial_seconds = recorder.time_in_pauses() * 1e-9;
    if (simulation.copy_state != nullptr) figures_.copy_seconds = recorder.mean_copy() * 1e-9;
    const std::vector<CriticalPath::Mark> marks = path_.marks();
    if (marks.empty()) return;
    work_ = marks.back().work.total(shared_);
    figures_.events = static_cast<std::uint64_t>(marks.back().work.events);
    figures_.work_seconds = work_ * 1e-9;
    add_lps();
    add_critical_path();
    add_intervals(marks);
    add_load();
    add_traffic();
  }

  RunSummary take() { return {std::move(figures_), std::move(run_)}; }

 private:
  [[nodiscard]] double work_of(LpId lp) const { return path_.work_of(lp).total(shared_); }

  void add_lps() {
    const std::map<LpId, double> critical = path_.critical_shares(shared_);
    const auto events_of = [&](LpId lp) { return path_.work_of(lp).events; };
    const auto critical_share = [&](LpId lp) { return critical.contains(lp) ? critical.at(lp) : 0; };
    const auto described = [&](const std::vector<LpId>& lps) {
      std::vector<Explanation::Lp> list;
      list.reserve(lps.size());
      for (const LpId lp : lps) {
        list.push_back({lp, simulation_.names.name_of(lp), static_cast<std::uint64_t>(events_of(lp)),
                        work_of(lp) / work_, critical_share(lp)});
      }
      return list;
    };
    const auto all = std::views::iota(LpId{0}, simulation_.config.lps);
    figures_.hottest = described(highest_lps(all, events_of));
    figures_.costliest = described(highest_lps(all, [&](LpId lp) { return work_of(lp); }));
    figures_.critical = described(highest_lps(std::views::keys(critical), critical_share));
  }

  // Chains were compared by earlier estimates of the shared work. By the last one, a single LP may cost more.
  void add_critical_path() {
    const double critical = std::max(path_.costliest().total(shared_), work_of(figures_.costliest.front().lp));
    figures_.critical_path_events = path_.longest();
    figures_.critical_path_seconds = critical * 1e-9;
    figures_.parallelism = std::max(1.0, work_ / critical);
  }

  // An interval may add nothing to the costliest chain. Its own parallelism is then only known to be high.
  void add_intervals(const std::vector<CriticalPath::Mark>& marks) {
    CriticalPath::Mark last{};
    for (const CriticalPath::Mark& mark : marks) {
      const double events = mark.work.events - last.work.events;
      const double work = mark.work.total(shared_) - last.work.total(shared_);
      const double critical =
          std::clamp(mark.costliest.total(shared_) - last.costliest.total(shared_), 0.0, work);
      const double most = std::min<double>(events, simulation_.config.lps);
      const Time begin = path_.interval_length() * static_cast<double>(run_.intervals.size());
      figures_.over_time.push_back({begin, std::clamp(figures_.time, begin, begin + path_.interval_length()),
                                    static_cast<std::uint64_t>(events),
                                    critical > 0 ? std::min(most, work / critical) : most});
      run_.intervals.push_back({work, critical});
      last = mark;
    }
  }

  void add_load() {
    const double stride = work_ / load_samples_of_a_run;
    double until_next = stride / 2;
    for (LpId lp = 0; lp < simulation_.config.lps; ++lp) {
      run_.active_lps += work_of(lp) > 0 ? 1 : 0;
      for (until_next -= work_of(lp); until_next < 0; until_next += stride)
        run_.load.push_back({lp, static_cast<float>(stride)});
    }
    run_.pending = recorder_.mean_pending();
    run_.pauses = simulation_.observes ? recorder_.pauses() : 0;
    run_.saves_periodically = simulation_.shape.saves_periodically;
  }

  // The time asked for may lie far beyond the last event.
  void add_traffic() {
    const auto events = static_cast<double>(figures_.events);
    const Time length = figures_.over_time.back().end;
    run_.traffic = {.samples = recorder_.traffic().samples(),
                    .events = events,
                    .stride = recorder_.traffic().stride(),
                    .events_per_time = length > 0 && std::isfinite(events / length) ? events / length : 0,
                    .crossing_cost = {}};
  }

  const Inspection& simulation_;
  const RunRecorder& recorder_;
  const CriticalPath& path_;
  double shared_;
  double work_ = 0;
  Explanation figures_;
  MeasuredRun run_;
};

RunSummary measure_run(const Inspection& simulation, const std::function<Result()>& run,
                       const WorkClock& clock) {
  RunRecorder recorder(simulation, clock);
  const Result result = run();
  recorder.finish();
  return RunSummariser(simulation, recorder, result).take();
}

void add_verdict(Explanation& figures, const ScalingModel& model, const ScalingQuestion& question) {
  for (const unsigned threads : question.threads) {
    const ScalingForecast forecast = model.forecast(threads);
    figures.scaling.push_back({threads, forecast.ceiling, forecast.speedup, forecast.crossing,
                               forecast.bottleneck, advice_for(forecast, figures, model)});
  }
  if (figures.scaling.empty()) return;
  const auto found = std::ranges::find_if(figures.scaling, [&](const Explanation::Scaling& row) {
    return question.chosen_threads > 0 ? row.threads == question.chosen_threads
                                       : row.bottleneck != Bottleneck::none;
  });
  const Explanation::Scaling& row = found != figures.scaling.end() ? *found : figures.scaling.back();
  figures.bottleneck = row.bottleneck;
  figures.verdict = verdict_on(row, figures, model);
}

}  // namespace

Config config_for_explaining(Config config) {
  config.sync = Sync::sequential;
  config.threads = 1;
  config.check = config.profile = false;
  config.virtual_machine.reset();
  config.place = nullptr;
  return config;
}

ScalingQuestion question_of(const Config& config) {
  validate({.lps = 1, .threads = config.threads, .placement = config.placement});
  ScalingQuestion question{.placement = config.placement, .place = config.place};
  for (unsigned threads = 2; threads <= most_usual_threads; threads *= 2) question.threads.push_back(threads);
  if (config.threads <= 1) return question;
  question.chosen_threads = config.threads;
  const auto at = std::ranges::lower_bound(question.threads, config.threads);
  if (at == question.threads.end() || *at != config.threads) question.threads.insert(at, config.threads);
  return question;
}

Explanation explain_run(const Inspection& simulation, const ScalingQuestion& question,
                        const std::function<Result()>& run, const WorkClock& clock) {
  RunSummary summary = measure_run(simulation, run, clock);
  Explanation& figures = summary.figures;
  if (figures.events > 0) {
    add_verdict(figures, ScalingModel(figures, std::move(summary.run), simulation.config, question), question);
  } else {
    for (const unsigned threads : question.threads) figures.scaling.push_back({.threads = threads});
    figures.verdict = "The run handled no event, so there is nothing to explain.";
  }
  return std::move(figures);
}

}  // namespace weft::detail
