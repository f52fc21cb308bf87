// The costs of a prediction's virtual machine: as options, and where those that are not given come from.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "../catalog/options/option.hpp"
#include "../formats/json/place.hpp"

namespace weft::detail {

struct CostRow {
  const char* key;
  const char* option;
  double Costs::* member;
  const char* help;

  /// The other costs are the same for every model.
  [[nodiscard]] bool belongs_to_model() const { return member == &Costs::event || member == &Costs::save; }
};

inline constexpr std::array cost_rows{
    CostRow{"event", "event-cost", &Costs::event, "Handling an event and queueing what it sends"},
    CostRow{"save", "save-cost", &Costs::save, "Saving the state before an event, and collecting it"},
    CostRow{"undo", "undo-cost", &Costs::undo, "Undoing an event, or dealing with an anti-message"},
    CostRow{"message", "message-cost", &Costs::message, "Sending or receiving one event of a parcel"},
    CostRow{"parcel", "parcel-cost", &Costs::parcel, "Sending or receiving a parcel, or a protocol's message"},
    CostRow{"step", "step-cost", &Costs::step, "The fixed part of a worker's step"},
    CostRow{"latency", "latency", &Costs::latency, "From sending a parcel until it can be received"},
    CostRow{"crowding", "crowding-cost", &Costs::crowding, "Added to each event when several workers run"},
    CostRow{"line", "line-cost", &Costs::line, "Taking a cache line of shared memory from another worker"}};

/// A machine for which no cost has been given yet. A cost that is not given is NaN.
VirtualMachine blank_machine();

/// These options set the costs of `Config::virtual_machine`, which must have a value.
std::vector<Option> cost_options();

/// False if the event cost and the latency are both given.
bool needs_calibration(const Costs& given);

/// Whether all the costs that do not belong to a model are given.
bool has_machine_costs(const Costs& given);

/// `given`, with its missing costs taken from `others`.
Costs fill_costs(Costs given, const Costs& others);

/// The defaults when no calibration is needed. Each cost is 1% of the lesser of the event cost and the latency.
/// The exception is a cache line, which costs the lesser of a parcel and the latency, since both include one.
Costs negligible_costs(const Costs& given);

/// A sentence for `StudyResults::costs_origin`.
std::string costs_origin(const Costs& given);

/// "300ns", "1.208ms"
std::string cost_text(double nanoseconds);

/// In nanoseconds.
Fields cost_fields(const Costs& costs);
Costs read_costs(const JsonPlace& stored);

}  // namespace weft::detail
