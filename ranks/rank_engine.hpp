// The engine of a simulation that runs on several ranks.
#pragma once

#include <memory>
#include <string>

#include "../net/ranks.hpp"
#include "../runtime/engine.hpp"
#include "rank_resources.hpp"
#include "wire.hpp"

namespace weft::detail {

/// Throws `ConfigError` unless that GVT algorithm works across ranks.
void refuse_gvt_across_ranks(Gvt gvt);

/// Collective. Each rank passes its own `libm_probe`, and the first prints a warning if they differ.
void compare_libm_probes(Ranks& ranks, const std::string& own);

/// `config.threads`, or one thread for each core if that is 0. Throws `ConfigError` if the total over all ranks
/// is too large.
unsigned threads_for_each_rank(const Config& config, const RankResources& resources, unsigned ranks);

/// All ranks must construct one and make the same calls on it, inside `Ranks::together`.
class RankPlan {
 public:
  /// `model` is a description of the model's types.
  RankPlan(std::shared_ptr<Ranks> ranks, std::string model);

  /// Like `detail::resolve`. It also throws `ConfigError` if the ranks' settings differ, or do not work across
  /// ranks.
  [[nodiscard]] Config resolve(Config config, const ModelShape& shape) const;

  /// `config` has been resolved, and outlives the engine.
  [[nodiscard]] std::unique_ptr<Engine> make_engine(const Config& config, const ModelShape& shape,
                                                    ModelHooks hooks, std::unique_ptr<Wire> wire) const;

 private:
  std::shared_ptr<Ranks> ranks_;
  std::string model_;
  RankResources resources_;
};

}  // namespace weft::detail
