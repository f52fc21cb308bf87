// What the ranks exchange while each of them calls the model's `observe`.
#pragma once

#include "../net/ranks.hpp"
#include "../runtime/loop/observer.hpp"
#include "wire.hpp"

namespace weft::detail {

class RankObserver final : public ObserverPeers {
 public:
  using RankOf = std::function<unsigned(LpId)>;

  RankObserver(Ranks& ranks, Wire& wire, LpId lps, RankOf rank_of)
      : ranks_(ranks), wire_(wire), lps_(lps), rank_of_(std::move(rank_of)) {}

  [[nodiscard]] bool is_first_rank() const override { return ranks_.is_first(); }
  void call_together(const std::function<std::string()>& call) override;
  LpFailure lowest_failure(const LpFailure& own) override;
  void share_values(void* values, std::size_t size) override;
  void visit_remote_lps(const LpVisit& visit) override;

 private:
  enum class Step : char { failure, values, states, end };

  std::vector<std::string> exchange(Step step, std::string own);

  Ranks& ranks_;
  Wire& wire_;
  LpId lps_;
  RankOf rank_of_;
};

}  // namespace weft::detail
