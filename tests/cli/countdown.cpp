// A model of a user's own, given Weft's command line. Unlike PHOLD, it runs out of events and it can fail.
#include <stdexcept>

#include "weft/bench/describe.hpp"
#include "weft/cli/command_line.hpp"

namespace {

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

}  // namespace

int main(int argc, char** argv) {
  using namespace weft::detail;
  const ModelDescription model = describe_model<Countdown>(
      "countdown", "Counts down", {}, {.lps = 1},
      {option("from", &Countdown::from, whole_number(1, 1000), "Where to start"),
       option("explode", &Countdown::explode, flag(), "Throw at zero")},
      [](const weft::Simulation<Countdown>& simulation) {
        return Fields{{"ticks", simulation.state(0).ticks}};
      },
      {{"left"}, [](CsvWriter& csv, weft::LpId /*lp*/, std::uint64_t left) { csv.whole(left); }});
  return run_command_line({.name = "countdown", .version = "1.0", .help = "A test", .models = {model}}, argc,
                          argv);
}
