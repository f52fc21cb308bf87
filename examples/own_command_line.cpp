// A model of your own, with Weft's whole command line:
//   countdown run --from 3 --records -
//   countdown study --lps 10000 --from 100,1000 --threads 1,2
//   countdown predict --lps 10000 --threads 2,4,...,64
#include <cstdint>
#include <stdexcept>
#include <tuple>
#include <weft/cli/application.hpp>

struct Countdown {
  struct State {
    std::uint64_t ticks = 0;
  };
  struct Event {};
  using Record = std::uint64_t;

  std::uint64_t from = 10;
  bool explode = false;

  void init(State& /*state*/, weft::Context<Countdown>& ctx) const { ctx.send(ctx.self(), 1.0, Event{}); }

  void handle(State& state, const Event& /*event*/, weft::Context<Countdown>& ctx) const {
    ctx.emit(from - state.ticks);
    if (++state.ticks < from) {
      ctx.send(ctx.self(), 1.0, Event{});
    } else if (explode) {
      throw std::runtime_error("boom");
    }
  }
};

int main(int argc, char** argv) {
  return weft::Application("countdown", "Every LP counts down", Countdown{}, {.lps = 1})
      .option("from", &Countdown::from, "Where to start", 1, 1000)
      .option("explode", &Countdown::explode, "Throw at zero")
      .result("ticks", [](const auto& simulation) { return simulation.state(0).ticks; })
      .records({"left"}, [](weft::LpId /*lp*/, std::uint64_t left) { return std::tuple(left); })
      .main(argc, argv);
}
