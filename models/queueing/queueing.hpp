// A network of first-come, first-served stations, with one LP for each.
//
// No later job can overtake one that waits, so its departure is known, and sent, when it arrives. The waiting
// jobs are thus pending events and not state: saving a station costs the same however long its queue is.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <queue>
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
    Time entered = 0;  ///< The network.
    Time arrived = 0;  ///< At its present station.
  };

  struct Event {
    enum class Kind { entry, arrival, departure } kind = Kind::entry;
    Job job{};
  };

  struct Record {
    enum class Kind { arrived, routed, left } kind = Kind::arrived;
    std::uint64_t job = 0;
  };

  /// Sums over the time since the warm-up.
  struct Totals {
    Time until = 0;
    Time job_time = 0;
    Time busy_time = 0;
    std::uint64_t served = 0;
    Time station_response = 0;
    std::uint64_t left = 0;
    Time network_response = 0;

    void advance(Time now, std::uint64_t jobs, std::uint64_t servers) {
      if (now <= until) return;
      job_time += (now - until) * static_cast<double>(jobs);
      busy_time += (now - until) * static_cast<double>(std::min(jobs, servers));
      until = now;
    }
  };

  struct State {
    std::priority_queue<Time, std::vector<Time>, std::greater<>> busy_until;  ///< Of each server in use.
    std::uint64_t jobs = 0;                                                   ///< Waiting or in service.
    std::uint64_t created = 0;
    Totals totals;
  };

  std::shared_ptr<const Network> network;
  Time warmup = 0;

  void init(State& state, Context<Queueing>& ctx) const {
    const Station& station = (*network)[ctx.self()];
    state.totals.until = warmup;
    for (std::uint32_t count = 0; count < station.jobs; ++count)
      ctx.send(ctx.self(), 0, {Event::Kind::arrival, create_job(state, ctx)});
    if (station.interarrival) await_entry(station, ctx);
  }

  void handle(State& state, const Event& event, Context<Queueing>& ctx) const {
    const Station& station = (*network)[ctx.self()];
    state.totals.advance(ctx.now(), state.jobs, station.servers);
    switch (event.kind) {
      case Event::Kind::entry:
        await_entry(station, ctx);
        return arrive(station, state, create_job(state, ctx), ctx);
      case Event::Kind::arrival:
        return arrive(station, state, event.job, ctx);
      case Event::Kind::departure:
        return depart(station, state, event.job, ctx);
    }
  }

 private:
  static void await_entry(const Station& station, Context<Queueing>& ctx) {
    ctx.send(ctx.self(), ctx.random().exponential(*station.interarrival), {Event::Kind::entry});
  }

  static Job create_job(State& state, const Context<Queueing>& ctx) {
    return {.number = state.created++ * ctx.lp_count() + ctx.self(), .entered = ctx.now()};
  }

  static void arrive(const Station& station, State& state, Job job, Context<Queueing>& ctx) {
    ++state.jobs;
    job.arrived = ctx.now();
    Time wait = 0;
    auto& busy_until = state.busy_until;
    if (busy_until.size() == station.servers || (!busy_until.empty() && busy_until.top() <= ctx.now())) {
      wait = std::max(busy_until.top() - ctx.now(), 0.0);
      busy_until.pop();
    }
    const Time stay = wait + draw_service(station, ctx.random());
    busy_until.push(ctx.now() + stay);
    ctx.send(ctx.self(), stay, {Event::Kind::departure, job});
    ctx.emit({Record::Kind::arrived, job.number});
  }

  void depart(const Station& station, State& state, const Job& job, Context<Queueing>& ctx) const {
    --state.jobs;
    const auto route = std::ranges::upper_bound(station.routes, ctx.random().uniform(), {}, &Route::cumulative);
    const bool leaves = route == station.routes.end();
    if (!leaves) ctx.send(route->to, station.transit, {Event::Kind::arrival, job});
    ctx.emit({leaves ? Record::Kind::left : Record::Kind::routed, job.number});

    if (ctx.now() < warmup) return;
    ++state.totals.served;
    state.totals.station_response += ctx.now() - job.arrived;
    if (!leaves) return;
    ++state.totals.left;
    state.totals.network_response += ctx.now() - job.entered;
  }
};

}  // namespace weft::detail
