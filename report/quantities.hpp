// What the reports chart.
#pragma once

#include "plot.hpp"

namespace weft::detail {

/// Those that compare with the sequential run refer to `study`, which must outlive them.
struct Quantities {
  explicit Quantities(const StudyResults& study);

  Quantity rate;
  Quantity speedup;
  Quantity efficiency;
  Quantity rolled_back;
  Quantity rollbacks;
  Quantity lag_time;
  Quantity lag_events;
  Quantity round_time;
  Quantity messages_per_round;
  Quantity gvt_messages;
  Quantity null_messages;
  Quantity memory;
};

/// Against the ideal: as many times the sequential rate as there are threads.
LineChart speedup_chart(const StudyResults& study);

}  // namespace weft::detail
