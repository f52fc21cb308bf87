// Counts the overheads that could grow with the number of workers, for PHOLD on a virtual machine. The counts
// depend only on the code and the costs below, and not on the machine that runs this program.
// Usage: weft_scaling [workers]...
#include <cstdio>
#include <string>
#include <vector>

#include <weft/weft.hpp>
#include "../../phold/phold.hpp"

namespace {

using weft::Gvt;
using weft::Sync;

struct Setting {
  const char* name;
  Sync sync;
  Gvt gvt;
};

weft::Result run(const Setting& setting, unsigned workers) {
  weft::Config config{.lps = 100'000, .threads = workers, .sync = setting.sync, .gvt = setting.gvt};
  if (setting.sync == Sync::window || setting.sync == Sync::null_message) config.lookahead = 0.1;
  config.virtual_machine = {{.event = 30,
                             .save = 5,
                             .undo = 60,
                             .message = 7,
                             .parcel = 150,
                             .step = 150,
                             .latency = 150,
                             .line = 150}};
  return weft::Simulation(weft::detail::Phold<weft::detail::NoPayload>({}, config.lookahead), config)
      .run_until(4);
}

double ratio(std::uint64_t count, std::uint64_t over) {
  return over == 0 ? 0 : static_cast<double>(count) / static_cast<double>(over);
}

void print_row(const Setting& setting, unsigned workers, double sequential_rate) {
  const weft::Result result = run(setting, workers);
  weft::detail::Overheads all;
  for (const weft::WorkerResult& worker : result.workers) {
    all.steps += worker.overheads.steps;
    all.parcels += worker.overheads.parcels;
    all.lines += worker.overheads.lines;
    all.moves += worker.overheads.moves;
  }
  // With many workers, each parcel and each null message accounts for one or two cache lines.
  std::printf("%-12s %7u %8.1f %10.0f %13.1f %10.1f %14.2f %9.1f %8.3f\n", setting.name, workers,
              result.event_rate / sequential_rate, ratio(result.processed_events, all.steps),
              ratio(result.remote_messages, all.parcels), ratio(all.lines, all.steps),
              ratio(result.gvt.control_messages, result.gvt_rounds * workers),
              ratio(all.moves, result.gvt.acknowledgements),
              ratio(result.rolled_back_events, result.committed_events));
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<unsigned> worker_counts;
  for (int index = 1; index < argc; ++index)
    worker_counts.push_back(static_cast<unsigned>(std::stoul(argv[index])));
  if (worker_counts.empty()) worker_counts = {8, 32, 128};
  const double sequential_rate = run({"", Sync::sequential, Gvt::wait_free}, 1).event_rate;
  std::puts(
      "setting      workers speed-up events/step events/parcel lines/step controls/round moves/ack undone");
  for (const Setting& setting :
       {Setting{"wait-free", Sync::optimistic, Gvt::wait_free}, Setting{"fa", Sync::optimistic, Gvt::fa},
        Setting{"lb-ebt", Sync::optimistic, Gvt::lb_ebt}, Setting{"uml", Sync::optimistic, Gvt::uml},
        Setting{"prn", Sync::optimistic, Gvt::prn}, Setting{"window", Sync::window, Gvt::wait_free},
        Setting{"null-message", Sync::null_message, Gvt::wait_free}}) {
    for (const unsigned workers : worker_counts) print_row(setting, workers, sequential_rate);
  }
}
