// Gauss-Newton steps on the squared errors. Time is nearly linear in the costs, so a few steps are enough.
// But a small change of cost can tip a throttle one way or the other, so the best step is kept, not the last.
#include "fit.hpp"

#include <algorithm>
#include <numeric>

namespace weft::detail {
namespace {

// Regularisation: changing a cost by 100% of its guess is penalised like an error of 2% in one run.
constexpr double pull_to_guess = 0.02 * 0.02;

struct Attempt {
  Costs costs;
  std::vector<double> errors;
};

// How the errors change when one cost is increased by its guessed value.
struct Direction {
  double Costs::* cost;
  std::vector<double> slopes;
};

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Minimises the squares of the linearised errors by coordinate descent, which makes it easy to keep the costs
// positive.
Costs descend(Attempt start, const Costs& guess, const std::vector<Direction>& directions) {
  auto& [costs, errors] = start;
  constexpr int sweeps = 2000;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (const auto& [cost, slopes] : directions) {
      const double multiple = costs.*cost / guess.*cost;
      const double gradient = dot(slopes, errors) + pull_to_guess * (multiple - 1);
      const double change = std::max(-multiple, -gradient / (dot(slopes, slopes) + pull_to_guess));
      costs.*cost = (multiple + change) * guess.*cost;
      for (std::size_t run = 0; run < errors.size(); ++run) errors[run] += change * slopes[run];
    }
  }
  return costs;
}

}  // namespace

Costs fit_costs(const Costs& guess, std::span<double Costs::* const> unknown, const TimeRatios& ratios) {
  const auto evaluate = [&](const Costs& costs) {
    Attempt attempt{costs, ratios(costs)};
    for (double& error : attempt.errors) error -= 1;
    return attempt;
  };
  std::vector<Attempt> attempts{evaluate(guess)};
  for (int step = 0; step < 3; ++step) {
    const Attempt& last = attempts.back();
    std::vector<Direction> directions;
    for (const auto cost : unknown) {
      Costs raised = last.costs;
      raised.*cost += guess.*cost;
      std::vector<double>& slopes = directions.emplace_back(Direction{cost, evaluate(raised).errors}).slopes;
      std::ranges::transform(slopes, last.errors, slopes.begin(), std::minus());
    }
    attempts.push_back(evaluate(descend(last, guess, directions)));
  }
  return std::ranges::min(attempts, {},
                          [](const Attempt& attempt) { return dot(attempt.errors, attempt.errors); })
      .costs;
}

}  // namespace weft::detail
