// The table from which the memory-bound workload reads.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>

namespace weft::detail {

/// Mixes the bits of `value`, with a multiplication and two shifts.
constexpr std::uint64_t benchmark_hash(std::uint64_t value) {
  value = (value ^ (value >> 32U)) * 0x9E37'79B9'7F4A'7C15;
  return value ^ (value >> 29U);
}

/// 512 MiB of constant words, spread evenly over the NUMA nodes that the calling thread may use.
class ReadTable {
 public:
  /// Throws `MemoryError`.
  ReadTable();

  /// The word that the high bits of `key` select.
  [[nodiscard]] std::uint64_t at(std::uint64_t key) const { return words_.get()[key >> (64 - index_bits)]; }

 private:
  static constexpr unsigned index_bits = 26;

  struct Deleter {
    void operator()(std::uint64_t* words) const { std::free(words); }
  };

  std::unique_ptr<std::uint64_t, Deleter> words_;
};

}  // namespace weft::detail
