#include "fetched_states.hpp"

#include <array>

namespace weft::detail {

FetchedStates::~FetchedStates() {
  for (LpId lp = 0; lp < is_here_.size(); ++lp) {
    if (is_here_[lp]) wire_.forget_state(lp);
  }
}

void FetchedStates::fetch(LpId lp, unsigned holder) {
  constexpr LpId most_at_once = 4096;
  is_here_.resize(lps_);
  LpId end = lp;
  while (end < lps_ && end - lp < most_at_once && !is_here_[end]) ++end;
  if (end == lp) return;
  Decoder in("a state from another rank");
  for (in.open(ranks_.ask(holder, plain_bytes(std::array{lp, end}))); !in.is_at_end();) {
    const auto next = static_cast<LpId>(transfer_count(in, 0));
    wire_.read_state(next, in);
    is_here_[next] = true;
  }
}

void serve_states(Ranks& ranks, Wire& wire, const std::function<bool(LpId)>& holds) {
  constexpr std::size_t enough = 64 << 10;
  Encoder out("a state for the first rank");
  while (const std::optional<std::string> request = ranks.hear(0)) {
    std::string_view bytes = *request;
    for (auto [lp, end] = take_plain<std::array<LpId, 2>>(bytes); lp < end && out.position() < enough; ++lp) {
      if (!holds(lp)) continue;
      out.count(lp);
      wire.write_state(lp, out);
    }
    ranks.tell(0, out.take());
  }
}

}  // namespace weft::detail
