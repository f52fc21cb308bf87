// The quantities that the reports plot.
#pragma once

#include "plot.hpp"

namespace weft::detail {

/// The quantities that compare with the sequential run refer to `study`, which must outlive them.
struct Quantities {
  explicit Quantities(const StudyResults& study);

  Quantity rate;
  Quantity speedup;
  Quantity efficiency;
  Quantity weak_efficiency;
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

/// Includes the ideal line, on which the speed-up equals the number of threads, and any ceilings.
LineChart speedup_chart(const StudyResults& study);

}  // namespace weft::detail
