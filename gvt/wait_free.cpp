// Wait-free GVT (Pellegrini and Quaglia 2014).
//
// Two atomic counters step the workers through two phases, and each worker takes a local minimum in both. No
// worker takes its second minimum until all have taken their first. A worker that finds a phase unfinished goes
// back to handling events.
//
// Invariant: every message is covered by some worker's report. A message sent before its sender's first minimum
// is in the receiver's inbox or pending set at the receiver's second minimum, or has been handled. A message
// sent between the sender's two minima is included in the second. Any later message is caused by an event that
// is covered.
#include <array>
#include <atomic>
#include <deque>

#include "looping_agent.hpp"

namespace weft::detail {
namespace {

// A node of a combining tree, with the two counters for a few workers or a few lower groups. The last member to
// increment a group's counter also increments the counter of the group above. So no cache line has more than a
// few writers, and no worker reads more than a few reports.
struct Group {
  static constexpr WorkerId most_members = 4;
  struct alignas(cache_line) Report {
    Stamp minimum;
  };

  // The counters are never reset: a phase of round r is over when its counter reaches r * members.
  alignas(cache_line) std::atomic<std::uint64_t> first_minima{0};
  std::atomic<std::uint64_t> second_minima{0};
  std::atomic<std::uint64_t> started{0};  // In the top group: the latest round.

  // A member writes its report before it increments `second_minima`. A worker reads the reports before it
  // increments `first_minima` in the next round. So writes and reads never overlap.
  std::array<Report, most_members> reports;

  alignas(cache_line) WorkerId members = 0;
  Group* above = nullptr;
  WorkerId place_above = 0;
};

struct PhaseCounters {
  explicit PhaseCounters(const GvtSettings& gvt_settings) : settings(gvt_settings) {
    for (WorkerId worker = 0; worker < settings.workers; ++worker) {
      if (worker % Group::most_members == 0) groups.emplace_back();
      ++groups.back().members;
    }
    for (std::size_t first = 0, end = groups.size(); end - first > 1; first = end, end = groups.size()) {
      for (std::size_t lower = first; lower < end; ++lower) {
        if ((lower - first) % Group::most_members == 0) groups.emplace_back();
        groups[lower].above = &groups.back();
        groups[lower].place_above = groups.back().members++;
      }
    }
  }

  GvtSettings settings;
  std::deque<Group> groups;  // Level by level, from the groups of workers to the top group.
};

class WaitFreeAgent final : public LoopingAgent {
 public:
  WaitFreeAgent(PhaseCounters& counters, const AgentContext& context)
      : LoopingAgent(counters.settings.start),
        own_(counters.groups[context.id / Group::most_members]),
        top_(counters.groups.back()),
        period_(counters.settings.period),
        context_(context) {}

  void on_send(WorkerId /*to*/, Label& label) override { minimum_ = earlier(minimum_, label.least); }

 private:
  Rounds rounds() override {
    const Bus bus = context_.bus;
    for (std::uint64_t round = 1;; ++round) {
      for (;; co_await next_turn()) {
        if (co_await bus.reading(top_.started) == round) break;
        if (!this_turn().urgent && this_turn().now - began_ < period_) continue;
        if ((co_await bus.writing(top_.started)).exchange(round) < round) ++context_.tally.controls;
        break;
      }
      began_ = this_turn().now;

      minimum_ = context_.host.local_minimum();
      for (Group* group = &own_; group != nullptr; group = group->above) {
        if (++co_await bus.writing(group->first_minima) < round * group->members) break;
      }
      for (;; co_await next_turn()) {
        if (co_await bus.reading(top_.first_minima) >= round * top_.members) break;
      }

      GvtHost& inbox = co_await bus.writing(context_.host);
      Stamp least = earlier(minimum_, inbox.minimum_with_inbox());
      ++context_.tally.reports;
      WorkerId place = context_.id % Group::most_members;
      for (Group* group = &own_;; group = group->above) {
        (co_await bus.writing(group->reports[place])).minimum = least;
        const std::uint64_t counted = ++co_await bus.writing(group->second_minima);
        if (counted < round * group->members || group == &top_) break;
        for (WorkerId member = 0; member < group->members; ++member)
          least = earlier(least, (co_await bus.reading(group->reports[member])).minimum);
        place = group->place_above;
      }
      for (;; co_await next_turn()) {
        if (co_await bus.reading(top_.second_minima) >= round * top_.members) break;
      }

      for (WorkerId member = 0; member < top_.members; ++member)
        least = earlier(least, (co_await bus.reading(top_.reports[member])).minimum);
      adopt(least);
      if (context_.id == 0) context_.tally.count_round(this_turn().now - began_);
      co_await next_turn();
    }
  }

  Group& own_;
  Group& top_;
  Nanoseconds period_;
  AgentContext context_;
  Stamp minimum_ = end_of_time;  // The minimum of the first phase and of all sends since.
  Nanoseconds began_ = 0;
};

}  // namespace

std::unique_ptr<GvtAlgorithm> make_gvt(Enumerator<Gvt::wait_free> /*name*/, const GvtSettings& settings) {
  return std::make_unique<BasicGvtAlgorithm<PhaseCounters, WaitFreeAgent>>(settings);
}

}  // namespace weft::detail
