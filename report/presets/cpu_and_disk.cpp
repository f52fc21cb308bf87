#include "cpu_and_disk.hpp"

#include <memory>

#include "../../catalog/describe.hpp"
#include "../../models/queueing/queueing.hpp"
#include "../../study/costs.hpp"

namespace weft::detail {

ModelDescription describe_cpu_and_disk(Time disk_service) {
  Network network(2);
  network[0] = {.name = "cpu", .interarrival = 50, .service = 10, .routes = {{1, 0.5, 0.5}}};
  network[1] = {.name = "disk", .interarrival = {}, .service = disk_service, .routes = {{0, 1, 1}}};
  Costs given = blank_machine().costs;
  given.event = 1.208e6;
  given.latency = 1.4e6;
  return describe_model(
      "queueing", "A CPU and a disk", Queueing{std::make_shared<const Network>(network)},
      {.lps = 2,
       .threads = 2,
       .virtual_machine = VirtualMachine{.costs = fill_costs(given, negligible_costs(given))}});
}

}  // namespace weft::detail
