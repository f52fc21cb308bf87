// Fetches the states of other ranks' LPs to the first rank on demand, together with those of the next few LPs.
#pragma once

#include <functional>
#include <vector>

#include "../net/ranks.hpp"
#include "wire.hpp"

namespace weft::detail {

/// Used on the first rank. The fetched states are kept until it is destroyed.
class FetchedStates {
 public:
  FetchedStates(Ranks& ranks, Wire& wire, LpId lps) : ranks_(ranks), wire_(wire), lps_(lps) {}
  FetchedStates(const FetchedStates&) = delete;
  FetchedStates& operator=(const FetchedStates&) = delete;
  ~FetchedStates();

  void fetch(LpId lp, unsigned holder);

 private:
  Ranks& ranks_;
  Wire& wire_;
  LpId lps_;
  std::vector<bool> is_here_;
};

/// Used on the other ranks. It answers requests until the first rank enters the next exchange.
void serve_states(Ranks& ranks, Wire& wire, const std::function<bool(LpId)>& holds);

}  // namespace weft::detail
