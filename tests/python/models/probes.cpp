// Two models in one module, for what the template project does not show.
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <thread>
#include <tuple>
#include <weft/process.hpp>
#include <weft/python.hpp>

namespace {

// Every LP ticks at the times 1, 2, ... `ticks`. Its `State` is not bound, and its `Event` needs no binding.
struct Ticker {
  struct State {
    std::uint64_t count = 0;
    weft::TimeAverage level;
  };
  using Event = int;  // What the tick adds to the count.
  using Record = std::uint64_t;

  double ticks = 10;
  double fail_at = 0;
  double stop_at = 0;
  bool has_bad_result = false;
  bool signals_in_init = false;
  std::uint64_t first_seed = 0;

  void init(State& /*state*/, weft::Context<Ticker>& ctx) const {
    if (signals_in_init && ctx.self() == 0) kill(getpid(), SIGINT);
    if (signals_in_init) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    ctx.send(ctx.self(), 1, 1);
  }

  void handle(State& state, int step, weft::Context<Ticker>& ctx) const {
    if (ctx.now() == fail_at && ctx.self() + 1 == ctx.lp_count()) throw std::runtime_error("boom");
    if (ctx.now() == stop_at && ctx.self() == 0) ctx.stop();
    ctx.emit(state.count += step);
    state.level.set(ctx.now(), static_cast<double>(state.count));
    if (ctx.sender() == ctx.self() && ctx.now() < ticks) ctx.send(ctx.self(), 1, 1);
  }

  void reset_statistics(State& state, weft::Time /*now*/) const { state.count = 0; }
};

// A cell that fails after the earlier cells of its row have been written.
struct Label {
  std::uint64_t count;
  explicit operator std::string() const {
    if (count == 1000) throw std::runtime_error("no label");
    return count % 2 == 0 ? "even" : "odd";
  }
};

weft::Application<Ticker> ticker_application() {
  weft::Application application("ticker", "Counts ticks", Ticker{}, {.lps = 1});
  application.option("ticks", &Ticker::ticks, "The time of the last tick")
      .option("fail_at", &Ticker::fail_at, "When the last LP throws")
      .option("stop-at", &Ticker::stop_at, "When the model stops the run")
      .option("bad-result", &Ticker::has_bad_result, "Reading the results throws")
      .option("signal-in-init", &Ticker::signals_in_init, "A slow init, which begins with Ctrl-C")
      .prepare([](Ticker& model, weft::Config& config) {
        model.first_seed = config.seed;
        config.lps *= 2;
      })
      .result("count",
              [](const auto& sim) {
                if (sim.model().has_bad_result) throw std::runtime_error("no result");
                return sim.state(0).count;
              })
      .result("level", [](const auto& sim) { return sim.state(0).level; })
      .result("first_seed", [](const auto& sim) { return sim.model().first_seed; })
      .records({"negative", "huge", "half", "label", "last"}, [](weft::LpId lp, std::uint64_t count) {
        return std::tuple(-static_cast<int>(count), std::numeric_limits<std::uint64_t>::max() - count,
                          static_cast<float>(count) / 2, Label{count}, lp == 1);
      });
  return application;
}

// A model of processes, whose states can be neither copied nor saved.
struct Mill {
  struct State {
    int sacks = 0;
  };
  struct Message {
    int sacks = 0;
  };

  weft::Process start(State& mill, weft::Environment<Mill>& env) const {
    for (;;) mill.sacks += (co_await env.receive())->sacks;
  }
};

}  // namespace

PYBIND11_MODULE(probes, module) {
  weft::python::bind(module.def_submodule("ticker"), ticker_application());

  const pybind11::module_ mill = module.def_submodule("mill");
  pybind11::class_<Mill::State>(mill, "State").def_readwrite("sacks", &Mill::State::sacks);
  pybind11::class_<Mill::Message>(mill, "Message").def(pybind11::init<int>());
  weft::python::bind(mill, weft::Application("mill", "Receives sacks", weft::Processes{Mill{}}, {.lps = 1}));
}
