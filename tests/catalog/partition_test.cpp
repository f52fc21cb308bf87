#include "../../catalog/built_in/partition.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>
#include <cstdlib>
#include <numeric>

#include <weft/weft.hpp>
#include "../../catalog/built_in/models.hpp"
#include "../support/runs.hpp"

namespace weft::test {
namespace {

std::string shuffled_grid() {
  constexpr int side = 30;
  std::vector<int> names(side * side);
  std::iota(names.begin(), names.end(), 0);
  std::ranges::shuffle(names, Random(1));
  std::string text;
  const auto join = [&](int from, int to) {
    text += std::to_string(names[from]) + " " + std::to_string(names[to]) + "\n";
  };
  for (int node = 0; node < side * side; ++node) {
    if (node % side > 0) join(node - 1, node);
    if (node >= side) join(node - side, node);
  }
  return text;
}

std::string placement_of(const detail::Settings& settings) {
  return to_text(find_option(detail::engine_options(), "placement").print(settings));
}

TEST(Placement, MetisCutsRemoteMessagesOnAShuffledGridAndChangesNoResult) {
  detail::ModelDescription phold = detail::describe_phold();
  phold.input = "graph";
  for (const auto& [model, options] :
       {std::pair(detail::describe_epidemic(), "transmission=edge recovery-rate=0"),
        std::pair(phold, "lookahead=0.5 end=4 events-per-lp=4"),
        std::pair(phold, "lookahead=0.5 end=4 events-per-lp=4 directed=true")}) {
    const std::string common = std::string("sync=window threads=2 ") + options;
    const ModelRun blocks = run_model(model, shuffled_grid(), common + " placement=block");
    const ModelRun automatic = run_model(model, shuffled_grid(), common);
    EXPECT_EQ(automatic.result.checksum, blocks.result.checksum);
    EXPECT_EQ(placement_of(blocks.settings), "block");
    EXPECT_EQ(placement_of(automatic.settings), detail::has_metis() ? "metis" : "auto");
    if (detail::has_metis()) {
      EXPECT_LT(automatic.result.remote_messages * 10, blocks.result.remote_messages) << options;
    }
  }
}

TEST(Placement, AutoDoesNotCallMetisForAFewEdgesAmongManyNodes) {
  const std::string sparse = "p edge 300000 1\ne 1 2\n";
  EXPECT_EQ(
      placement_of(build_model(detail::describe_epidemic(), sparse, "sync=optimistic threads=2")->settings()),
      "auto");
}

TEST(Placement, AskingForMetisWorksOnTinyGraphsOrIsRefusedWithoutIt) {
  for (const char* threads : {"1", "2", "3", "8"}) {
    const std::string options =
        std::string("placement=metis sync=optimistic recovery-rate=0 threads=") + threads;
    const std::string graph = "0 1\n1 2\n3 4\n";
    if (detail::has_metis()) {
      EXPECT_EQ(number_at(run_model(detail::describe_epidemic(), graph, options).results, "final_size"), 3);
    } else {
      EXPECT_THAT(refusal_of(detail::describe_epidemic(), graph, options), testing::HasSubstr("without METIS"));
    }
  }
}

TEST(Placement, PartitioningLeavesTheHostsRandomNumbersAndSignalHandlersAlone) {
  std::vector<detail::Graph::Edge> path;
  for (detail::Graph::Node node = 1; node < 100; ++node) path.push_back({node - 1, node});
  struct sigaction original{};
  struct sigaction own{};
  own.sa_sigaction = [](int, siginfo_t*, void*) {};
  own.sa_flags = SA_SIGINFO;
  sigaction(SIGTERM, &own, &original);
  std::srand(5);
  const int expected = std::rand();
  std::srand(5);

  EXPECT_EQ(partition_graph(detail::Graph(100, path), 2).has_value(), detail::has_metis());
  EXPECT_EQ(std::rand(), expected);
  sigaction(SIGTERM, &original, &own);
  EXPECT_NE(own.sa_flags & SA_SIGINFO, 0);
}

}  // namespace
}  // namespace weft::test
