#include "figures.hpp"

#include <cmath>

namespace weft::detail {

Value figure(double number) { return std::isnan(number) ? Value() : Value(number); }

Value result_value(const Tally& tally, Time /*end*/) {
  return Fields{{"count", tally.count()},
                {"mean", figure(tally.mean())},
                {"variance", figure(tally.variance())},
                {"min", figure(tally.min())},
                {"max", figure(tally.max())}};
}

Value result_value(const TimeAverage& average, Time end) {
  return Fields{{"mean", average.mean(end)}, {"max", average.max()}};
}

Value result_value(const Histogram& histogram, Time /*end*/) {
  return Fields{{"count", histogram.count()},
                {"min", figure(histogram.quantile(0))},
                {"median", figure(histogram.quantile(0.5))},
                {"p95", figure(histogram.quantile(0.95))},
                {"p99", figure(histogram.quantile(0.99))},
                {"max", figure(histogram.quantile(1))}};
}

Value result_value(const QueueStatistics& statistics, Time end) {
  return Fields{{"length", result_value(statistics.length, end)},
                {"wait", result_value(statistics.wait, end)},
                {"abandoned", statistics.abandoned}};
}

Value result_value(const ResourceStatistics& statistics, Time end) {
  return Fields{{"utilization", statistics.utilization(end)},
                {"in_use", result_value(statistics.in_use, end)},
                {"queue", result_value(statistics.queue, end)},
                {"preempted", statistics.preempted}};
}

Value result_value(const StockStatistics& statistics, Time end) {
  return Fields{{"utilization", statistics.utilization(end)},
                {"content", result_value(statistics.content, end)},
                {"puts", result_value(statistics.puts, end)},
                {"gets", result_value(statistics.gets, end)}};
}

}  // namespace weft::detail
