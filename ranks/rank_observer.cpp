#include "rank_observer.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "../net/failure.hpp"

namespace weft::detail {
namespace {

constexpr const char* observers_differ = "the calls of observe differ between the ranks";

[[noreturn]] void refuse_other_steps() {
  throw std::logic_error(std::string(observers_differ) +
                         ": they gather or update differently. It may depend only on the model, its Global and "
                         "the world");
}

}  // namespace

// Each part says which step it is for, so all ranks notice if one of them takes another path through `observe`.
std::vector<std::string> RankObserver::exchange(Step step, std::string own) {
  own.push_back(static_cast<char>(step));
  std::vector<std::string> parts = ranks_.exchange(own);
  for (std::string& part : parts) {
    if (part.empty() || part.back() != static_cast<char>(step)) refuse_other_steps();
    part.pop_back();
  }
  return parts;
}

void RankObserver::call_together(const std::function<std::string()>& call) {
  ranks_.together([&] {
    const std::string outcome = call();
    exchange(Step::end, "");
    ranks_.require_same(observers_differ, outcome);
  });
}

LpFailure RankObserver::lowest_failure(const LpFailure& own) {
  LpFailure lowest = own;
  for (std::string_view part : exchange(Step::failure, plain_bytes(own.lp) + pack_failure(own.error))) {
    const auto lp = take_plain<LpId>(part);
    lowest.merge({lp, unpack_failure(part)});
  }
  return lowest;
}

void RankObserver::share_values(void* values, std::size_t size) {
  char* const bytes = static_cast<char*>(values);
  std::string own;
  for (LpId lp = 0; lp < lps_; ++lp) {
    if (rank_of_(lp) == ranks_.rank()) own.append(bytes + lp * size, size);
  }
  const std::vector<std::string> parts = exchange(Step::values, std::move(own));
  std::size_t total = 0;
  for (const std::string& part : parts) total += part.size();
  if (total != lps_ * size) refuse_other_steps();
  std::vector<std::size_t> taken(parts.size());
  for (LpId lp = 0; lp < lps_; ++lp) {
    const unsigned rank = rank_of_(lp);
    taken[rank] += parts[rank].copy(bytes + lp * size, size, taken[rank]);
  }
}

// The states come in rounds, so that no rank holds many of the others' at once.
void RankObserver::visit_remote_lps(const LpVisit& visit) {
  constexpr std::size_t enough = 1 << 20;
  Encoder out("a state for the other ranks");
  Decoder in("a state from another rank");
  LpId next = 0;
  for (bool any_came = true; any_came;) {
    for (; next < lps_ && out.position() < enough / ranks_.size(); ++next) {
      if (rank_of_(next) != ranks_.rank()) continue;
      out.count(next);
      wire_.write_state(next, out);
    }
    const std::vector<std::string> parts = exchange(Step::states, out.take());
    any_came = !std::ranges::all_of(parts, &std::string::empty);
    for (unsigned rank = 0; rank < parts.size(); ++rank) {
      if (rank == ranks_.rank()) continue;
      for (in.open(parts[rank]); !in.is_at_end();) {
        const auto lp = static_cast<LpId>(transfer_count(in, 0));
        wire_.read_state(lp, in);
        visit(lp);
        wire_.forget_state(lp);
      }
    }
  }
}

}  // namespace weft::detail
