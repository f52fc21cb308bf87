#include "../../sched/transport/inbox.hpp"

#include <gtest/gtest.h>

#include <thread>

#include "../../sched/transport/parcel_pool.hpp"

namespace weft::detail {
namespace {

TEST(Inbox, KeepsEachSendersParcelsInOrderAndLosesNone) {
  for (const auto& [kind, count] :
       {std::pair{Inbox::tbb, 3U}, {Inbox::moodycamel, 3U}, {Inbox::moodycamel, 9U}, {Inbox::list, 9U}}) {
    const WorkerId senders = count;
    const std::uint64_t each = 9000 / senders;
    const auto inbox = make_inbox(kind, senders);
    std::vector<std::jthread> threads;
    threads.reserve(senders);
    for (WorkerId sender = 0; sender < senders; ++sender) {
      threads.emplace_back([&, sender] {
        for (std::uint64_t number = 0; number < each; ++number) {
          auto parcel = ParcelPool().wrap(Parcel::Content::events, std::as_bytes(std::span(&number, 1)));
          parcel->label.from = sender;
          inbox->push(sender, std::move(parcel));
        }
      });
    }
    std::vector<std::uint64_t> expected(senders);
    for (std::uint64_t received = 0; received < senders * each; std::this_thread::yield()) {
      for (; const ParcelPtr parcel = inbox->pop(); ++received) {
        ASSERT_EQ(parcel->read<std::uint64_t>(), expected.at(parcel->label.from)++);
      }
    }
    EXPECT_EQ(inbox->pop(), nullptr);
  }
}

}  // namespace
}  // namespace weft::detail
