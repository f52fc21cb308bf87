// Which types can be saved, and that each comes back as it was.
#include <any>
#include <atomic>
#include <complex>
#include <random>
#include <thread>

#include "../../bench/suite/books.hpp"
#include "../../bench/suite/caches.hpp"
#include "../../bench/suite/cells.hpp"
#include "../../bench/suite/circuit.hpp"
#include "../../bench/suite/collector.hpp"
#include "../../bench/suite/shards.hpp"
#include "../../bench/suite/spiking.hpp"
#include "../../bench/suite/torus.hpp"
#include "../../bench/suite/workshop.hpp"
#include "../support/seeds.hpp"
#include "refusal.hpp"

namespace weft::test {
namespace {

using detail::Savable;

template <class T>
std::string encoded(const T& value) {
  std::string bytes;
  detail::Encoder out("it", [&](std::string_view more) { bytes += more; });
  out.shared.start_numbering(0, 1);
  detail::Archive<detail::Encoder>(out).transfer(const_cast<T&>(value));
  out.finish();
  return bytes;
}

template <class T>
T decoded(const std::string& bytes, T value, std::size_t memory_limit = 16 << 20) {
  std::istringstream stream(bytes);
  detail::Decoder in("it", stream);
  in.allow(memory_limit);
  detail::Archive<detail::Decoder>(in).transfer(value);
  in.finish();
  return value;
}

template <class T>
void expect_to_come_back(const T& value, const T& before = detail::make_blank<T>()) {
  EXPECT_TRUE(decoded(encoded(value), before) == value) << detail::type_name<T>();
}

template <class T>
std::string description() {
  return detail::Description<T>::text();
}

struct Nothing {
  bool operator==(const Nothing&) const = default;
};
struct Job {
  int number;
  std::string owner;
  bool operator==(const Job&) const = default;
};
struct Departure : Job {};
struct Tagged : Nothing {
  short value;
};
struct WithArrays {
  bool pins[2];
  Job jobs[2][2];
  Nothing nothing;
  std::optional<int> last;
  bool operator==(const WithArrays&) const = default;
};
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
struct Chain {
  int value = 0;
  std::unique_ptr<Chain> next;
};
class Hidden {
 public:
  explicit Hidden(int value = 0) : value_(value) {}
  bool operator==(const Hidden&) const = default;
  template <class Archive>
  friend void serialize(Archive& archive, Hidden& hidden) {
    archive & hidden.value_;
  }

 private:
  int value_;
};
struct Either {
  union {
    int whole;
    float real;
  };
  bool is_whole;
  void serialize(auto& archive) {
    archive(is_whole);
    is_whole ? archive(whole) : archive(real);
  }
};
struct WithEither {
  Either either;
};
struct Renamed : Either {};

struct Direction {
  bool is_down = false;
  bool operator()(int a, int b) const { return is_down ? b < a : a < b; }
};
struct Salted {
  std::size_t salt = 0;
  std::size_t operator()(int value) const { return value + salt; }
};
struct WithBitsAndOwners {
  unsigned kind : 3;
  std::vector<std::unique_ptr<int>> owned;
};
struct WithOtherSerialize {
  int value;
  [[nodiscard]] std::string serialize() const { return std::to_string(value); }
};
class Versioned {
 public:
  void serialize(auto& archive) { archive(value_); }
  void serialize(auto& archive, unsigned /*version*/) { archive(value_); }

 private:
  int value_ = 0;
};

struct ExtendedVersioned : Versioned {
  int extra;
};
struct WithVolatile {
  volatile int value;
};
struct WithPointer {
  std::vector<std::pair<int, const char*>> words;
};
struct WithUnion {
  int kind;
  union {
    int whole;
    float real;
  };
};
struct Extended : Job {
  int extra;
};
struct ExtendedEither : Either {
  char extra;
};
struct ExtendedHidden : Hidden {
  int extra;
};
struct WithConstant {
  const int id = 0;
};
struct WithReference {
  static inline int shared = 0;  // NOLINT(*-avoid-non-const-global-variables)
  int own = 0;
  int& other = shared;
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
struct Point {
  Point(int given_x, int given_y) : x(given_x), y(given_y) {}
  void serialize(auto& archive) { archive(x, y); }
  int x, y;
};
struct WithoutDefaults {
  Point from, to;  // Each accepts a braced list of two values, like an array of two.
  short pair[2];
  Random streams[2][2];
};
union Number {
  int whole;
  void serialize(auto& archive) { archive(whole); }
};
struct WithNamedUnion {
  Number number;
};
struct SharedList {
  int value = 0;
  std::shared_ptr<const SharedList> next;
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
struct Reseeded {
  static inline std::size_t seed = 0;  // NOLINT(*-avoid-non-const-global-variables)
  std::size_t operator()(int value) const { return value >> seed; }
};
struct WithUnnamedTypes {
  struct {
    float x, y;
  } place;
  struct {
    std::unique_ptr<int> owned;
  } inner;
};
template <class T>
struct WithAnonymousStruct {
  T kind;
  __extension__ struct {
    T x, y;
  };
};
struct WithAnonymousClass {
  __extension__ class {
   public:
    int x;
  };
};
struct Printable {
  int* pointer;
  void serialize(auto& out) const { out << *pointer; }
};
struct NeedsArguments {
  explicit NeedsArguments(std::string given) : text(std::move(given)) {}
  void serialize(auto& archive) { archive(text); }
  std::string text;
};

template <class... T>
constexpr bool none_is_savable = (!Savable<T> && ...);
static_assert(
    none_is_savable<std::map<int, int, bool (*)(int, int)>, ExtendedVersioned, WithVolatile, int*, WithPointer,
                    WithUnion, Extended, ExtendedEither, ExtendedHidden, WithConstant, WithReference,
                    std::shared_ptr<const std::exception>, std::shared_ptr<const WithPointer>, Printable,
                    std::shared_ptr<int>, std::string_view, std::any, std::function<void()>, std::atomic<int>,
                    std::vector<NeedsArguments>, std::unique_ptr<std::exception>>);
static_assert(none_is_savable<WithAnonymousStruct<int>, WithAnonymousClass>);
static_assert(Savable<NeedsArguments> && Savable<Renamed> && Savable<WithUnnamedTypes> &&
              Savable<WithNamedUnion>);

template <class... Model>
constexpr bool models_are_savable = (Savable<detail::SavedTypes<Model>> && ...);
static_assert(models_are_savable<suite::Books, suite::Caches, suite::Cells, suite::Circuit, suite::Collector,
                                 suite::Shards, suite::Spiking, suite::Torus, suite::Workshop>);

TEST(SavedValues, AreDescribedAlikeByEveryCompiler) {
  EXPECT_EQ(description<Departure>(), "struct(i32, list(c8))");
  EXPECT_EQ(description<Tagged>(), "struct(i16)");
  EXPECT_EQ(description<WithArrays>(),
            "struct(array2(bool), array2(array2(struct(i32, list(c8)))), struct, optional(i32))");
  EXPECT_EQ(description<Chain>(), "struct(i32, optional(^2))");
  EXPECT_EQ(description<Sampler::Event>(), "variant[Visit|Alarm](struct(list(c8), enum(u8)), struct)");
  EXPECT_EQ((description<std::unordered_multimap<long, Hidden>>()), "hashed_multimap(i64, custom)");
  EXPECT_EQ(description<WithoutDefaults>(), "struct(custom, custom, array2(i16), array2(array2(Random)))");
  EXPECT_EQ(description<SharedList>(), "struct(i32, shared(^2))");
  EXPECT_EQ((description<std::pair<std::complex<float>, std::chrono::sys_seconds>>()),
            "struct(complex(f32), time_point(duration1/1(i64)))");
  const std::string library = detail::standard_library;
  EXPECT_EQ(description<std::minstd_rand>(), "linear_congruential_engine[" + library + "|48271](u64)");
  EXPECT_EQ(description<std::normal_distribution<float>>(), "normal_distribution[" + library + "](f32)");
}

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

TEST(SavedValues, KeepWhatOrdersOrHashesTheirContainer) {
  expect_to_come_back(std::set<int, Direction>({1, 2, 3}, {true}));
  using Table = std::unordered_set<int, Salted>;
  EXPECT_EQ(decoded(encoded(Table({1, 2}, 0, {7})), Table()).hash_function().salt, 7U);
  using Heap = std::priority_queue<int, std::vector<int>, Direction>;
  Heap heap = decoded(encoded(Heap({true}, {4, 1, 3, 2})), Heap());
  heap.pop();
  EXPECT_EQ(heap.top(), 2);
}

// `add` puts an item with a key below 100 into the table.
template <class Table>
void expect_order_to_be_kept(void (*add)(Table&, int key, int step)) {
  for_seeds(100, [&](std::uint64_t seed) {
    Random random(seed);
    const int keys = 1 + random.below(random.bernoulli(0.5) ? 4 : 100);
    const auto churn = [&](Table& table, Random draws) {
      for (int step = draws.below(1 << draws.below(9)); step > 0; --step) {
        add(table, draws.below(keys), step);
        if (draws.bernoulli(0.2))
          table.erase(std::next(table.begin(), draws.below(static_cast<int>(table.size()))));
      }
    };
    Table table;
    churn(table, Random(random()));
    const bool is_overfull = random.bernoulli(0.2);
    if (is_overfull) table.max_load_factor(0.25);
    testing::internal::CaptureStderr();
    auto loaded = decoded(encoded(table), Table());
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
    EXPECT_TRUE(std::ranges::equal(loaded, table));
    if (is_overfull) return;  // It may grow at another moment.
    churn(table, random);
    churn(loaded, random);
    EXPECT_TRUE(std::ranges::equal(loaded, table));
  });
}

TEST(SavedValues, KeepAHashTablesOrderAlsoAsItGrowsOn) {
  expect_order_to_be_kept<std::unordered_multimap<int, int>>(
      [](auto& table, int key, int step) { table.emplace(key, step); });
  expect_order_to_be_kept<std::unordered_multimap<std::string, int>>(
      [](auto& table, int key, int step) { table.emplace(std::to_string(key), step); });
  expect_order_to_be_kept<std::unordered_set<std::string>>(
      [](auto& table, int key, int /*step*/) { table.insert(std::to_string(key)); });
}

TEST(SavedValues, OfAHashTableWhoseHashHasChangedComeBackWithOneWarning) {
  using Tables = std::vector<std::unordered_multiset<int, Reseeded>>;
  const Tables tables(2, {0, 8, 1, 9, 2, 3, 4, 2, 5, 6, 7, 21, 40, 0});
  const std::string bytes = encoded(tables);
  Reseeded::seed = 3;
  testing::internal::CaptureStderr();
  const Tables loaded = decoded(bytes, Tables());
  Reseeded::seed = 0;
  EXPECT_THAT(testing::internal::GetCapturedStderr(),
              testing::MatchesRegex("weft: warning: [^\n]*order cannot be restored[^\n]*\n"));
  EXPECT_THAT(loaded.at(1), testing::UnorderedElementsAreArray(tables[1]));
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
}  // namespace weft::test
