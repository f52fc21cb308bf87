// METIS reseeds the C library's random numbers, replaces the handlers of SIGABRT and SIGTERM, and may print or
// exit. So it runs in a child process, which also ensures that all its memory is released.
#include "partition.hpp"

#ifdef WEFT_HAS_METIS

#include <metis.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <limits>
#include <memory>
#include <numeric>
#include <span>

namespace weft::detail {
namespace {

// METIS requires each edge to be listed exactly once at each of its ends.
struct MetisGraph {
  std::vector<idx_t> starts;
  std::vector<idx_t> neighbours;
};

MetisGraph undirected(const Graph& graph) {
  const auto for_each_half_edge = [&](const auto& visit) {
    for (Graph::Node from = 0; from < graph.node_count(); ++from) {
      for (const Graph::Node to : graph.neighbours(from)) {
        visit(from, to);
        if (graph.directed() && !std::ranges::binary_search(graph.neighbours(to), from)) visit(to, from);
      }
    }
  };
  MetisGraph result{std::vector<idx_t>(graph.node_count() + std::size_t{1}), {}};
  for_each_half_edge([&](Graph::Node from, Graph::Node /*to*/) { ++result.starts[from]; });
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  result.neighbours.resize(result.starts.back());
  for_each_half_edge([&](Graph::Node from, Graph::Node to) {
    result.neighbours[--result.starts[from]] = static_cast<idx_t>(to);
  });
  return result;
}

bool call_metis(const Graph& graph, unsigned parts, std::span<idx_t> result) noexcept try {
  MetisGraph edges = undirected(graph);
  std::vector<idx_t> work(graph.node_count());
  for (std::size_t node = 0; node < work.size(); ++node)
    work[node] = 1 + edges.starts[node + 1] - edges.starts[node];
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  auto nodes = static_cast<idx_t>(graph.node_count());
  auto part_count = static_cast<idx_t>(parts);
  idx_t constraints = 1;
  idx_t cut = 0;
  return METIS_PartGraphKway(&nodes, &constraints, edges.starts.data(), edges.neighbours.data(), work.data(),
                             nullptr, nullptr, &part_count, nullptr, nullptr, options.data(), &cut,
                             result.data()) == METIS_OK;
} catch (const std::bad_alloc&) {
  return false;
}

void isolate_from_host(pid_t host) {
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != host) _exit(1);
  for (const int signal : {SIGINT, SIGHUP, SIGSEGV}) static_cast<void>(std::signal(signal, SIG_DFL));
  close(STDOUT_FILENO);
  close(STDERR_FILENO);
}

}  // namespace

bool has_metis() { return true; }

std::optional<GraphParts> partition_graph(const Graph& graph, unsigned parts) {
  const std::size_t nodes = graph.node_count();
  if (nodes + 2 * graph.edge_count() > static_cast<std::size_t>(std::numeric_limits<idx_t>::max())) return {};

  // The last entry signals that the others are complete. An exit status would not work, because the host's own
  // `wait` could consume it.
  const std::size_t bytes = (nodes + 1) * sizeof(idx_t);
  void* const memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return {};
  const auto unmap = [bytes](void* pages) { munmap(pages, bytes); };
  const std::unique_ptr<void, decltype(unmap)> mapping(memory, unmap);
  const std::span shared(static_cast<idx_t*>(memory), nodes + 1);

  const pid_t host = getpid();
  const pid_t child = fork();
  if (child < 0) return {};
  if (child == 0) {
    isolate_from_host(host);
    shared.back() = call_metis(graph, parts, shared.first(nodes)) ? 1 : 0;
    _exit(0);
  }
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
  if (shared.back() == 0) return {};
  return GraphParts(shared.begin(), shared.end() - 1);
}

}  // namespace weft::detail

#else

namespace weft::detail {

bool has_metis() { return false; }

std::optional<GraphParts> partition_graph(const Graph& /*graph*/, unsigned /*parts*/) { return {}; }

}  // namespace weft::detail

#endif
