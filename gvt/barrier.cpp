// Each barrier is a fixed script for each worker. A line of the script either waits for a value and takes the
// minimum with it, or sends the current minimum to another worker.
#include "barrier.hpp"

#include <array>
#include <atomic>
#include <bit>
#include <deque>
#include <vector>

namespace weft::detail {
namespace {

// A one-way channel between two workers. The writer can be one episode ahead of the reader, but never two.
struct alignas(2 * cache_line) BarrierChannel {
  std::atomic<std::uint64_t> episode{0};
  std::array<Stamp, 2> values;
};

class ScriptedBarrier final : public MinimumBarrier {
 public:
  enum class Action : std::uint8_t { wait, report, notify };

  explicit ScriptedBarrier(WorkerId workers) : participants_(workers) {}

  /// Appends to the two workers' scripts.
  void connect(WorkerId from, WorkerId to, Action action) { await(to, send(from, action)); }

  BarrierChannel& send(WorkerId from, Action action) {
    return *participants_[from].script.emplace_back(Line{action, &channels_.emplace_back()}).channel;
  }
  void await(WorkerId to, BarrierChannel& channel) {
    participants_[to].script.push_back({Action::wait, &channel});
  }

  void arrive(WorkerId worker, const Stamp& value) override {
    Participant& participant = participants_[worker];
    ++participant.episode;
    participant.next_line = 0;
    participant.minimum = value;
  }

  std::optional<Stamp> poll(WorkerId worker, GvtTally& tally, Bus bus) override {
    Participant& participant = participants_[worker];
    for (; participant.next_line < participant.script.size(); ++participant.next_line) {
      const auto [action, channel] = participant.script[participant.next_line];
      Stamp& value = channel->values[participant.episode % 2];
      if (action == Action::wait) {
        if (bus.read(channel->episode) < participant.episode) return std::nullopt;
        participant.minimum = earlier(participant.minimum, value);
      } else {
        value = participant.minimum;
        // Pairs with the waiting worker's load.
        bus.write(channel->episode).store(participant.episode, std::memory_order_release);
        ++(action == Action::report ? tally.reports : tally.notifications);
      }
    }
    return participant.minimum;
  }

 private:
  struct Line {
    Action action;
    BarrierChannel* channel;
  };
  struct alignas(2 * cache_line) Participant {
    std::vector<Line> script;
    std::size_t next_line = 0;
    std::uint64_t episode = 0;
    Stamp minimum;
  };

  std::deque<BarrierChannel> channels_;
  std::vector<Participant> participants_;
};

using enum ScriptedBarrier::Action;

void write_tree(ScriptedBarrier& barrier, WorkerId workers) {
  for (WorkerId child = workers - 1; child > 0; --child) barrier.connect(child, (child - 1) / 2, report);
  for (WorkerId child = 1; child < workers; ++child) barrier.connect((child - 1) / 2, child, notify);
}

// Each worker beyond the largest power of two first sends its value to a partner, and gets the result from it
// at the end.
void write_butterfly(ScriptedBarrier& barrier, WorkerId workers) {
  const WorkerId core = std::bit_floor(workers);
  for (WorkerId extra = core; extra < workers; ++extra) barrier.connect(extra, extra - core, report);
  std::vector<BarrierChannel*> sent(core);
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
