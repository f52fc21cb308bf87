// The pending set against a sorted reference, on many shapes of time.
#include "../../sched/events/pending_set.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include <weft/api/random.hpp>

namespace weft::detail {
namespace {

using Message = Envelope<8>;

struct Shape {
  const char* name;
  Time (*next)(Random&, Time now, std::uint64_t count);

  friend void PrintTo(const Shape& shape, std::ostream* out) { *out << shape.name; }
};

const std::array<Shape, 9> shapes{{
    {"smooth", [](Random& random, Time now, std::uint64_t) { return now + random.exponential(1); }},
    {"tied", [](Random& random, Time now, std::uint64_t) { return now + random.below(3); }},
    {"one_tick", [](Random&, Time, std::uint64_t) { return 7.0; }},
    {"bimodal", [](Random& random, Time now,
                   std::uint64_t) { return now + random.exponential(random.bernoulli(0.9) ? 1e-4 : 100); }},
    {"drifting",
     [](Random& random, Time now, std::uint64_t count) {
       return now + random.exponential(std::pow(10, 6 * std::sin(count / 3e3)));
     }},
    {"heavy_tailed", [](Random& random, Time now, std::uint64_t) { return now + random.pareto(0.2, 1); }},
    {"stragglers",
     [](Random& random, Time now, std::uint64_t) { return std::abs(now + random.normal(0.2, 1)); }},
    {"descending", [](Random&, Time, std::uint64_t count) { return 1e9 - static_cast<Time>(count); }},
    {"denormal", [](Random& random, Time now, std::uint64_t) { return now + 5e-324 * random.below(50); }},
}};

class Model {
 public:
  Model(const Shape& shape, std::uint64_t seed)
      : shape_(shape), random_(seed), senders_(1U << random_.below(12)) {}

  Message make_message() {
    Message message{};
    message.time = shape_.next(random_, now_, ++count_);
    message.tiebreak =
        first_tiebreak * (1 + random_.below(2)) + (random_.bernoulli(0.1) ? random_.below(256) : 0);
    message.sender = random_.below(senders_);
    message.serial = serial_of(count_, Kind::event);
    message.payload = std::bit_cast<decltype(message.payload)>(count_);
    return message;
  }

  void push_group() {
    std::array<Message, 64> group{};
    const std::uint64_t chosen = random_() >> random_.below(64U);
    for (std::size_t index = 0; index < group.size(); ++index) {
      group[index] = make_message();
      if ((chosen >> index & 1) != 0) reference_.insert(group[index]);
    }
    pending_.push_chosen(group.data(), chosen);
  }

  void push() {
    const Message message = make_message();
    if (random_.bernoulli(0.5)) {
      pending_.push(message);
    } else {
      pending_.push_chosen(&message, 1);
    }
    reference_.insert(message);
  }

  testing::AssertionResult pop() {
    const Message head = pending_.peek();
    if (reference_.empty())
      return head.time == never ? testing::AssertionSuccess() : testing::AssertionFailure();
    if (!annihilates(opposite(head), *reference_.begin()) || pending_.size() != reference_.size()) {
      return testing::AssertionFailure() << "got time " << head.time << " for " << reference_.begin()->time;
    }
    if (random_.bernoulli(0.05)) return testing::AssertionSuccess();  // Sometimes only peek.
    now_ = head.time;
    pending_.pop();
    reference_.erase(reference_.begin());
    return testing::AssertionSuccess();
  }

  void erase_some() {
    const auto doomed = [divisor = 2 + random_.below(5U)](const Message& message) {
      return message.sender % divisor == 1;
    };
    std::erase_if(reference_, doomed);
    for (bool is_done = false; !is_done;) {
      is_done = pending_.erase_if(doomed, [] { return false; });
      std::size_t seen = 0;
      pending_.for_each([&](const Message& message) { seen += reference_.count(message); });
      EXPECT_EQ(seen, reference_.size());
    }
  }

  [[nodiscard]] std::size_t size() const { return reference_.size(); }
  [[nodiscard]] std::size_t memory() const { return pending_.memory(); }

 private:
  const Shape& shape_;
  Random random_;
  LpId senders_;
  Time now_ = 0;
  std::uint64_t count_ = 0;
  PendingSet<8> pending_;
  std::set<Message, decltype([](const Header& a, const Header& b) { return before(a, b); })> reference_;
};

class PendingSetOn : public testing::TestWithParam<Shape> {};
INSTANTIATE_TEST_SUITE_P(, PendingSetOn, testing::ValuesIn(shapes),
                         [](const auto& info) { return info.param.name; });

TEST_P(PendingSetOn, GivesEventsInOrderWhileItKeepsOutgrowingTheBottom) {
  Model model(GetParam(), 1);
  Random random(1, 1);
  for (int swing = 0; swing < 400; ++swing) {
    for (const std::size_t size = 40 + random.below(30U); model.size() < size;) {
      model.push();
      ASSERT_TRUE(random.bernoulli(0.5) || model.pop());
    }
    for (const std::size_t size = random.below(30U); model.size() > size;) ASSERT_TRUE(model.pop());
  }
}

TEST_P(PendingSetOn, GivesEventsInOrderThatArriveInGroups) {
  for (const std::size_t size : {20, 200, 2000}) {
    Model model(GetParam(), size);
    for (int group = 0; group < 500; ++group) {
      model.push_group();
      while (model.size() > size) ASSERT_TRUE(model.pop());
    }
    while (model.size() > 0) ASSERT_TRUE(model.pop());
  }
}

TEST_P(PendingSetOn, GivesEventsInOrderWhileItGrowsHoldsAndShrinks) {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Model model(GetParam(), seed);
    Random random(seed, 1);
    const std::size_t scale = std::size_t{1} << seed;
    for (std::size_t filled = 0; filled < scale; ++filled) model.push();
    for (int phase = 0; phase < 6; ++phase) {
      const double share_of_pushes = random.uniform(0.3, 0.7);
      for (std::size_t step = 0; step < 1000 + scale / 4; ++step) {
        if (random.bernoulli(share_of_pushes)) {
          model.push();
        } else {
          ASSERT_TRUE(model.pop());
        }
      }
      if (random.bernoulli(0.2)) model.erase_some();
    }
    while (model.size() > 0) ASSERT_TRUE(model.pop());
    ASSERT_TRUE(model.pop());
  }
}

TEST(PendingSet, GivesAMillionEventsInOrderThroughSeveralLevelsOfBuckets) {
  Random random(1);
  PendingSet<0> pending;
  std::array<Envelope<0>, 64> group{};
  for (std::uint64_t count = 0; count < 1'000'000;) {
    for (Header& message : group)
      message = {1e6 + random.exponential(1), 0, 0, 0, serial_of(count++, Kind::event)};
    pending.push_chosen(group.data(), ~std::uint64_t{0});
  }
  std::uint64_t popped = 0;
  for (Stamp last; pending.size() > 0; ++popped) {
    Envelope<0> head = pending.peek();
    pending.pop();
    ASSERT_FALSE(before(head, last));
    last = stamp_of(head);
    head.time += 1e-9 + random.exponential(0.002);
    if (popped % 4 == 0) pending.push(head);
  }
  EXPECT_EQ(popped, 1'333'334U);
}

TEST(PendingSet, PausesWhileItSpreadsAHugeBucketAndKnowsItsEarliestMeanwhile) {
  for (const double spread : {0.0, 1.0}) {
    Random random(1);
    PendingSet<0> pending({.wants_pause = [] { return true; }});
    std::uint64_t count = 0;
    Stamp earliest = end_of_time;
    const auto push = [&] {
      const Envelope<0> message{{1 + spread * random.uniform(), first_tiebreak, random.below(100'000U), 0,
                                 serial_of(count++, Kind::event)}};
      earliest = earlier(earliest, stamp_of(message));
      pending.push(message);
    };
    while (count < 600'000) push();
    int pauses = 0;
    for (; pending.peek_or_pause().time == never; ++pauses) {
      push();
      ASSERT_EQ(stamp_of(pending.earliest()), earliest);
    }
    EXPECT_GT(pauses, 5);
    for (Stamp last; pending.size() > 0; pending.pop(), --count)
      ASSERT_TRUE(before(std::exchange(last, stamp_of(pending.peek())), pending.peek()));
    EXPECT_EQ(count, 0U);
  }
}

TEST(PendingSet, UsesChunksAgainAfterReturningThemToTheSystem) {
  Random random(1);
  PendingSet<0> pending({.slack = 0});
  for (int round = 0; round < 3; ++round) {
    constexpr std::uint64_t events = 100'000;
    for (std::uint64_t count = 0; count < events; ++count)
      pending.push({{round + random.uniform(), first_tiebreak, 0, 0, serial_of(count, Kind::event)}});
    std::uint64_t sum = 0;
    for (; pending.size() > 0; pending.pop()) sum += pending.peek().serial / serial_stride;
    EXPECT_EQ(sum, events * (events - 1) / 2);
  }
}

TEST_P(PendingSetOn, TakesMemoryInProportionToWhatItHolds) {
  Model model(GetParam(), 1);
  constexpr std::size_t held = 2000;
  for (int step = 0; step < 60'000; ++step) {
    while (model.size() < held) model.push();
    ASSERT_TRUE(model.pop());
    ASSERT_LT(model.memory(), 16 * held * sizeof(Message));
  }
}

}  // namespace
}  // namespace weft::detail
