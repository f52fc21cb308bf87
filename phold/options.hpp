// What can be chosen about PHOLD, beside the LP count and the lookahead, which are in `Config`.
#pragma once

#include <cstdint>
#include <string>

#include "../formats/graph/graph_options.hpp"

namespace weft::detail {

/// The distribution of a delay's part above the lookahead.
enum class Delay {
  exponential,
  uniform,       ///< From 0 to twice the mean.
  fixed,         ///< Always the mean, so that events tie.
  bimodal,       ///< Nine in ten are near a tenth of the mean, and the rest near nine times the mean.
  heavy_tailed,  ///< Lomax (Pareto from 0) of shape 2, whose variance is infinite.
  drifting,      ///< Exponential, with a mean that grows a thousandfold and falls back, over and over.
};

enum class Population {
  fixed,     ///< Each event sends one.
  variable,  ///< Each event sends none, one or two.
};

struct PholdOptions {
  std::uint32_t events_per_lp = 16;
  double remote = 0.25;  ///< The probability of drawing the destination, rather than sending to oneself.
  double mean = 1;       ///< Of the whole delay, lookahead included.
  Delay delay = Delay::exponential;
  std::uint64_t work_ns = 0;  ///< Real time that each event burns.
  double work_share = 1;      ///< Of the LPs, from the first on, whose events burn it.
  std::uint32_t payload = 0;  ///< Bytes that each event carries.
  Population population = Population::fixed;
  std::string graph{};  ///< The file of the network to send along. Empty: any LP may send to any.
  GraphOptions graph_format{};
};

}  // namespace weft::detail
