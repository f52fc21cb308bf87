// A restored value must be the same as the original was, and behave the same from then on.
#include "../../sched/partition/saved_value.hpp"

#include <gtest/gtest.h>

#include <any>
#include <cmath>
#include <deque>
#include <list>
#include <map>
#include <memory_resource>
#include <queue>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include <weft/api/random.hpp>

namespace weft::detail {
namespace {

// Grows or shrinks the container by a random amount, and overwrites some of its values.
template <class Container>
void change_at_random(Container& container, Random& random) {
  const double growth = random.uniform();
  for (unsigned steps = random.below(200U); steps > 0; --steps) {
    const auto key = static_cast<int>(random.below(300U));
    if (!random.bernoulli(growth)) {
      if (!container.empty()) container.erase(std::next(container.begin(), key % std::ssize(container)));
    } else if constexpr (HasMappedValues<Container>) {
      container[key] = random.uniform();
    } else {
      container.insert(container.end(), key);
    }
  }
  if constexpr (requires { container.bucket_count(); }) {
    if (random.bernoulli(0.1)) container = Container();
    if (random.bernoulli(0.1)) container.reserve(random.below(500U));
    if (random.bernoulli(0.1) && container.size() > container.bucket_count() / 2)
      container.max_load_factor(0.5F);
  }
}

template <class Container>
void expect_exact_restoring() {
  static_assert(!SavedValue<Container>::is_plain_copy);
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    Random random(seed);
    Container container;
    Container twin;  // It is changed in the same way, but never restored.
    SavedValue<Container> saved(container);
    for (int round = 0; round < 10; ++round) {
      Random same = random;
      change_at_random(container, random);
      change_at_random(twin, same);
      // A hash table's order after a change also depends on its buckets and its load factor.
      ASSERT_TRUE(std::ranges::equal(container, twin)) << "seed " << seed;
      saved.save(container);
      change_at_random(container, random);
      saved.restore(container);
      ASSERT_TRUE(std::ranges::equal(container, twin)) << "seed " << seed;
    }
  }
}

TEST(SavedValue, RestoresSequences) {
  expect_exact_restoring<std::deque<int>>();
  expect_exact_restoring<std::list<int>>();
}

TEST(SavedValue, RestoresASequenceOfPairs) {
  using Jobs = std::deque<std::pair<int, double>>;
  static_assert(!SavedValue<Jobs>::is_plain_copy);
  const Jobs original{{1, 0.5}, {2, 1.5}};
  Jobs jobs{{3, 2.5}};
  SavedValue<Jobs>(original).restore(jobs);
  EXPECT_EQ(jobs, original);
}

TEST(SavedValue, RestoresOrderedMapsAndSets) {
  expect_exact_restoring<std::map<int, double>>();
  expect_exact_restoring<std::set<int, std::greater<>>>();
}

TEST(SavedValue, RestoresHashTablesInTheirOrder) {
  expect_exact_restoring<std::unordered_map<int, double>>();
  expect_exact_restoring<std::unordered_set<int>>();
}

TEST(SavedValue, RestoresAKeyThatWasReplacedByAnEquivalentOne) {
  std::set<double> keys{-1.0, 0.0, 1.0};
  const SavedValue<std::set<double>> saved(keys);
  keys = {-1.0, -0.0, 1.0};
  saved.restore(keys);
  ASSERT_EQ(keys.size(), 3U);
  EXPECT_FALSE(std::signbit(*std::next(keys.begin())));
}

TEST(SavedValue, RestoresMappedValuesWithoutTheirAssignmentOperator) {
  struct Job {
    explicit Job(int number) : id(number) {}
    Job(const Job&) = default;
    ~Job() = default;
    Job& operator=(const Job& /*other*/) { return *this; }  // NOLINT(*-self-assignment)

    const int id;
  };
  const auto expect_restored = []<class Map>(Map jobs) {
    jobs.emplace(1, Job(1));
    const SavedValue<Map> saved(jobs);
    jobs.clear();
    jobs.emplace(1, Job(2));
    saved.restore(jobs);
    EXPECT_EQ(jobs.at(1).id, 1);
  };
  expect_restored(std::map<int, Job>());
  expect_restored(std::unordered_map<int, Job>());
}

TEST(SavedValue, RestoresEveryMemberOfNestedStructs) {
  struct Desk {
    std::queue<int> line;
    int served[2][2];
  };
  struct Office {
    std::any note;
    Desk desk;
    std::string name;
  };
  static_assert(SavedValue<Office>::is_plain_copy != ties_safely);
  Office office{1, {std::queue<int>({1, 2}), {{3, 4}, {5, 6}}}, "first"};
  SavedValue<Office> saved(Office{});
  saved.save(office);
  office = {"other", {std::queue<int>({7}), {}}, "second"};
  saved.restore(office);

  EXPECT_EQ(std::any_cast<int>(office.note), 1);
  EXPECT_EQ(office.desk.line, std::queue<int>({1, 2}));
  EXPECT_EQ(office.desk.served[1][1], 6);
  EXPECT_EQ(office.name, "first");
}

TEST(SavedValue, CopiesAValueWholeIfItCannotBeRebuiltSafely) {
  struct WithBits {
    std::deque<int> line;
    unsigned flags : 3;
  };
  struct WithArray {
    std::deque<int> line;
    std::string names[2];
  };
  struct Derived : std::deque<int> {
    int extra;
  };
  struct WithAssignment {
    std::deque<int> line;
    WithAssignment& operator=(const WithAssignment&) = default;
  };
  EXPECT_TRUE(SavedValue<WithAssignment>::is_plain_copy);
  EXPECT_TRUE((SavedValue<std::unordered_map<const int, int, std::hash<int>>>::is_plain_copy));
  EXPECT_TRUE(SavedValue<WithBits>::is_plain_copy);
  EXPECT_TRUE(SavedValue<WithArray>::is_plain_copy);
  EXPECT_TRUE(SavedValue<Derived>::is_plain_copy);
  EXPECT_TRUE((SavedValue<std::map<int, int, bool (*)(int, int)>>::is_plain_copy));
  EXPECT_TRUE((SavedValue<std::map<int, std::string>>::is_plain_copy));
  EXPECT_TRUE((SavedValue<std::map<int, const int>>::is_plain_copy));
  EXPECT_TRUE((SavedValue<std::priority_queue<int, std::deque<int>>>::is_plain_copy));
  EXPECT_TRUE(SavedValue<std::set<std::string_view>>::is_plain_copy);
  EXPECT_TRUE(SavedValue<std::unordered_multiset<int>>::is_plain_copy);
  EXPECT_TRUE(SavedValue<std::pmr::deque<int>>::is_plain_copy);
}

}  // namespace
}  // namespace weft::detail
