// A model that host_flags.cmake compiles as a host with its own macros and flags does. With an argument, its
// handlers really do race.
#include <cstdio>
#include <sstream>
#include <string>
#include <vector>
#include <weft/checkpoint.hpp>
#include <weft/explain.hpp>

namespace {

// Its states, events and records all own memory, which passes from thread to thread.
struct Gossip {
  using State = std::string;
  using Event = std::string;
  using Record = std::string;

  long* shared_count = nullptr;

  void init(State& /*state*/, weft::Context<Gossip>& ctx) const {
    ctx.send(ctx.self(), ctx.random().uniform(), "something that is too long for a small string");
  }
  void handle(State& state, const Event& heard, weft::Context<Gossip>& ctx) const {
    if (shared_count != nullptr) ++*shared_count;
    state = heard.substr(1) + static_cast<char>('a' + state.size() % 7 + ctx.self() % 7);
    ctx.emit_record(state);
    ctx.send(ctx.random().below(ctx.lp_count()), 0.05 + ctx.random().exponential(1), state);
  }
};

std::string outcome_of(const Gossip& model, weft::Config config) {
  config.lps = 64;
  config.lookahead = config.sync == weft::Sync::optimistic ? 0 : 0.05;
  weft::Simulation first(model, config);
  first.run_until(10);
  std::stringstream file;
  weft::save(first, file);
  weft::Simulation second = weft::load(model, config, file);
  std::string outcome;
  second.on_record([&](weft::Time, weft::LpId, const std::string& record) { outcome += record.back(); });
  second.on_event(
      [&](weft::Time, weft::LpId, weft::LpId, const std::string& event) { outcome += event.back(); });
  second.run_until(25);
  return outcome + second.state(63);
}

}  // namespace

int main(int argc, char** /*argv*/) {
  using weft::Gvt, weft::Sync;
  if (long count = 0; argc > 1) return outcome_of({&count}, {.threads = 2}).empty() ? 1 : 0;

  const std::string expected = outcome_of({}, {.threads = 1});
  std::vector<weft::Config> configs{{}, {.threads = 2, .inbox = weft::Inbox::tbb}};
  for (const unsigned threads : {2, 5}) {  // Many workers have another kind of inbox, and may share cores.
    for (const Gvt gvt : {Gvt::wait_free, Gvt::fa, Gvt::uml, Gvt::prn, Gvt::lb_ebt})
      configs.push_back({.threads = threads, .gvt = gvt});
    for (const Sync sync : {Sync::null_message, Sync::window})
      configs.push_back({.threads = threads, .sync = sync});
  }
  for (const weft::Config& config : configs) {
    if (outcome_of({}, config) != expected) return std::puts("a run differs"), 1;
  }
}
