// A program that uses MPI itself. With no arguments it runs a simulation on each half of its ranks, and with
// any it is an application.
#include <cstdio>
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

}  // namespace

int main(int argc, char** argv) {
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
