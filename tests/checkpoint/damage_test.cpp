// Checkpoints that are damaged, or belong to something else.
#include "../../checkpoint/libm_probe.hpp"
#include "../support/seeds.hpp"
#include "refusal.hpp"

namespace weft::test {
namespace {

constexpr std::size_t before_contents = 24;
constexpr std::size_t after_contents = 12;

TEST(DamagedCheckpoint, IsRefusedWhereverItIsCut) {
  const std::string whole = bytes_of(Sampler::warmed_up());
  EXPECT_THAT(refusal_to_load(""), HasSubstr("is empty"));
  for (std::size_t size = 1; size < whole.size(); size += is_sanitized ? 11 : 1)
    ASSERT_THAT(refusal_to_load(whole.substr(0, size)), HasSubstr("is truncated")) << size;
}

TEST(DamagedCheckpoint, IsRefusedWhicheverByteIsAltered) {
  const std::string whole = bytes_of(Sampler::warmed_up());
  for (std::size_t at = 0; at < whole.size(); at += is_sanitized ? 11 : 1) {
    std::string altered = whole;
    altered[at] = static_cast<char>(altered[at] ^ (1 << at % 8));
    ASSERT_THAT(refusal_to_load(altered), testing::ContainsRegex(at < 8    ? "not a Weft checkpoint"
                                                                 : at < 12 ? "version"
                                                                           : "damaged|truncated"))
        << at;
  }
}

TEST(DamagedCheckpoint, OfALaterVersionSaysSo) {
  std::string later = bytes_of(Sampler::warmed_up());
  later[8] = 2;
  EXPECT_THAT(refusal_to_load(later), HasSubstr("format version 2, and this release reads up to version 1"));
}

TEST(DamagedCheckpoint, WithGoodChecksumsIsRefusedOrRuns) {
  const std::string whole = bytes_of(Sampler::warmed_up());
  const std::string contents = whole.substr(before_contents, whole.size() - before_contents - after_contents);
  ASSERT_EQ(sealed(contents), whole);
  ASSERT_FALSE(is_refused(contents));
  EXPECT_TRUE(is_refused(contents + '\0'));
  EXPECT_TRUE(is_refused(contents.substr(0, contents.size() - 1)));
  int refused = 0;
  for_seeds(3000, [&](std::uint64_t seed) {
    Random random(seed);
    std::string altered = contents;
    const std::string junk(1 + random.below(9U), static_cast<char>(random.bernoulli(0.5) ? 255 : random()));
    altered.replace(random.below(altered.size()), random.bernoulli(0.7) ? junk.size() : 1, junk);
    refused += is_refused(altered) ? 1 : 0;
  });
  EXPECT_GT(refused, 0);
}

TEST(ForeignCheckpoint, IsRefusedByTheSettingThatDiffers) {
  const std::string bytes = bytes_of(Sampler::warmed_up());
  const auto with = [&](auto change) {
    Config config = Sampler::config();
    change(config);
    return refusal_to_load(bytes, config);
  };
  EXPECT_THAT(with([](Config& config) { config.lps = 4; }), HasSubstr("lps 3, not 4"));
  EXPECT_THAT(with([](Config& config) { config.seed = 1; }), HasSubstr("seed 42, not 1"));
  EXPECT_THAT(with([](Config& config) { config.lookahead = 0.5; }), HasSubstr("lookahead 1, not 0.5"));
  EXPECT_THAT(with([](Config& config) { config.resolution = 0.25; }), HasSubstr("resolution 0, not 0.25"));
  EXPECT_THAT(with([](Config& config) { config.links = {{0, 1, 1}}; }), HasSubstr("other links"));
}

TEST(ForeignCheckpoint, OfAnotherMathLibraryLoadsWithAWarning) {
  const std::string whole = bytes_of(Sampler::warmed_up());
  const auto errors_of = [](const auto& work) {
    testing::internal::CaptureStderr();
    EXPECT_EQ(work().run_until(9).checksum, Sampler::warmed_up().run_until(9).checksum);
    return testing::internal::GetCapturedStderr();
  };
  std::string contents = whole.substr(before_contents, whole.size() - before_contents - after_contents);
  const auto load_contents = [&] { return load_bytes(Sampler{}, Sampler::config(), sealed(contents)); };
  EXPECT_EQ(errors_of(load_contents), "");
  contents.at(contents.find(detail::libm_probe())) = 'x';
  EXPECT_THAT(errors_of(load_contents),
              testing::MatchesRegex("weft: warning: the checkpoint [^\n]*libm[^\n]*\n"));
  // This checkpoint has no hash of the math library.
  EXPECT_EQ(errors_of([] { return load(Sampler{}, Sampler::config(), CHECKPOINT_DATA "/version-1.weft"); }),
            "");
}

template <class Kept>
struct Keeper {
  using State = Kept;
  using Event = int;
  static constexpr bool speculate = false;

  void init(State& /*state*/, Context<Keeper>& /*ctx*/) const {}
  void handle(State& /*state*/, int /*event*/, Context<Keeper>& /*ctx*/) const {}
};

TEST(ForeignCheckpoint, IsRefusedForAnotherModelOrChangedTypes) {
  const std::string bytes = bytes_of(Simulation(Keeper<std::int32_t>{}, Sampler::config()));
  EXPECT_THAT(refusal_to_load(bytes), HasSubstr("is of another model: Keeper, not Sampler"));
  EXPECT_THAT(refusal_of([&] { load_bytes(Keeper<float>{}, Sampler::config(), bytes); }),
              HasSubstr("was saved with other types: State was i32, and is now f32"));
}

}  // namespace
}  // namespace weft::test
