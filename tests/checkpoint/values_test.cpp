// Which types can be saved, and that each comes back as it was.
#include <any>
#include <atomic>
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
  detail::Archive<detail::Encoder>(out).transfer(const_cast<T&>(value));
  out.finish();
  return bytes;
}

template <class T>
T decoded(const std::string& bytes, T value) {
  std::istringstream stream(bytes);
  detail::Decoder in("it", stream);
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
static_assert(none_is_savable<std::map<int, int, bool (*)(int, int)>, ExtendedVersioned, WithVolatile, int*,
                              WithPointer, WithUnion, Extended, ExtendedEither, ExtendedHidden, WithConstant,
                              WithReference, WithArrayOfStreams, Printable, std::shared_ptr<int>,
                              std::string_view, std::any, std::function<void()>, std::atomic<int>,
                              std::vector<NeedsArguments>, std::unique_ptr<std::exception>>);
static_assert(none_is_savable<WithAnonymousStruct<int>, WithAnonymousClass>);
static_assert(Savable<NeedsArguments> && Savable<Renamed> && Savable<WithUnnamedTypes>);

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

TEST(SavedValues, ComeBackFromTheStandardLibrarysTypesWhateverWasThere) {
  expect_to_come_back(
      std::tuple(-0.5F, 1.1L, u'x', std::byte{3}, std::chrono::hours(2), std::bitset<70>(5) << 65));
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
  EXPECT_THAT(refusal_of([] { decoded(encoded(Hidden(1)), Either{}); }), HasSubstr("is of changed types"));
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

TEST(SavedValues, KeepAHashTablesOrderAlsoAsItGrowsOn) {
  for_seeds(100, [](std::uint64_t seed) {
    Random random(seed);
    const auto churn = [](std::unordered_multimap<int, int>& table, Random draws) {
      for (int step = draws.below(1 << draws.below(9)); step > 0; --step) {
        table.emplace(draws.below(100), step);
        if (draws.bernoulli(0.3)) table.erase(draws.below(100));
      }
    };
    std::unordered_multimap<int, int> table;
    churn(table, Random(random()));
    auto loaded = decoded(encoded(table), std::unordered_multimap<int, int>());
    EXPECT_TRUE(std::ranges::equal(loaded, table));
    churn(table, random);
    churn(loaded, random);
    EXPECT_TRUE(std::ranges::equal(loaded, table));
  });
}

TEST(SavedValues, AreNestedAsDeepAsTheStackAllowsAndNotBelievedToBeHuge) {
  Chain chain;
  for (int length = 0; length < 2000; ++length) chain = {length, std::make_unique<Chain>(std::move(chain))};
  EXPECT_EQ(decoded(encoded(chain), Chain{}).next->value, 1998);
  std::thread([] {  // Its stack has a bound, also where the main thread's has none.
    EXPECT_THAT(refusal_of([] { decoded(sealed(std::string(4'000'000, '\1')), Sampler::Tree{}); }),
                HasSubstr("needs more stack"));
  })
      .join();
  EXPECT_THAT(refusal_of([] { decoded(sealed("\xFF\xFF\xFF\xFF\xFF\x7F"), std::vector<int>()); }),
              HasSubstr("memory limit"));
}

}  // namespace
}  // namespace weft::test
