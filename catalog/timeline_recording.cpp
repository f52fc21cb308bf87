#include "timeline_recording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "../net/ranks.hpp"
#include "../runtime/explain/inspection.hpp"
#include "../runtime/workers/worker_pool.hpp"

namespace weft::detail {
namespace {

// The events of one process, each followed by a comma. Times are whole microseconds, so that slices which touch
// do not seem to overlap.
class TraceEventWriter {
 public:
  TraceEventWriter(unsigned rank, Nanoseconds origin, const Result& result)
      : pid_(rank + 1), origin_(origin), result_(result) {}

  void name_process(const std::string& name) { add("M", "process_name", 0, 0, Fields{{"name", name}}); }

  void add_worker(WorkerId worker, const std::vector<WorkerInterval>& intervals) {
    const std::string name = fmt::format("worker {}", worker);
    add("M", "thread_name", worker, 0, Fields{{"name", name}});
    if (intervals.empty()) return;
    if (worker == 0) add_slice("init", worker, 0, microseconds(intervals.front().begin));
    Counters earlier;
    for (const WorkerInterval& interval : intervals) {
      add_activity(worker, interval, std::exchange(earlier, interval.counters));
      const Time gvt = std::min(interval.gvt, result_.foremost_time);
      const std::int64_t end = microseconds(interval.end);
      if (worker == 0) add("C", "GVT", worker, end, Fields{{"time", gvt}});
      if (std::isfinite(interval.clock))  // Otherwise it has no event.
        add("C", name, worker, end, Fields{{"clock", interval.clock}, {"ahead of GVT", interval.clock - gvt}});
    }
  }

  void add_change(const ModeChange& change) {
    const std::uint64_t workers = change.workers;
    std::string name = fmt::format("{} worker{}", workers, workers == 1 ? "" : "s");
    if (change.speculates) name += ", speculating";
    if (change.moved_lps > 0) name += ", new placement";
    Fields details{{"time", change.gvt}, {"workers", workers}, {"moved_lps", change.moved_lps}};
    const auto choice = std::ranges::find_if(result_.tuning, [&](const Tuning& each) {
      return each.time == change.gvt && each.workers == change.workers;
    });
    if (choice != result_.tuning.end()) details.push_back({"reason", choice->reason});
    add("i", name, 0, microseconds(change.when), details, R"(,"s":"p")");
    add("C", "workers", 0, microseconds(change.when), Fields{{"in use", workers}});
  }

  std::string take() { return std::move(text_); }

 private:
  [[nodiscard]] std::int64_t microseconds(Nanoseconds time) const { return (time - origin_) / 1000; }

  // The steps of an interval have been added up, so each activity gets one slice of its total length.
  void add_activity(WorkerId worker, const WorkerInterval& interval, const Counters& earlier) {
    const std::uint64_t handled = interval.counters.processed_events - earlier.processed_events;
    const std::uint64_t undone = interval.counters.rolled_back_events - earlier.rolled_back_events;
    const std::uint64_t rollbacks = interval.counters.rollbacks - earlier.rollbacks;
    const TimeSpent spent = with_rollback_share(interval.seconds, static_cast<double>(undone + rollbacks),
                                                static_cast<double>(handled - std::min(handled, undone)));
    const std::array<std::pair<const char*, double>, 5> activities{{{"events", spent.events},
                                                                    {"rollback", spent.rollback},
                                                                    {"inbox", spent.inbox},
                                                                    {"GVT", spent.gvt},
                                                                    {"idle", spent.idle}}};
    Nanoseconds begin = interval.begin;
    for (const auto& [name, seconds] : activities) {
      const Nanoseconds end = std::min<Nanoseconds>(interval.end, begin + std::llround(seconds * 1e9));
      add_slice(name, worker, microseconds(std::exchange(begin, end)), microseconds(end));
    }
  }

  void add_slice(std::string_view name, WorkerId worker, std::int64_t begin, std::int64_t end) {
    if (end > begin) add("X", name, worker, begin, {}, fmt::format(R"(,"dur":{})", end - begin));
  }

  void add(std::string_view phase, std::string_view name, WorkerId worker, std::int64_t time,
           const Fields& args, std::string_view more = "") {
    fmt::format_to(std::back_inserter(text_),
                   R"({{"ph":"{}","name":"{}","pid":{},"tid":{},"ts":{}{}{}}},)"
                   "\n",
                   phase, name, pid_, pid_ * threads_per_process + worker, time, more,
                   args.empty() ? "" : R"(,"args":)" + to_text(args));
  }

  static constexpr unsigned threads_per_process = 10'000;  // Viewers expect a thread's number to be unique.

  unsigned pid_;
  Nanoseconds origin_;
  const Result& result_;
  std::string text_;
};

}  // namespace

TimelineRecording::TimelineRecording(const AnySimulation& simulation, std::string name)
    : name_(std::move(name)),
      ranks_(simulation.settings().ranks),
      timeline_(simulation.settings().config.threads, ranks_ ? ranks_->size() : 1),
      origin_(wall_clock()) {
  simulation.inspection()->engine.with_workers([&](WorkerPool& pool) { pool_ = &pool; });
  pool_->set_timeline(&timeline_);
}

TimelineRecording::~TimelineRecording() { pool_->set_timeline(nullptr); }

std::string TimelineRecording::json(const Result& result) const {
  TraceEventWriter writer(ranks_ ? ranks_->rank() : 0, origin_, result);
  writer.name_process(ranks_ ? fmt::format("{}, rank {}", name_, ranks_->rank()) : name_);
  for (WorkerId worker = 0; worker < timeline_.workers().size(); ++worker)
    writer.add_worker(worker, timeline_.workers()[worker].intervals());
  for (const ModeChange& change : timeline_.changes()) writer.add_change(change);

  std::string text = "{\"displayTimeUnit\":\"ms\",\"traceEvents\":[\n";
  for (const std::string& part : ranks_ ? ranks_->exchange(writer.take()) : std::vector{writer.take()})
    text += part;
  text.erase(text.rfind(','), 1);
  return text + "]}\n";
}

}  // namespace weft::detail
