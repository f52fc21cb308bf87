#include "local_engine.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>

#include <weft/api/errors.hpp>
#include "../base/text.hpp"
#include "model/rules.hpp"

namespace weft::detail {

std::unique_ptr<Engine> Engine::make(const Config& config, bool chooses_workers, const ModelShape& shape,
                                     ModelHooks hooks) {
  return std::make_unique<LocalEngine>(config, shape, std::move(hooks),
                                       plan_start(config, chooses_workers, shape), Share{config.lps});
}

void ResumePoint::sort_stops() {
  std::ranges::sort(stops, before<Stamp, Stamp>);
  stops.erase(std::unique(stops.begin(), stops.end()), stops.end());
}

LocalEngine::LocalEngine(const Config& config, const ModelShape& shape, ModelHooks hooks, StartingPoint start,
                         const Share& share)
    : grid_(config.resolution),
      owns_heap_(shape.owns_heap),
      event_owns_heap_(shape.event_owns_heap),
      pool_(config, shape, std::move(hooks.make_partition), start, share.make_platform),
      memory_(pool_, share.lps * shape.lp_bytes, shape.owns_heap, hooks.records),
      callbacks_(pool_, share.delivers_records ? hooks.records : nullptr),
      observer_(pool_, memory_, std::move(hooks.observe), share.observer_peers),
      loop_(pool_, memory_, callbacks_, observer_, hooks.names, std::move(start.policy)) {}

Result LocalEngine::run(Time end, End kind) {
  const char* const call = kind == End::included ? "run_through" : "run_until";
  require_rest(call);
  if (std::isnan(end)) throw ConfigError(std::string(call) + ": the end time is NaN");
  const StopReason reason = loop_.run(on_grid(call, end) + 0.0, kind == End::included);

  Result result = loop_.result();
  result.reason = reason;
  if (result.wall_seconds > 0)
    result.event_rate = static_cast<double>(result.committed_events) / result.wall_seconds;
  if (restored_events_ == 0) return result;
  for (Counters* counters : std::array<Counters*, 2>{&result, &result.workers.front()}) {
    counters->committed_events += restored_events_;
    counters->processed_events += restored_events_;
  }
  return result;
}

Time LocalEngine::now() const {
  require_rest("now");
  return loop_.now();
}

Time LocalEngine::next_time() {
  require_rest("next_time");
  loop_.quiesce(Goal::Kind::read);
  loop_.rethrow_failure();
  Time next = observer_.next_call();
  loop_.guarded([&] {
    for (const auto& worker : pool_.workers())
      next = std::min(next, worker->partition().events().next_live_time());
  });
  return next;
}

void LocalEngine::on_progress(std::function<void(const Progress&)> callback, double interval_seconds) {
  require_rest("on_progress");
  callbacks_.on_progress(std::move(callback), interval_seconds);
}

void LocalEngine::require_rest(const char* call) const {
  if (loop_.is_running())
    throw std::logic_error(std::string(call) + " cannot be called while the simulation runs");
}

void LocalEngine::prepare_to_read(LpId lp) {
  require_rest("state");
  require_lp("state", lp);
  loop_.quiesce(Goal::Kind::read);
}

Time LocalEngine::check_injection(LpId to, Time time, std::size_t owned_bytes) {
  require_rest("inject");
  time = on_grid("inject", time);
  if (!(time >= loop_.now() && time < never)) {
    throw ConfigError("inject: the time must be finite and not before " + number_text(loop_.now()) +
                      ", which the simulation has reached; it is " + number_text(time));
  }
  require_lp("inject", to);
  loop_.adopt_floating_point_mode();
  loop_.quiesce(Goal::Kind::read);
  loop_.rethrow_failure();
  if (time < loop_.foremost_time()) {
    throw ConfigError(
        "inject: the time must not be before " + number_text(loop_.foremost_time()) +
        ", which some LPs had reached when the run was interrupted (Result::foremost_time); it is " +
        number_text(time));
  }
  if (pool_.holds(to)) memory_.check_injection(pool_.owner_of(to), loop_.now(), event_owns_heap_, owned_bytes);
  return time;
}

// No replay snapshot outlives a pause, since the next run begins without one.
void LocalEngine::modify(LpId lp, const LpVisit& change) {
  require_rest("modify");
  require_lp("modify", lp);
  loop_.pause();
  if (!pool_.holds(lp)) return;
  memory_.check_injection(pool_.owner_of(lp), loop_.now(), owns_heap_);  // States grow as injections do.
  change(lp);
}

void LocalEngine::modify_all(const char* caller, const LpVisit& change) {
  require_rest(caller);
  loop_.pause();
  for (LpId lp = 0; change && lp < pool_.config().lps; ++lp) {
    if (pool_.holds(lp)) change(lp);
  }
}

void LocalEngine::reseed(std::uint64_t seed, const LpVisit& restart) {
  modify_all("reseed", restart);
  observer_.reseed(seed);
}

void LocalEngine::copy_to(Engine& copy, const Copier& copier) {
  require_rest("clone");
  loop_.pause();
  // Purging is the only step that changes this simulation, so a failure of the copy leaves it as it is.
  loop_.guarded([&] {
    for (const auto& worker : pool_.workers()) worker->partition().events().purge_all();
  });
  copy.restore(resume_point(), [&](WorkerPool& other, const MemoryCheck& check_memory) {
    constexpr unsigned between_checks = 16;  // Each copy may fill containers.
    other.for_each_worker([&](Worker& worker) {
      unsigned copied = 0;
      other.owners().for_each_lp(worker.id(), [&](LpId lp) {
        copier.copy_lp(lp);
        if (++copied % between_checks == 0) check_memory(worker);
      });
    });
    copier.copy_shared_values();
    unsigned copied = 0;
    for (const auto& worker : pool_.all_workers()) {
      other.workers().front()->stats().checksum += worker->stats().checksum;
      worker->partition().events().for_each_header([&](const Header& event) {
        Worker& owner = other.owner_of(event.target);
        copier.copy_event(event, owner.partition());
        if (++copied % (between_checks * between_checks) == 0) check_memory(owner);
      });
    }
  });
}

ResumePoint LocalEngine::prepare_to_save() {
  require_rest("save");
  loop_.adopt_floating_point_mode();
  loop_.quiesce(Goal::Kind::save);
  return resume_point();
}

ResumePoint LocalEngine::resume_point() {
  ResumePoint point{loop_.now(), restored_events_, observer_.injected(), {}, observer_.state()};
  for (const auto& worker : pool_.all_workers()) {
    point.committed += worker->stats().counters.committed_events;
    worker->stats().halts.for_each_bound([&](const Stamp& stop) { point.stops.push_back(stop); });
  }
  point.sort_stops();
  return point;
}

void LocalEngine::with_workers(const std::function<void(WorkerPool&)>& work) {
  loop_.guarded([&] { work(pool_); });
}

void LocalEngine::restore(const ResumePoint& point, const Filling& fill) {
  loop_.restore(point.now, [&] {
    fill(pool_, [&](Worker& worker) { memory_.check_loading(worker, point.now); });
    // These stops come from committed events, so no rollback can remove them. A stop at the current time takes
    // effect at once, even in a run that handles no event.
    for (const Stamp& stop : point.stops) {
      const Stamp bound = stop.time > point.now ? stop : start_of(point.now);
      pool_.workers().front()->stats().halts.add({bound, {}, 0, nullptr});
    }
  });
  restored_events_ = point.committed;
  observer_.injected() = point.injected;
  observer_.state() = point.observer;
}

Time LocalEngine::on_grid(const char* call, Time time) const {
  const Time rounded = grid_.round(time);
  if (rounded > grid_.latest() && time < never)
    throw ConfigError(std::string(call) + ": the time " + number_text(time) + " is " + too_large_for(grid_));
  return rounded;
}

void LocalEngine::require_lp(const char* call, LpId lp) const {
  if (lp < pool_.config().lps) return;
  throw ConfigError(std::string(call) + ": there is no LP " + std::to_string(lp) + "; they are numbered 0 to " +
                    std::to_string(pool_.config().lps - 1));
}

}  // namespace weft::detail
