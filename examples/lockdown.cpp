// An infection spreads among 20,000 people. A daily census counts the ill, and that count decides when a
// lockdown starts and ends.
#include <algorithm>
#include <cstdio>
#include <weft/weft.hpp>

struct Town {
  enum class Health { susceptible, ill, immune };
  struct State {
    Health health = Health::susceptible;
  };
  enum class Event { exposure, outing, recovery };
  struct Global {
    bool lockdown = false;
    long peak = 0;
  };
  using Record = long;  // The number of ill people, whenever the policy changes.

  long threshold = 500;

  void init(State& /*person*/, weft::Context<Town>& ctx) const {
    if (ctx.self() < 10) ctx.send(ctx.self(), 0, Event::exposure);
  }

  void handle(State& person, const Event& event, weft::Context<Town>& ctx) const {
    weft::Random& random = ctx.random();
    if (event == Event::recovery) {
      person.health = Health::immune;
    } else if (event == Event::exposure && person.health == Health::susceptible) {
      person.health = Health::ill;
      ctx.send(ctx.self(), random.uniform(4, 8), Event::recovery);
      ctx.send(ctx.self(), random.exponential(2.5), Event::outing);
    } else if (event == Event::outing && person.health == Health::ill) {
      const bool stays_home = ctx.global().lockdown && random.bernoulli(0.8);
      if (!stays_home) ctx.send(random.below(ctx.lp_count()), 0.5, Event::exposure);
      ctx.send(ctx.self(), random.exponential(2.5), Event::outing);
    }
  }

  void observe(Global& global, weft::World<Town>& world) const {
    const long ill = std::ranges::count(world.gather(&State::health), Health::ill);
    global.peak = std::max(global.peak, ill);
    const bool lockdown = ill > (global.lockdown ? threshold / 5 : threshold);
    if (lockdown != global.lockdown) world.emit(ill);
    global.lockdown = lockdown;
    world.again_in(1.0);
  }
};

int main() {
  weft::Simulation town(Town{}, {.lps = 20'000, .lookahead = 0.5});
  town.on_record([](weft::Time day, weft::LpId /*outside*/, long ill) {
    std::printf("day %.0f: %ld ill, and the policy changes\n", day, ill);
  });
  town.run_until(80);
  std::printf("at most %ld were ill at once\n", town.global().peak);
}
