// The experiment of Srinivasan and Reynolds (1993), and what they expect of larger systems.
#include <fmt/format.h>

#include <algorithm>

#include "../html/text.hpp"
#include "laboratory.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr unsigned network_cores = 1;  // For the thread that plays the reduction network.
constexpr double few_tens_of_microseconds = 50;

// The period is the shortest rest that the network's thread takes.
std::string prn_workload(const Laboratory& laboratory) {
  return fmt::format("--lps {} --end 2 --gvt-period 0.02", laboratory.scaled(16'384, 256));
}

Quantity lag_in_real_time(const Readings& runs) {
  return {"GVT lag in real time", "Microseconds", runs.of.round_time.read};
}

Evidence measure_lag(Laboratory& laboratory) {
  const unsigned workers = std::clamp(laboratory.machine().usable_cores - network_cores, 1U, 8U);
  const Readings runs(laboratory.sweep(
      fmt::format("{} --gvt prn --threads {}", prn_workload(laboratory), workers), network_cores));
  const double lag = runs.at("", runs.of.round_time);
  return {.claims = {{"A real network should bring a change into GVT within a few tens of microseconds.",
                      fmt::format("It takes {} µs with --threads {}.", figure_text(lag), workers),
                      "it takes under 50 µs", lag > 0 && lag < few_tens_of_microseconds}},
          .notes = {"The paper's network is hardware. Here one thread plays it, and sleeps for at least 20 µs "
                    "between passes; the operating system may wake it later than that."},
          .drawings = {draw(runs.chart(lag_in_real_time(runs)))}};
}

Evidence scale_lag(Laboratory& laboratory) {
  const unsigned most = laboratory.scaled(256, 64);
  const Readings runs(laboratory.sweep(
      fmt::format("{} --gvt prn --threads 2,4,8,16,32,{}", prn_workload(laboratory), most), network_cores));
  const double eight = runs.at("--threads 8", runs.of.round_time);
  const double widest = runs.along("", runs.of.round_time).back();
  return {
      .claims = {{"With eight processors GVT lags by about 10 µs.",
                  fmt::format("It lags by {} µs.", figure_text(eight)), "it lags by under 50 µs",
                  eight > 0 && eight < few_tens_of_microseconds},
                 {"With a few hundred processors the lag keeps its order of magnitude.",
                  fmt::format("With {} workers it is {} µs.", most, figure_text(widest)),
                  "it is under ten times that with eight", widest < 10 * eight}},
      .notes = {"The virtual machine charges nothing for a pass of the network, as if it were hardware. A real "
                "thread takes longer with every worker that it serves."},
      .drawings = {draw(runs.chart(lag_in_real_time(runs))), draw(runs.chart(runs.of.lag_events))}};
}

Evidence compare_lags(Laboratory& laboratory) {
  const Readings runs(laboratory.sweep(
      prn_workload(laboratory) + " --threads 8 --gvt prn,wait-free,fa,uml,lb-ebt", network_cores));
  const std::vector<double> lags = runs.along("", runs.of.lag_events);
  const std::vector<double> rates = runs.along("", runs.of.rate);
  const double least_other_lag = *std::min_element(lags.begin() + 1, lags.end());
  const double best_other_rate = *std::max_element(rates.begin() + 1, rates.end());
  return {
      .claims = {{"Its GVT is very close to the true one.",
                  fmt::format("On 8 workers it is {} events behind; the nearest other algorithm is {} behind.",
                              figure_text(lags[0]), figure_text(least_other_lag)),
                  "no other algorithm at the same period is nearer", lags[0] <= least_other_lag},
                 {"The workers get GVT at next to no cost.",
                  fmt::format("The rate is {} than with the fastest other algorithm.",
                              change_text(rates[0] / best_other_rate)),
                  "it is no more than 5% lower", rates[0] >= 0.95 * best_other_rate}},
      .notes =
          {"The network's thread has a core of its own, which the other algorithms could give to a worker."},
      .drawings = {draw(runs.chart(runs.of.lag_events)), draw(runs.chart(runs.of.rate))}};
}

}  // namespace

Preset prn_preset() {
  return {"prn",
          "How far the GVT of the parallel reduction network lags",
          "Srinivasan and Reynolds (1993)",
          {{"Lag on this machine's cores", measure_lag},
           {"Lag with more workers", scale_lag},
           {"Against the other algorithms", compare_lags}}};
}

}  // namespace weft::detail
