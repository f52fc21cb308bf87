// The presets, at a small scale.
#include "../../report/presets/presets.hpp"

#include <gmock/gmock.h>

#include <weft/api/errors.hpp>
#include "../support/temporary_folder.hpp"

namespace weft::test {
namespace {

constexpr double small_scale = 0.01;

class EachPreset : public testing::TestWithParam<std::size_t> {};

TEST_P(EachPreset, WritesItsFilesAndGivesVerdicts) {
  const std::string name = detail::preset_names().at(GetParam()).name;
#ifdef WEFT_SANITIZED
  if (name == "lb-ebt" || name == "prn") GTEST_SKIP() << "its many workers are too slow under a sanitizer";
#endif
  const TemporaryFolder folder;
  std::vector<double> shares;
  const std::string text =
      detail::run_preset({.name = name,
                          .folder = folder / "",
                          .scale = small_scale,
                          .on_progress = [&](double share, const std::string&) { shares.push_back(share); },
                          // Calibration takes seconds, so only one of them does it.
                          .machine_costs = name == "prn" ? std::nullopt : std::optional(Costs{})});
  EXPECT_THAT(text, testing::ContainsRegex("of [1-9][0-9]* claims of .* held, .* one cannot tell.\n$"));
  EXPECT_THAT(folder.read("report.html"), testing::HasSubstr("<svg"));
  EXPECT_THAT(folder.read("results.csv"), testing::StartsWith("experiment,setting,predicted,"));
  EXPECT_THAT(folder.read("results.json"), testing::HasSubstr("\"complete\": true"));
  EXPECT_TRUE(!shares.empty() && std::ranges::is_sorted(shares) && shares.back() <= 1);
}

INSTANTIATE_TEST_SUITE_P(Presets, EachPreset, testing::Range<std::size_t>(0, detail::preset_names().size()));

TEST(Presets, TheNullMessageFormulaHoldsForOneLookaheadButNotForRandomOnes) {
  const TemporaryFolder folder;
  EXPECT_THAT(detail::run_preset({.name = "null-message", .folder = folder / "", .scale = small_scale}),
              testing::AllOf(testing::HasSubstr("Held (predicted)\n  The paper: With O lines"),
                             testing::HasSubstr("Did not hold (predicted)\n  The paper: If each line")));
}

TEST(Presets, AnInterruptedOneKeepsTheExperimentsThatFinished) {
  const TemporaryFolder folder;
  double done = 0;
  const std::string text =
      detail::run_preset({.name = "null-message",
                          .folder = folder / "",
                          .scale = small_scale,
                          .on_progress = [&](double share, const std::string&) { done = share; },
                          .is_interrupted = [&] { return done > 0; }});
  EXPECT_THAT(text, testing::HasSubstr("interrupted after 1 of 6"));
  EXPECT_THAT(folder.read("report.html"), testing::HasSubstr("Case I:"));
}

TEST(Presets, AnUnknownNameOrAnUnusableFolderIsRefusedBeforeAnythingRuns) {
  const TemporaryFolder folder;
  const auto must_not_run = [](double, const std::string&) { ADD_FAILURE(); };
  EXPECT_THAT([&] { detail::run_preset({"ulm", folder / "out"}); },
              testing::ThrowsMessage<ConfigError>(testing::HasSubstr("uml")));
  EXPECT_THAT(folder.names(), testing::IsEmpty());
  std::ofstream(folder / "file") << "in the way";
  EXPECT_THROW(detail::run_preset({"uml", folder / "file/out", "", small_scale, must_not_run}), ConfigError);
}

}  // namespace
}  // namespace weft::test
