// Each kind of value comes back from a checkpoint as it was.
#include <complex>
#include <random>
#include <thread>

#include "saved_values.hpp"

namespace weft::test::saved_values {
namespace {

struct WithBits {
  unsigned kind : 3;
  int level : 9;
  std::string name;
  bool operator==(const WithBits&) const = default;
};
struct WithStream {
  std::optional<int> first;
  Random random{1};
  std::vector<Random> more;
  int counts[2][2];
  bool operator==(const WithStream&) const = default;
};
struct WithEither {
  Either either;
};
struct WithBitsAndOwners {
  unsigned kind : 3;
  std::vector<std::unique_ptr<int>> owned;
};
struct WithOtherSerialize {
  int value;
  [[nodiscard]] std::string serialize() const { return std::to_string(value); }
};
struct WithArrayOfStreams {
  Random streams[3]{Random(1), Random(2), Random(3)};
  Random last{4};
  bool operator==(const WithArrayOfStreams&) const = default;
};
template <std::size_t Size>
struct WithArrayBesideStreams {
  int served[Size]{};
  Random arrivals{0}, service{0};
  double levels[2][Size]{};
  std::string name;
  bool operator==(const WithArrayBesideStreams&) const = default;
};
struct Catalogue {
  int size = 0;
};
// The function that a program needed before Weft had a serializer for such pointers.
void serialize(auto& archive, std::shared_ptr<const Catalogue>& catalogue) {
  Catalogue copy = catalogue ? *catalogue : Catalogue();
  archive(copy);
  if (archive.loads) catalogue = std::make_shared<Catalogue>(copy);
}
// It passes the archive a local container, whose memory is freed again at once.
struct Compressed {
  void serialize(auto& archive) {
    std::vector<std::string> words(1000);
    archive(words);
  }
};

TEST(SavedValues, ComeBackFromPlainStructs) {
  expect_to_come_back(Departure{{4, "Ada"}});
  expect_to_come_back(WithArrays{{false, true}, {{{1, "a"}, {2, "b"}}, {{3, "c"}, {4, "d"}}}, {}, 9});
  expect_to_come_back(WithBits{5, -200, "bits"});
  expect_to_come_back(WithStream{3, Random(8), {Random(9), Random(10)}, {{1, 2}, {3, 4}}});
  EXPECT_EQ(decoded(encoded(Tagged{{}, -3}), Tagged{}).value, -3);
  EXPECT_EQ(decoded(encoded(WithOtherSerialize{6}), WithOtherSerialize{}).serialize(), "6");
  WithBitsAndOwners owner{5, {}};
  owner.owned.push_back(std::make_unique<int>(8));
  EXPECT_EQ(*decoded(encoded(owner), WithBitsAndOwners{}).owned.at(0), 8);
}

TEST(SavedValues, ComeBackFromArraysOfAnySizeBesideMembersThatNeedArguments) {
  expect_to_come_back(WithArrayOfStreams{{Random(5), Random(6), Random(7)}, Random(8)});
  expect_to_come_back(WithArrayBesideStreams<2>{{1, 2}, Random(3), Random(4), {{5}, {6, 7}}, "a"});
  expect_to_come_back(WithArrayBesideStreams<100>{{1, 2}, Random(3), Random(4), {{5}, {6, 7}}, "a"});
}

TEST(SavedValues, ComeBackFromTheStandardLibrarysTypesWhateverWasThere) {
  expect_to_come_back(
      std::tuple(-0.5F, 1.1L, u'x', std::byte{3}, std::chrono::hours(2), std::bitset<70>(5) << 65));
  expect_to_come_back(std::pair(std::complex(0.1, -2.0), std::chrono::sys_seconds(std::chrono::hours(5))));
  using Limits = std::numeric_limits<long double>;
  expect_to_come_back(std::array{Limits::denorm_min(), -Limits::min() / 3, Limits::max(), -Limits::infinity()});
  expect_to_come_back<std::vector<bool>>({true, false, true}, {false});
  expect_to_come_back(std::vector<std::uint32_t>(200'000, 7), {1});
  expect_to_come_back(std::vector<Nothing>(5));
  expect_to_come_back<std::forward_list<int>>({1, 2, 3}, {4});
  expect_to_come_back<std::list<std::deque<std::string>>>({{"a", ""}, {}}, {{"b"}});
  expect_to_come_back<std::multimap<int, int>>({{1, 3}, {1, 2}, {0, 9}, {1, 4}}, {{5, 5}});
  expect_to_come_back<std::optional<std::set<char>>>(std::nullopt, std::set{'a'});
  expect_to_come_back<std::variant<std::monostate, int, int>>(
      std::variant<std::monostate, int, int>(std::in_place_index<2>, 1));
  expect_to_come_back(std::stack<int>({1, 2}));
}

TEST(SavedValues, ComeBackThroughASerializeFunction) {
  expect_to_come_back(std::vector{Hidden(4), Hidden(5)});
  EXPECT_EQ(decoded(encoded(WithEither{{{.real = 2.5F}, false}}), WithEither{}).either.real, 2.5F);
  EXPECT_THAT(refusal_of([] { decoded(encoded(Hidden(1)), Either{}); }),
              HasSubstr("was saved with other types"));
}

TEST(SavedValues, ThatPointersShareAreStoredOnceAndSharedAgain) {
  const auto text = std::make_shared<const std::string>(1000, 'a');
  const auto equal_text = std::make_shared<const std::string>(*text);
  using Texts = std::vector<std::shared_ptr<const std::string>>;
  const std::string bytes = encoded(Texts{text, nullptr, equal_text, text, text});
  EXPECT_LT(bytes.size(), 3000U);
  const Texts texts = decoded(bytes, Texts{text, text});
  EXPECT_THAT(texts, testing::ElementsAre(testing::Pointee(*text), nullptr, testing::Pointee(*text), texts[0],
                                          texts[0]));
  EXPECT_NE(texts.at(0), texts.at(2));
  EXPECT_EQ(texts[0].use_count(), 3);

  const auto list =
      std::make_shared<const SharedList>(SharedList{1, std::make_shared<SharedList>(SharedList{2, {}})});
  using Aliases = std::pair<std::shared_ptr<const SharedList>, std::shared_ptr<const int>>;
  const Aliases aliases = decoded(encoded(Aliases{list, {list, &list->value}}), Aliases());
  EXPECT_EQ(std::pair(aliases.first->next->value, *aliases.second), std::pair(2, 1));
  EXPECT_THAT(refusal_of([] { decoded(sealed("\1\2"), Texts()); }), HasSubstr("not there"));
}

TEST(SavedValues, OfAStandardClassGoThroughTheProgramsOwnFunctionIfItHasOne) {
  using Pointer = std::shared_ptr<const Catalogue>;
  EXPECT_EQ(description<Pointer>(), "custom");
  EXPECT_EQ(decoded(encoded<Pointer>(std::make_shared<Catalogue>(Catalogue{7})), Pointer())->size, 7);
}

template <class Source>
void expect_the_same_draws(Source source) {
  Random random(1);
  const auto draw = [](Source& from, Random numbers) {
    if constexpr (std::is_invocable_v<Source>) {
      return from();
    } else {
      return from(numbers);
    }
  };
  draw(source, random);  // A normal distribution now holds its next value.
  Source loaded = decoded(encoded(source), Source());
  EXPECT_TRUE(loaded == source) << detail::type_name<Source>();
  for (int done = 0; done < 100; ++done, random())
    ASSERT_EQ(draw(loaded, random), draw(source, random)) << detail::type_name<Source>();
}

TEST(SavedValues, OfTheStandardEnginesAndDistributionsGoOnWithTheSameDraws) {
  // NOLINTBEGIN(*-msc32-c, *-msc51-cpp, *-random-generator-seed): a test needs fixed seeds.
  expect_the_same_draws(std::mt19937(5));
  expect_the_same_draws(std::ranlux24(5));
  // NOLINTEND(*-msc32-c, *-msc51-cpp, *-random-generator-seed)
  expect_the_same_draws(std::normal_distribution(0.1, 1.0 / 3));
  expect_the_same_draws(std::poisson_distribution(40.1));
  const std::array bounds{0.1, 0.3, 1.7, 9.0};
  const std::array weights{0.7, 0.1, 1.0 / 3, 0.3};
  expect_the_same_draws(std::discrete_distribution<int>(weights.begin(), weights.end()));
  expect_the_same_draws(
      std::piecewise_constant_distribution<float>(bounds.begin(), bounds.end(), weights.begin()));
  expect_the_same_draws(
      std::piecewise_linear_distribution<double>(bounds.begin(), bounds.end(), weights.begin()));
  EXPECT_THAT(refusal_of([] { encoded(std::normal_distribution<double>(HUGE_VAL)); }), HasSubstr("not finite"));
}

TEST(SavedValues, AreLoadedUnderALimitThatTheirMemoryIsWithin) {
  constexpr std::size_t limit = 64 << 10;
  const std::vector<bool> bits(7 * limit, true);
  EXPECT_TRUE(decoded(encoded(bits), std::vector<bool>(), limit) == bits);
  const std::vector<long double> reals(limit / 17, 1.0L / 3);
  EXPECT_TRUE(decoded(encoded(reals), std::vector<long double>(), limit) == reals);
  EXPECT_EQ(decoded(encoded(std::vector<Compressed>(50)), std::vector<Compressed>(), limit).size(), 50U);
  // A small file must not be able to claim much memory, even in parts that are each within the limit.
  using Tables = std::vector<std::unordered_set<std::string>>;
  EXPECT_THAT(refusal_of([] { decoded(encoded(Tables(50, Tables::value_type(1000))), Tables(), limit); }),
              HasSubstr("memory limit"));
}

TEST(SavedValues, AreNestedAsDeepAsTheStackAllowsAndNotBelievedToBeHuge) {
  Chain chain;
  for (int length = 0; length < 2000; ++length) chain = {length, std::make_unique<Chain>(std::move(chain))};
  EXPECT_EQ(decoded(encoded(chain), Chain{}).next->value, 1998);
  std::thread([] {  // A new thread's stack is bounded, even if the main thread's is not.
    EXPECT_THAT(refusal_of([] { decoded(sealed(std::string(4'000'000, '\1')), Sampler::Tree{}); }),
                HasSubstr("needs more stack"));
  })
      .join();
  EXPECT_THAT(refusal_of([] { decoded(sealed("\xFF\xFF\xFF\xFF\xFF\x7F"), std::vector<int>()); }),
              HasSubstr("memory limit"));
}

}  // namespace
}  // namespace weft::test::saved_values
