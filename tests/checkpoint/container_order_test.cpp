// Ordered and hashed containers come back from a checkpoint in the same order.
#include "../support/seeds.hpp"
#include "saved_values.hpp"

namespace weft::test::saved_values {
namespace {

struct Direction {
  bool is_down = false;
  bool operator()(int a, int b) const { return is_down ? b < a : a < b; }
};
struct Salted {
  std::size_t salt = 0;
  std::size_t operator()(int value) const { return value + salt; }
};
struct Reseeded {
  static inline std::size_t seed = 0;  // NOLINT(*-avoid-non-const-global-variables)
  std::size_t operator()(int value) const { return value >> seed; }
};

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

}  // namespace
}  // namespace weft::test::saved_values
