// Small sweeps of PHOLD.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <utility>
#include <vector>

#include <weft/api/errors.hpp>
#include "../../catalog/built_in/models.hpp"
#include "../../study/sweep.hpp"
#include "temporary_folder.hpp"

namespace weft::test {

using namespace detail;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

inline ModelDescription small_phold() {
  ModelDescription model = describe_phold();
  model.defaults.config.lps = 16;
  model.defaults.end = 4;
  return model;
}

/// It takes its seed from a counter, so no two of its runs agree.
inline ModelDescription phold_with_hidden_input() {
  ModelDescription model = small_phold();
  model.load = [load = model.load](const Settings& inputs) {
    return [factory = load(inputs), counter = std::make_shared<std::uint64_t>()](Settings settings) {
      settings.config.seed = ++*counter;
      return factory(std::move(settings));
    };
  };
  return model;
}

inline std::vector<std::string> settings_of(const StudyResults& study) {
  std::vector<std::string> texts;
  texts.reserve(study.points.size());
  for (const StudyPoint& point : study.points) texts.push_back(setting_text(study, point));
  return texts;
}

/// Runs `request`, and interrupts it once that many runs have begun.
inline StudyResults run_partly(const SweepRequest& request, std::size_t runs) {
  std::size_t begun = 0;
  return run_sweep(small_phold(), request,
                   {.on_progress = [&](const SweepProgress& progress) { begun = progress.finished + 1; },
                    .is_interrupted = [&] { return begun >= runs; }});
}

}  // namespace weft::test
