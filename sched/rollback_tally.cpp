#include "rollback_tally.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

namespace weft::detail {
namespace {

constexpr std::size_t most_reported_pairs = 10;
// When there are so many, the three quarters with the fewest rollbacks are forgotten. That bounds the memory to
// half a megabyte, and a pair that matters comes often enough to stay.
constexpr std::size_t most_counted_pairs = 8192;

std::uint64_t key_of_pair(LpId sender, LpId lp) { return std::uint64_t{sender} << 32 | lp; }

}  // namespace

void RollbackTally::note_rollback(RollbackCause cause, LpId sender, LpId lp, std::uint64_t events) {
  const bool is_primary = cause == RollbackCause::straggler;
  const bool is_secondary = cause == RollbackCause::anti_message;
  RollbackSources::Kind& kind = is_primary ? kinds_.primary : is_secondary ? kinds_.secondary : kinds_.forced;
  ++kind.rollbacks;
  kind.events += events;
  kind.longest = std::max(kind.longest, events);
  const std::size_t length = events > 1 ? std::bit_width(events - 1) : 0;
  ++kind.lengths[std::min(length, kind.lengths.size() - 1)];
  if (is_primary || is_secondary)
    add(RollbackSources::Pair{sender, lp, is_primary ? 1U : 0U, is_secondary ? 1U : 0U, events});
}

void RollbackTally::add(const RollbackSources::Pair& pair) {
  if (pairs_.size() == most_counted_pairs) {
    const std::vector<RollbackSources::Pair> kept = worst_pairs(most_counted_pairs / 4);
    pairs_.clear();
    for (const RollbackSources::Pair& each : kept) pairs_.emplace(key_of_pair(each.sender, each.lp), each);
  }
  const auto [entry, is_new] = pairs_.try_emplace(key_of_pair(pair.sender, pair.lp), pair);
  if (is_new) return;
  entry->second.primary += pair.primary;
  entry->second.secondary += pair.secondary;
  entry->second.events += pair.events;
}

void RollbackTally::add(const RollbackSources& other) {
  for (const auto member : {&RollbackSources::primary, &RollbackSources::secondary, &RollbackSources::forced}) {
    RollbackSources::Kind& kind = kinds_.*member;
    const RollbackSources::Kind& more = other.*member;
    kind.rollbacks += more.rollbacks;
    kind.events += more.events;
    kind.longest = std::max(kind.longest, more.longest);
    std::ranges::transform(kind.lengths, more.lengths, kind.lengths.begin(), std::plus());
  }
  for (const RollbackSources::Pair& pair : other.pairs) add(pair);
}

void RollbackTally::add(const RollbackTally& other) {
  add(other.kinds_);
  for (const auto& [key, pair] : other.pairs_) add(pair);
}

std::vector<RollbackSources::Pair> RollbackTally::worst_pairs(std::size_t most) const {
  std::vector<RollbackSources::Pair> worst;
  worst.reserve(pairs_.size());
  for (const auto& [key, pair] : pairs_) worst.push_back(pair);
  const auto weight = [](const RollbackSources::Pair& pair) {
    return std::tuple(pair.primary + pair.secondary, pair.events, ~key_of_pair(pair.sender, pair.lp));
  };
  const auto end = worst.begin() + static_cast<std::ptrdiff_t>(std::min(most, worst.size()));
  std::ranges::partial_sort(worst, end, std::greater(), weight);
  worst.erase(end, worst.end());
  return worst;
}

RollbackSources RollbackTally::sources() const {
  RollbackSources sources = kinds_;
  sources.pairs = worst_pairs(most_reported_pairs);
  return sources;
}

}  // namespace weft::detail
