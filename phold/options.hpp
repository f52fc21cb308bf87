// PHOLD's options. The number of LPs and the lookahead are in `Config`.
#pragma once

#include <cstdint>
#include <string>

#include "../formats/graph/graph_options.hpp"

namespace weft::detail {

/// The distribution of the part of a delay that exceeds the lookahead.
enum class Delay {
  exponential,
  uniform,       ///< From 0 to twice the mean.
  fixed,         ///< Always the mean, so that events tie.
  bimodal,       ///< Nine in ten are near a tenth of the mean, and the rest near nine times the mean.
  heavy_tailed,  ///< Lomax (Pareto from 0) of shape 2, whose variance is infinite.
  drifting,      ///< Exponential, with a mean that grows a thousandfold and falls back, over and over.
};

enum class Population {
  fixed,     ///< Each event sends one event.
  variable,  ///< Each event sends none, one or two.
};

struct PholdOptions {
  std::uint32_t events_per_lp = 16;
  double remote = 0.25;  ///< The probability of drawing the destination, rather than sending to oneself.
  double mean = 1;       ///< The mean of the whole delay, including the lookahead.
  Delay delay = Delay::exponential;
  std::uint64_t work_ns = 0;  ///< Wall-clock time that each event spends in a busy loop.
  double work_share = 1;      ///< The share of the LPs, starting from LP 0, whose events do that work.
  std::uint32_t payload = 0;  ///< Bytes that each event carries.
  Population population = Population::fixed;
  /// A graph file, along whose edges events are sent. If empty, any LP may send to any other.
  std::string graph{};
  GraphOptions graph_format{};
};

}  // namespace weft::detail
