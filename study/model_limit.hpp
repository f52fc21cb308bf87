// What the explanation of a workload says about one setting of a study.
#pragma once

#include <string>

#include <weft/api/explanation.hpp>
#include "../formats/json/place.hpp"

namespace weft::detail {

struct ModelLimit {
  double parallelism = 1;
  double ceiling = 1;  ///< On the speed-up with the setting's threads.
  Bottleneck bottleneck = Bottleneck::none;
  std::string advice{};

  /// Whether the bottleneck would hold for any simulator, and so for any setting.
  [[nodiscard]] bool is_inherent() const;
};

/// `threads` is 1, or one of those in `explanation.scaling`.
ModelLimit limit_on(unsigned threads, const Explanation& explanation);

Fields limit_fields(const ModelLimit& limit);
/// Throws `ConfigError` unless `stored` is what `limit_fields` gives.
ModelLimit read_limit(const JsonPlace& stored);

}  // namespace weft::detail
