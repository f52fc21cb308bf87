// Either barrier is a script for each worker: wait for a value and fold it in, or hand the value on.
#include "barrier.hpp"

#include <array>
#include <atomic>
#include <bit>
#include <deque>
#include <vector>

namespace weft::detail {
namespace {

// One direction between two workers. The writer can be one episode ahead of the reader, but never two.
struct alignas(2 * cache_line) Cable {
  std::atomic<std::uint64_t> episode{0};
  std::array<Stamp, 2> values;
};

class ScriptedBarrier final : public MinimumBarrier {
 public:
  enum class Action : std::uint8_t { wait, report, notify };

  explicit ScriptedBarrier(WorkerId workers) : parties_(workers) {}

  /// Appends to the two workers' scripts.
  void connect(WorkerId from, WorkerId to, Action action) { await(to, send(from, action)); }

  Cable& send(WorkerId from, Action action) {
    return *parties_[from].script.emplace_back(Line{action, &cables_.emplace_back()}).cable;
  }
  void await(WorkerId to, Cable& cable) { parties_[to].script.push_back({Action::wait, &cable}); }

  void arrive(WorkerId worker, const Stamp& value) override {
    Party& party = parties_[worker];
    ++party.episode;
    party.next_line = 0;
    party.minimum = value;
  }

  std::optional<Stamp> poll(WorkerId worker, GvtTally& tally, Bus bus) override {
    Party& party = parties_[worker];
    for (; party.next_line < party.script.size(); ++party.next_line) {
      const auto [action, cable] = party.script[party.next_line];
      Stamp& value = cable->values[party.episode % 2];
      if (action == Action::wait) {
        if (bus.read(cable->episode) < party.episode) return std::nullopt;
        party.minimum = earlier(party.minimum, value);
      } else {
        value = party.minimum;
        // Pairs with the waiting worker's load.
        bus.write(cable->episode).store(party.episode, std::memory_order_release);
        ++(action == Action::report ? tally.reports : tally.notifications);
      }
    }
    return party.minimum;
  }

 private:
  struct Line {
    Action action;
    Cable* cable;
  };
  struct alignas(2 * cache_line) Party {
    std::vector<Line> script;
    std::size_t next_line = 0;
    std::uint64_t episode = 0;
    Stamp minimum;
  };

  std::deque<Cable> cables_;
  std::vector<Party> parties_;
};

using enum ScriptedBarrier::Action;

void write_tree(ScriptedBarrier& barrier, WorkerId workers) {
  for (WorkerId child = workers - 1; child > 0; --child) barrier.connect(child, (child - 1) / 2, report);
  for (WorkerId child = 1; child < workers; ++child) barrier.connect((child - 1) / 2, child, notify);
}

// Workers beyond the largest power of two hand their value to a partner first, and get the result back last.
void write_butterfly(ScriptedBarrier& barrier, WorkerId workers) {
  const WorkerId core = std::bit_floor(workers);
  for (WorkerId extra = core; extra < workers; ++extra) barrier.connect(extra, extra - core, report);
  std::vector<Cable*> sent(core);
  for (WorkerId distance = 1; distance < core; distance *= 2) {
    for (WorkerId worker = 0; worker < core; ++worker) sent[worker] = &barrier.send(worker, report);
    for (WorkerId worker = 0; worker < core; ++worker) barrier.await(worker, *sent[worker ^ distance]);
  }
  for (WorkerId extra = core; extra < workers; ++extra) barrier.connect(extra - core, extra, notify);
}

}  // namespace

std::unique_ptr<MinimumBarrier> make_barrier(Barrier shape, WorkerId workers) {
  auto barrier = std::make_unique<ScriptedBarrier>(workers);
  (shape == Barrier::tree ? write_tree : write_butterfly)(*barrier, workers);
  return barrier;
}

}  // namespace weft::detail
