// Models drawn from a seed: ties, priorities, zero delays, fan-out, timers, records, stops, throws and calls of
// `observe`, each in a random measure. The behaviour is written once, for Weft's context and for the reference
// simulator's.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include <weft/weft.hpp>

namespace weft::test {

struct ModelParameters {
  explicit ModelParameters(Random& random, std::uint32_t most_events)
      : lps(1 + random.below(1U << random.below(8))),
        lookahead(std::array{0.0, 0.0, 0.27, 1.0}[random.below(4)]),
        starters(1 + random.below(lps)),
        fuel(1 + random.below(most_events) / starters),
        ties(share(random)),
        zero_delays(share(random) / 2),
        priorities(share(random)),
        remote(random.uniform()),
        fan_out(share(random) / 4),
        timers(share(random)),
        records(share(random)),
        stops(random.bernoulli(0.3) ? 3.0 / (starters * fuel) : 0),
        throws(random.bernoulli(0.2) ? 2.0 / (starters * fuel) : 0),
        timeout(std::pow(10, random.uniform(-1, 4))),
        resolution(std::array{0.0, 0.0, 0.1, 1.0 / 3}[random.below(4)]),
        absolute_times(share(random)),
        other_streams(share(random)),
        observations(random.bernoulli(0.5) ? 1 : 1 + random.below(40U)),
        gathers(share(random)),
        updates(share(random) / 2),
        interventions(share(random) / 2) {}

  static double share(Random& random) { return random.bernoulli(0.3) ? 0 : random.uniform(); }

  LpId lps;
  Time lookahead;
  LpId starters;
  std::uint32_t fuel;  ///< Each event passes on what it has, less 1, so a run ends by itself.
  // Probabilities for each event or send.
  double ties, zero_delays, priorities, remote, fan_out, timers, records, stops, throws;
  Time timeout;
  Time resolution;  ///< 0, or 1 over a whole number.
  double absolute_times, other_streams;
  std::uint32_t observations;  ///< With 1, the only call of `observe` does nothing.
  // Probabilities for each of those calls.
  double gathers, updates, interventions;
};

/// A `Heavy` model has containers in its state, events and records; the other has only plain values.
template <bool Heavy, class TimerType = Timer>
struct RandomModel {
  struct Nothing {};
  template <class T>
  using IfHeavy = std::conditional_t<Heavy, T, Nothing>;

  struct State {
    std::uint64_t digest = 0;
    std::array<TimerType, 2> timers{};
    IfHeavy<std::map<std::uint64_t, std::uint64_t>> notes;
  };
  struct Event {
    std::uint32_t fuel = 0;
    std::uint16_t value = 0;
    IfHeavy<std::vector<std::uint64_t>> cargo{};
  };
  using Record = std::conditional_t<Heavy, std::string, std::uint64_t>;

  struct Global {
    std::uint64_t value = 1;
    std::uint32_t calls = 0;
    IfHeavy<std::array<char, 3000>> ballast{};  ///< So that the engine keeps only a few earlier values.
  };
  static constexpr unsigned random_streams = Heavy ? 3 : 1;

  ModelParameters parameters;
  bool speculate = true;
  std::uint64_t salt = 0;  ///< A parameter for the host to change.

  static std::string lp_name(LpId lp) { return lp % 2 == 0 ? "even " + std::to_string(lp / 2) : ""; }

  static std::uint64_t fingerprint(const State& state) {
    std::uint64_t digest = state.digest;
    if constexpr (Heavy) {
      for (const auto& [key, value] : state.notes) digest = digest * 33 + (key ^ value);
    }
    return digest;
  }

  void init(State& state, auto& ctx) const {
    state.digest = ctx.global().value + salt;
    if (ctx.self() < parameters.starters) act(state, parameters.fuel, ctx);
  }

  void handle(State& state, const Event& event, auto& ctx) const {
    state.digest = (state.digest + event.value + ctx.sender() + salt) * 0x9E3779B97F4A7C15 + ctx.global().value;
    if constexpr (Heavy) {
      for (const std::uint64_t item : event.cargo) state.notes[item % 8] += item;
      state.notes.erase(state.digest >> 61);
    }
    act(state, event.fuel, ctx);
  }

  void observe(Global& global, auto& world) const {
    ++global.calls;
    if (parameters.observations == 1) return;
    Random& random = world.random();
    if (random.bernoulli(0.5)) global.value += random();
    if (random.bernoulli(parameters.gathers)) take_census(global, world);
    if (random.bernoulli(parameters.updates)) {
      const bool may_throw = parameters.throws > 0 && random.bernoulli(0.1);
      world.update([&global, may_throw](LpId lp, State& state) {
        state.digest += lp * global.value;
        if (may_throw && state.digest % 4 == 0) throw std::runtime_error("unlucky LP " + std::to_string(lp));
      });
    }
    while (random.bernoulli(parameters.interventions)) {
      const LpId to = random.below(world.lp_count());
      const Time wait = delay(random, 0);
      world.send(to, wait, Event{random.below(10U), 9});
    }
    while (random.bernoulli(parameters.records * 0.7)) emit(global.value, world);
    if (parameters.stops > 0 && random.bernoulli(0.1)) world.stop();
    if (parameters.throws > 0 && random.bernoulli(0.02)) throw std::runtime_error("unlucky observer");
    const Time period = 0.2 + random.uniform() * std::min(parameters.fuel, 100U) / parameters.observations;
    if (global.calls < parameters.observations)
      world.again_in(random.bernoulli(parameters.ties) ? std::ceil(period) : period);
  }

 private:
  static void take_census(Global& global, auto& world) {
    const auto add = [&](std::uint64_t part) { global.value = global.value * 31 + part; };
    for (const std::uint64_t digest : world.gather(fingerprint)) add(digest);
    for (const bool is_odd : world.gather([](const State& state) { return state.digest % 2 == 1; }))
      add(is_odd);
    if constexpr (Heavy) {
      for (const auto& notes : world.gather(&State::notes)) add(notes.empty() ? 0 : notes.begin()->second);
    }
  }

  void act(State& state, std::uint32_t fuel, auto& ctx) const {
    Random& random = ctx.random();
    for (auto draws = state.digest >> 62; draws > 0; --draws) state.digest ^= random();
    if (random.bernoulli(parameters.other_streams)) state.digest ^= ctx.random(random.below(random_streams))();
    while (random.bernoulli(parameters.records * 0.7)) emit(fingerprint(state), ctx);
    if (random.uniform() < parameters.stops) ctx.stop();
    if (random.bernoulli(parameters.timers)) {
      TimerType& timer = state.timers[random.below(2)];
      if (random.bernoulli(0.9)) ctx.cancel(timer);
      if (fuel > 0 && random.bernoulli(0.8))
        timer = ctx.start_timer(delay(random, 0) * parameters.timeout, event(state, 0));
    }
    while (fuel > 0) {
      const std::uint32_t share = random.bernoulli(parameters.fan_out) ? 1 + random.below(fuel) : fuel;
      const LpId to = random.bernoulli(parameters.remote) ? random.below(ctx.lp_count()) : ctx.self();
      const int priority =
          random.bernoulli(parameters.priorities) ? static_cast<int>(random.integer(-128, 127)) : 0;
      const Time wait = delay(random, to == ctx.self() ? 0 : parameters.lookahead);
      if (random.bernoulli(parameters.absolute_times)) {
        ctx.send_at(to, ctx.now() + wait, event(state, share - 1), priority);
      } else {
        ctx.send(to, wait, event(state, share - 1), priority);
      }
      fuel -= share;
    }
    if (random.uniform() < parameters.throws)
      throw std::runtime_error("unlucky " + std::to_string(state.digest));
  }

  Time delay(Random& random, Time least) const {
    if (random.bernoulli(parameters.zero_delays)) return least;
    return least + (random.bernoulli(parameters.ties) ? 1 + random.below(2) : random.exponential(1));
  }

  static Event event(const State& state, std::uint32_t fuel) {
    Event event{fuel, static_cast<std::uint16_t>(state.digest >> 40)};
    if constexpr (Heavy) event.cargo.assign(state.digest >> 61, state.digest);
    return event;
  }

  static void emit(std::uint64_t value, auto& ctx) {
    if constexpr (Heavy) {
      ctx.emit(std::to_string(value));
    } else {
      ctx.emit(value);
    }
  }
};

}  // namespace weft::test
