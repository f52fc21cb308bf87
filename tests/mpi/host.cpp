// A program that uses MPI itself. With no arguments it runs a simulation on each half of its ranks. The name
// of a scenario runs that, and with any other arguments it is an application.
#include <dlfcn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <future>
#include <map>
#include <string>
#include <tuple>
#include <weft/cli/application.hpp>
#include <weft/mpi.hpp>

namespace {

struct Rumours {
  struct State {
    std::string last;
  };
  using Event = std::string;
  using Record = std::string;

  double fails_at = 1e9;

  void init(State& /*state*/, weft::Context<Rumours>& ctx) const { ctx.send(ctx.self(), 1, "they say"); }

  void handle(State& state, const Event& rumour, weft::Context<Rumours>& ctx) const {
    if (ctx.now() > fails_at && ctx.self() + 1 == ctx.lp_count()) throw std::runtime_error("it is not so");
    ctx.emit(state.last = rumour.substr(rumour.size() / 30) + std::to_string(ctx.self()));
    ctx.send(ctx.random().below(ctx.lp_count()), ctx.random().exponential(1), state.last);
  }
};

bool agrees_with_one_process(MPI_Comm half, std::uint64_t seed) {
  const weft::Config config{.lps = 40, .threads = 2, .seed = seed};
  weft::Simulation alone(Rumours{}, {.lps = config.lps, .seed = seed, .sync = weft::Sync::sequential});
  weft::Simulation shared = weft::mpi::distribute(Rumours{}, config, half);
  bool agrees = shared.run_until(30).checksum == alone.run_until(30).checksum;
  weft::mpi::read_states(shared, [&] { agrees = agrees && shared.state(39).last == alone.state(39).last; });
  return agrees && weft::mpi::rank_of(shared, 39) == 1;
}

bool is_rank(int wanted) {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank == wanted;
}

weft::Simulation<Rumours> started(MPI_Comm communicator = MPI_COMM_WORLD) {
  weft::Simulation simulation = weft::mpi::distribute(Rumours{}, {.lps = 8, .threads = 1}, communicator);
  simulation.run_until(2);
  return simulation;
}

// Prints what `work` throws, and then returns 4.
int reporting(const std::function<void()>& work) try {
  work();
  return 0;
} catch (const std::exception& error) {
  std::printf("%s\n", error.what());
  return 4;
}

// Rank 1 returns `status` where the others begin a second simulation.
int leave_between_simulations(int status, MPI_Comm communicator = MPI_COMM_WORLD) {
  started(communicator);
  return is_rank(1) ? status : reporting([=] { started(communicator); });
}

int leave_from_a_hosts_communicator() {
  MPI_Init(nullptr, nullptr);
  MPI_Comm own = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &own);
  return leave_between_simulations(3, own);
}

// The other ranks are outside Weft, so a destructor that waited for them would hang.
int unwind_past_a_simulation() {
  return reporting([] {
    const weft::Simulation simulation = started();
    if (is_rank(1)) throw std::runtime_error("no input");
    MPI_Barrier(MPI_COMM_WORLD);
  });
}

int fail_on_every_rank() {
  static const weft::Simulation simulation = started();
  return 3;
}

int fork_children() {
  weft::Simulation simulation = started();
  for (const int status : {0, 4}) {
    static_cast<void>(std::fflush(nullptr));
    const pid_t child = fork();
    if (child == 0) {
      auto inherited = std::make_unique<weft::Simulation<Rumours>>(std::move(simulation));
      const int outcome = status == 0 ? 0 : reporting([&] { inherited->run_until(3); });
      inherited.reset();
      std::exit(outcome);
    }
    if (int ending = 0; waitpid(child, &ending, 0) != child || ending != W_EXITCODE(status, 0)) return 1;
  }
  return simulation.run_until(4).time == 4 ? 0 : 1;
}

int end_rank_1_by(void (*ending)()) {
  weft::Simulation simulation = started();
  if (is_rank(1)) ending();
  simulation.run_until(4);
  return 0;
}

int use_a_plugin_twice() {
  for (int round = 0; round < 2; ++round) {
    void* const plugin = dlopen(PLUGIN_FILE, RTLD_NOW);
    if (plugin == nullptr || reinterpret_cast<unsigned (*)()>(dlsym(plugin, "count_ranks"))() != 2) return 1;
    dlclose(plugin);
  }
  return 0;
}

// Without a `level`, Weft initialises MPI.
int run_on_another_thread(std::optional<int> level) {
  if (int provided = 0; level) MPI_Init_thread(nullptr, nullptr, *level, &provided);
  weft::Simulation simulation = started();
  std::async(std::launch::async, [&] {
    reporting([&] { simulation.run_until(3); });
    reporting([] { started(); });
  }).get();
  const bool has_reached_end = simulation.run_until(4).time == 4;
  if (level) MPI_Finalize();
  return has_reached_end ? 0 : 1;
}

std::map<std::string, int (*)()> scenarios() {
  return {{"fail-between", [] { return leave_between_simulations(3); }},
          {"succeed-between", [] { return leave_between_simulations(0); }},
          {"fail-on-own-communicator", leave_from_a_hosts_communicator},
          {"unwind", unwind_past_a_simulation},
          {"all-fail", fail_on_every_rank},
          {"fork", fork_children},
          {"exit", [] { return end_rank_1_by([] { std::exit(3); }); }},
          {"kill", [] { return end_rank_1_by([] { static_cast<void>(std::raise(SIGKILL)); }); }},
          {"throw", [] { return end_rank_1_by([] { throw std::runtime_error("nobody catches this"); }); }},
          {"plugin", use_a_plugin_twice},
          {"funneled", [] { return run_on_another_thread(MPI_THREAD_FUNNELED); }},
          {"any-thread", [] { return run_on_another_thread({}); }}};
}

}  // namespace

int main(int argc, char** argv) {
  if (argc > 1 && scenarios().contains(argv[1])) return scenarios().at(argv[1])();
  if (argc > 1) {
    const auto application =
        weft::Application("rumours", "", Rumours{}, {.lps = 12}, 20.0)
            .option("fails-at", &Rumours::fails_at, "When")
            .result("last", [](const auto& simulation) { return simulation.state(11).last; })
            .records({"rumour"},
                     [](weft::LpId /*lp*/, const std::string& rumour) { return std::tuple(rumour); });
    return weft::mpi::main(application, argc, argv);
  }
  MPI_Init(nullptr, nullptr);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
  int agreeing = agrees_with_one_process(half, rank % 2) ? 1 : 0;
  weft::Simulation outliving = weft::mpi::distribute(Rumours{}, {.lps = 4});
  outliving.run_until(2);
  MPI_Allreduce(MPI_IN_PLACE, &agreeing, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  if (rank == 0) std::printf("%d agree\n", agreeing);
  MPI_Finalize();
}
