// The store in which an explanation keeps the chains of pending events.
#include "../../runtime/explain/pending_chains.hpp"

#include <gtest/gtest.h>

#include <cstdint>
#include <map>

namespace weft::test {
namespace {

// Both tied and close times make lists that are too long for the hash table, and have to be split.
TEST(PendingChains, ReturnEachChainOnceAtAnyScaleOfTime) {
  const auto key_for = detail::ChainTable::key_for;
  for (const Time scale : {0.0, 1e-300, 1e-9, 1.0, 1e9}) {
    SCOPED_TRACE(scale);
    detail::PendingChains chains;
    std::multimap<Time, std::uint64_t> pending;
    Random random(1);
    std::uint64_t keys = 0;
    const auto send = [&](Time now) {
      const Time time = now + scale * (random.bernoulli(0.5) ? random.below(3) : 1 + random.uniform() / 1000);
      pending.emplace(time, ++keys);
      chains.insert(time, key_for(keys), {keys, {}, 0});
    };
    while (keys < 20'000) send(0);
    chains.for_each([](detail::EventChains& each) { each = {each.longest(), {}, 7}; });
    for (; !pending.empty(); pending.erase(pending.begin())) {
      const auto [time, key] = *pending.begin();
      const detail::EventChains* const taken = chains.take(time, key_for(key));
      ASSERT_NE(taken, nullptr);
      ASSERT_EQ(taken->longest(), key);
      ASSERT_EQ(taken->last_sample(), key <= 20'000 ? 7 : 0);
      ASSERT_EQ(chains.take(time, key_for(key)), nullptr);
      if (keys < 40'000) send(time);
    }
  }
}

}  // namespace
}  // namespace weft::test
