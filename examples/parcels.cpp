// A model that gains nothing from threads, and the change that fixes that. See docs/explain.md.
//   parcels explain
//   parcels explain --plan-at depot
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <weft/cli/application.hpp>

// Each depot sends a van on one tour after another. The head office adds up the distances.
struct Parcels {
  static constexpr weft::LpId office = 0;
  enum class Planner { office, depot };

  struct State {
    double distance = 0;
  };
  struct Event {
    std::uint64_t addresses = 0;  // The seed from which the stops of a tour are drawn.
    double distance = 0;
  };

  Planner planner = Planner::office;

  [[nodiscard]] std::string lp_name(weft::LpId lp) const {
    return lp == office ? "head office" : "depot " + std::to_string(lp);
  }

  void init(State& /*state*/, weft::Context<Parcels>& ctx) const {
    if (ctx.self() != office) ctx.send(ctx.self(), ctx.random().exponential(1), {});
  }

  void handle(State& state, const Event& tour, weft::Context<Parcels>& ctx) const {
    if (ctx.self() == office) {
      state.distance += planner == Planner::office ? plan_tour(tour.addresses) : tour.distance;
    } else {
      const std::uint64_t addresses = ctx.random()();
      ctx.send(office, 0.5, {addresses, planner == Planner::depot ? plan_tour(addresses) : 0});
      ctx.send(ctx.self(), ctx.random().exponential(1), {});
    }
  }

  // Always drives to the nearest stop that is left, and returns the distance.
  static double plan_tour(std::uint64_t addresses) {
    using Stop = std::array<double, 2>;
    weft::Random random(addresses);
    std::array<Stop, 40> stops{};
    for (Stop& stop : stops) stop = {random.uniform(), random.uniform()};
    double distance = 0;
    for (auto at = stops.begin(); at + 1 != stops.end(); ++at) {
      const auto squared = [&](const Stop& to) {
        return (to[0] - (*at)[0]) * (to[0] - (*at)[0]) + (to[1] - (*at)[1]) * (to[1] - (*at)[1]);
      };
      std::iter_swap(at + 1, std::ranges::min_element(at + 1, stops.end(), {}, squared));
      distance += std::sqrt(squared(at[1]));
    }
    return distance;
  }
};

int main(int argc, char** argv) {
  return weft::Application("parcels", "Depots deliver parcels", Parcels{}, {.lps = 1000}, 400)
      .option("plan-at", &Parcels::planner, "Where tours are planned", {"office", "depot"})
      .result("distance", [](const auto& simulation) { return simulation.state(Parcels::office).distance; })
      .main(argc, argv);
}
