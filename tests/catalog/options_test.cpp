#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <limits>
#include <memory>

#include <weft/api/errors.hpp>
#include "../../catalog/built_in/models.hpp"
#include "../support/settings.hpp"
#include "../support/temporary_file.hpp"

namespace weft::detail {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

Config config_of(const std::string& line) { return test::settings_of(describe_phold(), line).config; }

TEST(Options, EachNumberAndFlagReachesItsFieldOfConfig) {
  const Config config = config_of(
      "lps=5 threads=3 seed=18446744073709551615 lookahead=0.25 memory=2K bulk=7 fanout=4 gvt-period=1.5 "
      "check=true");
  EXPECT_EQ(std::tuple(config.lps, config.threads, config.bulk, config.fanout), std::tuple(5U, 3U, 7U, 4U));
  EXPECT_EQ(std::tuple(config.lookahead, config.gvt_period_ms), std::tuple(0.25, 1.5));
  EXPECT_EQ(std::tuple(config.check, config.profile), std::tuple(true, false));
  EXPECT_EQ(config.seed, std::numeric_limits<std::uint64_t>::max());
  EXPECT_EQ(config.memory_limit, 2048U);
  EXPECT_EQ(config_of("bulk=7 bulk=auto").bulk, 0U);
}

template <class Enum>
void expect_words(const std::string& name, Enum Config::* field,
                  const std::vector<std::pair<std::string, Enum>>& words) {
  const std::string prefix = name + "=";
  for (const auto& [word, value] : words) EXPECT_EQ(config_of(prefix + word).*field, value) << word;
}

TEST(Options, EachWordSelectsTheEnumeratorOfItsName) {
  expect_words("sync", &Config::sync,
               {{"sequential", Sync::sequential},
                {"optimistic", Sync::optimistic},
                {"null-message", Sync::null_message},
                {"window", Sync::window},
                {"hybrid", Sync::hybrid}});
  expect_words("gvt", &Config::gvt,
               {{"lb-ebt", Gvt::lb_ebt},
                {"fa", Gvt::fa},
                {"wait-free", Gvt::wait_free},
                {"uml", Gvt::uml},
                {"prn", Gvt::prn},
                {"lb-ebt-published", Gvt::lb_ebt_published},
                {"fa-published", Gvt::fa_published}});
  expect_words("inbox", &Config::inbox,
               {{"moodycamel", Inbox::moodycamel}, {"tbb", Inbox::tbb}, {"list", Inbox::list}});
  expect_words("pin", &Config::pin,
               {{"compact", Pin::compact}, {"scatter", Pin::scatter}, {"none", Pin::none}});
  expect_words("placement", &Config::placement,
               {{"block", Placement::block}, {"round-robin", Placement::round_robin}});
  expect_words("barrier", &Config::barrier, {{"tree", Barrier::tree}, {"butterfly", Barrier::butterfly}});
}

TEST(Options, EveryDefaultReadsBackFromItsPrintedForm) {
  for (const ModelDescription& model : built_in_models()) {
    for (const Option& option : all_options(model)) {
      const Value value = option.print(model.defaults);
      if (std::holds_alternative<std::monostate>(value)) continue;
      Settings settings = model.defaults;
      EXPECT_TRUE(option.parse(to_text(value), settings)) << option.name;
      EXPECT_EQ(to_json(option.print(settings)), to_json(value)) << option.name;
    }
  }
}

TEST(Options, SizesArePowersOf1024) {
  const Syntax<std::uint64_t> size = byte_size();
  for (const char* text : {"536870912", "536870912B", "524288k", "512M", "512MB", "512MiB", "0.5G"}) {
    EXPECT_EQ(size.parse(text), 512U << 20U) << text;
  }
  EXPECT_EQ(size.parse("2T"), std::uint64_t{2} << 40U);
  for (const char* text : {"", "M", "-1M", "1.5", "1X", "1iB", "1MM", "nanG", "1e30G", "1e-9K", "16777216T"}) {
    EXPECT_EQ(size.parse(text), std::nullopt) << text;
  }
}

TEST(Options, NumbersMustBeWhollyNumbersAndInRange) {
  for (const char* text : {"", "0", "11", "-1", "1.5", "1x", " 1", "0x2", "1,2", "18446744073709551617"}) {
    EXPECT_EQ(whole_number(1, 10).parse(text), std::nullopt) << text;
  }
  for (const char* text : {"", "-0.1", "nan", "inf", "1e999", "1.0.0", "1s"}) {
    EXPECT_EQ(real_number("T", 0).parse(text), std::nullopt) << text;
  }
  EXPECT_EQ(real_number("T", 0).parse("1e-3"), 0.001);
}

TEST(Options, OnlyANearMissGetsASuggestion) {
  EXPECT_THAT([] { config_of("gvt=LB_EBT"); }, ThrowsMessage<ConfigError>(HasSubstr("did you mean lb-ebt?")));
  EXPECT_THAT([] { config_of("sync=seq"); }, ThrowsMessage<ConfigError>(HasSubstr("did you mean sequential?")));
  EXPECT_THAT([] { config_of("sead=1"); }, ThrowsMessage<ConfigError>(HasSubstr("did you mean --seed?")));
  EXPECT_THAT([] { config_of("gvt=ulm"); }, ThrowsMessage<ConfigError>(HasSubstr("did you mean uml?")));
  EXPECT_THAT([] { config_of("gvt=mattern"); }, ThrowsMessage<ConfigError>(Not(HasSubstr("did you mean"))));
}

TEST(ModelDescription, InputLoadedOnceServesRunsWithOtherSettings) {
  const ModelDescription model = describe_phold();
  auto file = std::make_unique<test::TemporaryFile>("0 1\n1 2\n");
  const std::string line = "end=5 sync=sequential graph=" + file->path();
  const SimulationFactory build = model.load(test::settings_of(model, line));
  file.reset();
  const auto checksum = [&](const std::string& more) {
    return build(test::settings_of(model, line + more))->execute().result.checksum;
  };
  EXPECT_EQ(checksum(""), checksum(" sync=optimistic threads=2"));
  EXPECT_NE(checksum(""), checksum(" remote=1"));
}

}  // namespace
}  // namespace weft::detail
