#include "weft/runtime/team.hpp"

#include <algorithm>
#include <string>

#include "weft/runtime/errors.hpp"
#include "weft/sched/platform/thread_platform.hpp"
#include "weft/sched/platform/virtual_platform.hpp"
#include "weft/sched/sync/null_message.hpp"
#include "weft/sched/sync/sequential.hpp"
#include "weft/sched/sync/throttles.hpp"
#include "weft/sched/sync/time_warp.hpp"
#include "weft/sched/sync/window.hpp"

namespace weft::detail {
namespace {

Owners place_lps(const Config& config) {
  const WorkerId workers = config.threads;
  if (config.place) {
    return {config.lps, workers, [&](LpId lp) {
              const unsigned worker = config.place(lp, workers);
              if (worker < workers) return worker;
              throw ConfigError("place put LP " + std::to_string(lp) + " on worker " + std::to_string(worker) +
                                ", and the workers are numbered 0 to " + std::to_string(workers - 1));
            }};
  }
  if (config.placement == Placement::block || workers == 1) return {config.lps, workers};
  return {config.lps, workers, [&](LpId lp) { return lp % workers; }};
}

std::unique_ptr<Platform> make_platform(const Config& config) {
  if (config.virtual_machine) {
    const bool keeps_order = config.sync != Sync::optimistic || config.gvt != Gvt::lb_ebt;
    return make_virtual_platform({*config.virtual_machine, config.threads, keeps_order});
  }
  if (config.sync == Sync::sequential) return make_inline_platform();
  return make_thread_platform(plan_cpus(config.threads, config.pin), config.inbox);
}

GvtSettings gvt_settings(const Config& config, const Stamp& start) {
  constexpr double longest_period = 1e18;
  return {.algorithm = config.gvt,
          .workers = config.threads,
          .start = start,
          .period = static_cast<Nanoseconds>(std::min(config.gvt_period_ms * 1e6, longest_period)),
          .bulk = config.bulk,
          .fanout = config.fanout,
          .barrier = config.barrier};
}

}  // namespace

Team::Team(const Config& config, MemoryMeter& memory)
    : config_(config), memory_(memory), owners_(place_lps(config)), platform_(make_platform(config)) {
  memory.add(static_cast<std::ptrdiff_t>(owners_.memory()));
  if (config.sync == Sync::null_message || config.sync == Sync::window) {
    channels_.emplace(owners_, config.lookahead, config.links);
  }
  for (WorkerId worker = 0; config.sync == Sync::optimistic && worker < config.threads; ++worker) {
    throttles_.push_back(config.make_throttle ? config.make_throttle()
                                              : make_throttle(config.throttle, config.throttle_window));
    if (!throttles_.back()) throw ConfigError("make_throttle returned null");
  }
}

void Team::initialise(const PartitionFactory& make_partition,
                      const std::function<void(Worker&)>& now_and_then) {
  workers_.resize(config_.threads);
  platform_->for_each_worker([&](WorkerId id) {
    workers_[id] = std::make_unique<Worker>(Worker::Settings{id, owners_, platform_->port(id), memory_,
                                                             platform_->longest_batch(), config_.profile},
                                            make_partition);
    Worker& worker = *workers_[id];
    const auto exchange = [&] {
      worker.flush();
      worker.receive();
      worker.meter_memory(0);
      now_and_then(worker);
    };
    worker.partition().initialise(exchange);
    exchange();
  });
}

std::unique_ptr<Synchronisation> Team::make_synchronisation(const Stamp& start) const {
  if (config_.sync == Sync::sequential) return make_sequential();
  if (config_.sync == Sync::window) return make_windows(*channels_, config_.barrier);
  if (config_.sync == Sync::null_message)
    return make_null_messages(*channels_, config_.null_messages, gvt_settings(config_, start));
  return make_time_warp(gvt_settings(config_, start), throttles_);
}

void Team::launch(const Stamp& start, const Stamp& limit, const std::atomic<bool>* interrupt,
                  const std::function<Nanoseconds()>& supervise) {
  Run run(config_.threads, start, limit, interrupt);
  const std::unique_ptr<Synchronisation> synchronisation = make_synchronisation(start);
  struct Dismissal {
    const std::vector<std::unique_ptr<Worker>>& workers;
    ~Dismissal() { std::ranges::for_each(workers, &Worker::end); }
  } const dismissal{workers_};
  for (const auto& worker : workers_) worker->begin(run, *synchronisation);
  platform_->run({workers_, run, synchronisation->helper(), helper_tally_, supervise});
}

Stamp Team::settle(const Stamp& limit) {
  exchange_parcels();
  Stamp gvt = limit;
  for (const auto& worker : workers_) gvt = earlier(gvt, worker->local_minimum());
  last_depth_ = 0;
  for (const auto& worker : workers_) {
    if (Speculation* const speculation = worker->partition().speculation()) {
      last_depth_ = std::max(last_depth_, speculation->uncommitted());
      speculation->roll_back_to(gvt);
    }
  }
  exchange_parcels();
  for (const auto& worker : workers_) {
    worker->partition().commit(gvt);
    worker->meter_memory(0);
  }
  return gvt;
}

void Team::exchange_parcels() {
  for (const auto& worker : workers_) worker->flush();
  for (const auto& worker : workers_) worker->receive();
}

const Halt* Team::halt_at(const Stamp& gvt) const {
  const auto outranks = [](const Halt& a, const Halt& b) {
    return !a.error != !b.error ? !b.error : before(a.event, b.event);
  };
  const Halt* first = nullptr;
  for (const auto& worker : workers_) {
    for (const Halt& halt : worker->ledger().halts.all()) {
      if (!before(gvt, halt.bound) && (first == nullptr || outranks(halt, *first))) first = &halt;
    }
  }
  return first;
}

Stamp Team::frontier() const {
  Stamp latest;
  for (const auto& worker : workers_) latest = later(latest, worker->ledger().frontier);
  return latest;
}

bool Team::has_events() const {
  return std::ranges::any_of(workers_, [](const auto& worker) {
    return worker->partition().has_events() || !worker->ledger().halts.all().empty();
  });
}

}  // namespace weft::detail
