// The states of other ranks' LPs, brought to the first one as it reads them, with a few of their neighbours.
#pragma once

#include <functional>
#include <vector>

#include "../net/ranks.hpp"
#include "wire.hpp"

namespace weft::detail {

/// On the first rank. The states stay for as long as it lives.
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

/// On the other ranks, until the first goes on to the next exchange.
void serve_states(Ranks& ranks, Wire& wire, const std::function<bool(LpId)>& holds);

}  // namespace weft::detail
