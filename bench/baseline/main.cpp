// PHOLD with no engine: one thread, one std::priority_queue, no tie-breaking, no checks. Speeds are given as
// ratios to this program, which cancels most of the difference between machines. It prints its count of events.
//
// Usage: weft_baseline LPS EVENTS_PER_LP REMOTE END
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <iostream>
#include <pcg_random.hpp>
#include <queue>
#include <vector>

namespace {

struct Arrival {
  double time;
  std::uint32_t lp;

  friend bool operator>(const Arrival& a, const Arrival& b) { return a.time > b.time; }
};

double fraction(pcg32_fast& stream) { return (stream() + 0.5) * 0x1p-32; }

std::uint64_t count_events(std::uint32_t lps, std::uint32_t events_per_lp, double remote, double end) {
  pcg64 seeds;
  std::vector<pcg32_fast> streams;
  streams.reserve(lps);
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> arrivals;
  for (std::uint32_t lp = 0; lp < lps; ++lp) {
    pcg32_fast& stream = streams.emplace_back(seeds());
    for (std::uint32_t event = 0; event < events_per_lp; ++event)
      arrivals.push({-std::log(fraction(stream)), lp});
  }
  std::uint64_t count = 0;
  for (; !arrivals.empty() && arrivals.top().time < end; ++count) {
    Arrival arrival = arrivals.top();
    arrivals.pop();
    pcg32_fast& stream = streams[arrival.lp];
    if (fraction(stream) < remote) arrival.lp = static_cast<std::uint32_t>(fraction(stream) * lps);
    arrival.time -= std::log(fraction(stream));
    arrivals.push(arrival);
  }
  return count;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) {
    std::cerr << "Usage: weft_baseline LPS EVENTS_PER_LP REMOTE END\n";
    return 2;
  }
  const auto number = [&](int index) { return std::strtod(argv[index], nullptr); };
  std::cout << count_events(static_cast<std::uint32_t>(number(1)), static_cast<std::uint32_t>(number(2)),
                            number(3), number(4))
            << '\n';
}
