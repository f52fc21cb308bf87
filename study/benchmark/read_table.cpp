#include "read_table.hpp"

#include <fmt/format.h>

#include <map>
#include <vector>

#include <weft/api/errors.hpp>
#include "../../affinity/memory.hpp"
#include "../../affinity/topology.hpp"
#include "../../base/huge_pages.hpp"
#include "../../base/text.hpp"
#include "../cpus.hpp"

namespace weft::detail {

ReadTable::ReadTable() {
  constexpr std::size_t count = std::size_t{1} << index_bits;
  constexpr std::size_t bytes = count * sizeof(std::uint64_t);
  constexpr std::size_t bytes_with_the_runs = bytes + (bytes / 4);
  const std::size_t available = available_memory();
  if (available >= bytes_with_the_runs)
    words_.reset(static_cast<std::uint64_t*>(std::aligned_alloc(huge_page_bytes, bytes)));
  if (!words_) {
    throw MemoryError(fmt::format("the benchmark needs {} of memory, and {} is available",
                                  bytes_text(bytes_with_the_runs), bytes_text(static_cast<double>(available))));
  }
  // Otherwise most of a read's time could go into translating its address.
  prefer_huge_pages(words_.get(), bytes);

  // A page is placed on the node of the thread that first writes it.
  std::map<int, std::vector<int>> cpus_by_node;
  for (const Cpu& cpu : topology().cpus) {
    if (cpu.use != CpuUse::outside_mask) cpus_by_node[cpu.numa_node].push_back(cpu.id);
  }
  constexpr std::size_t per_page = huge_page_bytes / sizeof(std::uint64_t);
  std::size_t first_page = 0;
  for (const auto& [node, cpus] : cpus_by_node) {
    const ScopedCpus scope(cpus);
    for (std::size_t page = first_page++; page < count / per_page; page += cpus_by_node.size()) {
      for (std::size_t index = page * per_page; index < (page + 1) * per_page; ++index)
        words_.get()[index] = benchmark_hash(index);
    }
  }
}

}  // namespace weft::detail
