// `weft::explain`, which api/explanation.hpp declares. Link `weft::weft`.
#pragma once

#include "api/explanation.hpp"  // IWYU pragma: export
#include "weft.hpp"             // IWYU pragma: export

// The internals that the definition below uses.
#include "../../runtime/explain/explainer.hpp"

namespace weft {

template <class Model>
Explanation explain(Model model, const Config& config, Time end) {
  const detail::ScalingQuestion question = detail::question_of(config);
  Simulation<Model> simulation(std::move(model), detail::config_for_explaining(config));
  return detail::explain_run(detail::inspect(detail::Access::parts_of(simulation)), question,
                             [&] { return simulation.run_until(end); });
}

}  // namespace weft
