// The choices that a user has among GVT algorithms, and what they report.
#pragma once

#include <cstdint>

namespace weft {

/// How global virtual time is computed. See docs/gvt.md.
enum class Gvt { lb_ebt, fa, wait_free, uml, prn };

/// The shape of the barrier under `Gvt::uml` and `Sync::window`.
enum class Barrier { tree, butterfly };

/// What a GVT algorithm did.
struct GvtStatistics {
  std::uint64_t control_messages = 0;              ///< Requests to start a round or to report.
  std::uint64_t report_messages = 0;               ///< Local values on their way to being combined.
  std::uint64_t notify_messages = 0;               ///< Announcements of a new GVT.
  std::uint64_t acknowledgements = 0;              ///< Acknowledgements that travelled alone.
  std::uint64_t piggybacked_acknowledgements = 0;  ///< Those that travelled with events.
  double seconds_per_round = 0;                    ///< Mean time from the start of a round to its result.
  double indices_per_report = 0;                   ///< LB-EBT: mean number of bulk indices in a report.

  // Measured only under `Config::profile`, and 0 otherwise.
  double accuracy = 0;    ///< Mean of estimated GVT over true GVT.
  double lag_time = 0;    ///< Mean of true GVT less estimated GVT, in simulated time.
  double lag_events = 0;  ///< Mean number of events that lie between the two, over all workers.
};

}  // namespace weft
