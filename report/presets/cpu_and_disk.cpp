#include "cpu_and_disk.hpp"

#include "../../catalog/built_in/models.hpp"
#include "../../study/costs.hpp"

namespace weft::detail {

petri::Scenario cpu_and_disk(Time disk_service, Time end) {
  Network network(2);
  network[0] = {.name = "cpu", .interarrival = 50, .service = 10, .routes = {{1, 0.5, 0.5}}};
  network[1] = {.name = "disk", .interarrival = {}, .service = disk_service, .routes = {{0, 1, 1}}};
  Costs given = blank_machine().costs;
  given.event = 1.208e6;
  given.latency = 1.4e6;
  return {.network = network, .end = end, .costs = fill_costs(given, negligible_costs(given))};
}

ModelDescription describe_on_virtual_machine(const petri::Scenario& scenario) {
  ModelDescription model = describe_queueing_of(scenario.network);
  model.defaults.config.threads = static_cast<unsigned>(scenario.network.size());
  model.defaults.config.virtual_machine = VirtualMachine{.costs = scenario.costs};
  return model;
}

std::unique_ptr<ThrottlePolicy> make_unbatched_policy() {
  struct Unbatched final : ThrottlePolicy {
    Allowance allow(const WorkerView& /*view*/) override { return {.events = 1}; }
  };
  return std::make_unique<Unbatched>();
}

}  // namespace weft::detail
