// A network of first-come, first-served stations, with one LP for each.
//
// A later job cannot overtake a waiting one. So a job's departure time is known when it arrives, and the
// departure is scheduled then. Waiting jobs are thus pending events instead of state, and the cost of saving a
// station's state does not grow with its queue.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <ostream>
#include <queue>
#include <utility>
#include <variant>
#include <vector>

#include <weft/weft.hpp>
#include "network.hpp"

namespace weft::detail {

inline Time draw_service(const Station& station, Random& random) {
  const double relative_variance = station.cv * station.cv;
  switch (station.distribution) {
    case ServiceDistribution::exponential:
      return random.exponential(station.service);
    case ServiceDistribution::uniform:
      return random.uniform(0, 2 * station.service);
    case ServiceDistribution::gamma:
      return random.gamma(1 / relative_variance, station.service * relative_variance);
    case ServiceDistribution::lognormal: {
      const double log_variance = std::log1p(relative_variance);
      return station.service * random.log_normal(-log_variance / 2, std::sqrt(log_variance));
    }
    case ServiceDistribution::fixed:
      break;
  }
  return station.service;
}

struct Queueing {
  struct Job {
    std::uint64_t number = 0;
    Time entered = 0;  ///< When it entered the network.
    Time arrived = 0;  ///< When it arrived at its current station.
  };

  struct Entry {
    friend std::ostream& operator<<(std::ostream& out, Entry /*entry*/) { return out << "entry"; }
  };
  struct Arrival : Job {
    friend std::ostream& operator<<(std::ostream& out, const Arrival& job) {
      return out << "arrival of job " << job.number;
    }
  };
  struct Departure : Job {
    friend std::ostream& operator<<(std::ostream& out, const Departure& job) {
      return out << "departure of job " << job.number;
    }
  };
  using Event = std::variant<Entry, Arrival, Departure>;

  struct Record {
    enum class Kind { arrived, routed, left } kind = Kind::arrived;
    std::uint64_t job = 0;
  };

  struct ResponseTimes {
    Tally tally;
    Histogram histogram;

    void add(Time time) {
      tally.add(time);
      histogram.add(time);
    }
  };

  struct State {
    std::priority_queue<Time, std::vector<Time>, std::greater<>> busy_until;  ///< Of each server in use.
    std::uint64_t jobs = 0;                                                   ///< Waiting or in service.
    std::uint64_t created = 0;
    // Since the warm-up:
    bool is_warm = false;
    TimeAverage present;
    TimeAverage busy;
    ResponseTimes here;
    ResponseTimes in_network;  ///< For the jobs that left the network at this station.
  };

  std::shared_ptr<const Network> network;
  Time warmup = 0;

  void init(State& state, Context<Queueing>& ctx) const {
    const Station& station = (*network)[ctx.self()];
    for (std::uint32_t count = 0; count < station.jobs; ++count)
      ctx.send(ctx.self(), 0, Arrival{create_job(state, ctx)});
    if (station.interarrival) await_entry(station, ctx);
  }

  void handle(State& state, Entry /*entry*/, Context<Queueing>& ctx) const {
    await_entry((*network)[ctx.self()], ctx);
    handle(state, Arrival{create_job(state, ctx)}, ctx);
  }

  void handle(State& state, Arrival job, Context<Queueing>& ctx) const {
    const Station& station = (*network)[ctx.self()];
    ++state.jobs;
    note_levels(state, station, ctx.now());
    Time wait = 0;
    auto& busy_until = state.busy_until;
    while (busy_until.size() > station.servers) busy_until.pop();  // A checkpoint may have had more servers.
    if (busy_until.size() == station.servers || (!busy_until.empty() && busy_until.top() <= ctx.now())) {
      wait = std::max(busy_until.top() - ctx.now(), 0.0);
      busy_until.pop();
    }
    const Time stay = wait + draw_service(station, ctx.random());
    busy_until.push(ctx.now() + stay);
    ctx.send(ctx.self(), stay, Departure{{job.number, job.entered, ctx.now()}});
    ctx.emit_record({Record::Kind::arrived, job.number});
  }

  void handle(State& state, const Departure& job, Context<Queueing>& ctx) const {
    const Station& station = (*network)[ctx.self()];
    --state.jobs;
    note_levels(state, station, ctx.now());
    const auto route = std::ranges::upper_bound(station.routes, ctx.random().uniform(), {}, &Route::cumulative);
    const bool leaves = route == station.routes.end();
    if (!leaves) ctx.send(route->to, station.transit, Arrival{{job.number, job.entered}});
    ctx.emit_record({leaves ? Record::Kind::left : Record::Kind::routed, job.number});

    if (!state.is_warm) return;
    state.here.add(ctx.now() - job.arrived);
    if (leaves) state.in_network.add(ctx.now() - job.entered);
  }

  /// For a run from a checkpoint that was saved with an earlier `warmup`. Otherwise it changes nothing.
  void reset_statistics(State& state, Time /*now*/) const {
    state.is_warm = false;  // So `note_levels` resets the averages.
    state.here = {};
    state.in_network = {};
  }

  /// `state` is a `State`, or a copy of the four members that this uses.
  void note_levels(auto& state, const Station& station, Time now) const {
    if (now >= warmup && !std::exchange(state.is_warm, true)) {
      state.present.reset(warmup);
      state.busy.reset(warmup);
    }
    state.present.set(now, static_cast<double>(state.jobs));
    state.busy.set(now, static_cast<double>(std::min<std::uint64_t>(state.jobs, station.servers)));
  }

 private:
  static void await_entry(const Station& station, Context<Queueing>& ctx) {
    ctx.send(ctx.self(), ctx.random().exponential(*station.interarrival), Entry{});
  }

  static Job create_job(State& state, const Context<Queueing>& ctx) {
    return {.number = state.created++ * ctx.lp_count() + ctx.self(), .entered = ctx.now()};
  }
};

}  // namespace weft::detail
