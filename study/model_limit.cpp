#include "model_limit.hpp"

#include <algorithm>

#include "../base/enumerators.hpp"

namespace weft::detail {
namespace {

double read_speedup(const JsonPlace& stored) {
  const double speedup = stored.number();
  if (!(speedup > 0 && speedup < 1e18)) stored.refuse("is not a speed-up");
  return speedup;
}

}  // namespace

bool ModelLimit::is_inherent() const {
  return bottleneck == Bottleneck::hot_lp || bottleneck == Bottleneck::few_lps ||
         bottleneck == Bottleneck::serial_chain || bottleneck == Bottleneck::observe;
}

ModelLimit limit_on(unsigned threads, const Explanation& explanation) {
  const auto row = std::ranges::find(explanation.scaling, threads, &Explanation::Scaling::threads);
  if (row == explanation.scaling.end()) return {.parallelism = explanation.parallelism};
  return {explanation.parallelism, row->ceiling, row->bottleneck, row->advice};
}

Fields limit_fields(const ModelLimit& limit) {
  return {{"parallelism", limit.parallelism},
          {"ceiling", limit.ceiling},
          {"bottleneck", std::string(enumerator_name(limit.bottleneck))},
          {"advice", limit.advice}};
}

// A bottleneck that a later release has added is read as none.
ModelLimit read_limit(const JsonPlace& stored) {
  ModelLimit limit{read_speedup(stored["parallelism"]), read_speedup(stored["ceiling"]), Bottleneck::none,
                   stored["advice"].text()};
  const std::string name = stored["bottleneck"].text();
  for (const Bottleneck bottleneck : enumerators<Bottleneck>) {
    if (enumerator_name(bottleneck) == name) limit.bottleneck = bottleneck;
  }
  return limit;
}

}  // namespace weft::detail
