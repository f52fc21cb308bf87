// Counts a worker's rollbacks by their causes, and finds the pairs of LPs that cause the most.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include <weft/api/rollback_sources.hpp>
#include "partition/probes.hpp"

namespace weft::detail {

class RollbackTally final : public RollbackProbe {
 public:
  void note_rollback(RollbackCause cause, LpId sender, LpId lp, std::uint64_t events) override;
  /// Adds the counts of another worker, or of another rank.
  void add(const RollbackTally& other);
  void add(const RollbackSources& other);

  [[nodiscard]] RollbackSources sources() const;

 private:
  void add(const RollbackSources::Pair& pair);
  [[nodiscard]] std::vector<RollbackSources::Pair> worst_pairs(std::size_t most) const;

  RollbackSources kinds_;  // Without pairs.
  std::unordered_map<std::uint64_t, RollbackSources::Pair> pairs_;
};

}  // namespace weft::detail
