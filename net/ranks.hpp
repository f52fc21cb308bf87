// Collective operations and messages among the ranks of one program.
//
// There is one collective operation, `exchange`, which is an all-gather. A rank that has failed takes part in
// the next exchange, whatever its purpose, and reports its failure there. So no rank ever waits for one that
// has given up. An exchange also separates phases: messages posted before it have arrived when it ends, and
// messages posted after it are not delivered until then.
#pragma once

#include <deque>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "carrier.hpp"
#include "plain.hpp"

namespace weft::detail {

/// Not thread-safe.
class Ranks {
 public:
  /// Thrown to abandon work once `has_peer_failed` is true. `together` replaces it with the other rank's
  /// exception.
  struct PeerFailed : std::runtime_error {
    PeerFailed() : std::runtime_error("another rank has failed") {}
  };

  explicit Ranks(std::unique_ptr<Carrier> carrier);
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  /// Does not wait for the other ranks. Any of them that starts another exchange gets an error.
  ~Ranks() = default;

  [[nodiscard]] unsigned rank() const { return rank_; }
  [[nodiscard]] unsigned size() const { return static_cast<unsigned>(peers_.size()); }
  [[nodiscard]] bool is_first() const { return rank_ == 0; }
  [[nodiscard]] bool are_whole_job() const { return carrier_->has_whole_job(); }
  void expect_threads() { carrier_->expect_threads(); }

  // Collective calls. All ranks must make them in the same order.

  /// Calls `work`. If that throws on any rank, this throws on all. It can be nested.
  void together(const std::function<void()>& work);
  /// Returns the argument of each rank.
  std::vector<std::string> exchange(const std::string& own);
  template <class T>
  std::vector<T> exchange_plain(const T& own) {
    std::vector<T> values;
    for (std::string_view bytes : exchange(plain_bytes(own))) values.push_back(take_plain<T>(bytes));
    return values;
  }
  /// Throws `ConfigError` unless all ranks pass the same lines. The message is `complaint`, followed by the
  /// first line that differs.
  void require_same(const std::string& complaint, const std::string& lines);

  // Asynchronous messages, for use between two exchanges.

  using Listener = std::function<void(unsigned from, std::string_view bytes)>;
  void listen(Listener listener) { listener_ = std::move(listener); }
  /// Sends `bytes` to the listener of rank `to`.
  void post(unsigned to, std::string bytes) { send(to, Kind::post, std::move(bytes)); }
  /// Processes the frames that have arrived, and returns whether there were any.
  bool poll();
  std::size_t undelivered() { return carrier_->undelivered(); }
  /// Whether another rank is already waiting in the next exchange.
  [[nodiscard]] bool is_awaited() const { return arrivals_ > 0; }
  [[nodiscard]] bool has_peer_failed() const { return has_peer_failed_; }

  // Point-to-point messages with a blocking receive, for use between two exchanges.

  void tell(unsigned to, std::string bytes) { send(to, Kind::direct, std::move(bytes)); }
  /// Waits for the next message that rank `from` sends with `tell`. Returns nothing if that rank has entered
  /// the next exchange.
  std::optional<std::string> hear(unsigned from);
  /// Calls `tell` and then `hear`. Throws `PeerFailed` if there is no answer.
  std::string ask(unsigned rank, std::string question);

 private:
  // Stored in the last byte of a frame. `part` and `failure` are a rank's contributions to an exchange.
  enum class Kind : char { post, direct, part, failure };

  struct Peer {
    std::deque<std::string> direct_messages;
    std::optional<std::string> part;
    std::deque<std::string> after_part;
  };

  void send(unsigned to, Kind kind, std::string bytes);
  bool take_arrivals();
  void rethrow_listener_error();
  void take(unsigned from, std::string frame);
  void await(const std::function<bool()>& condition);
  std::vector<std::string> all_gather(Kind kind, const std::string& own);
  void note_failure(const std::vector<std::string>& parts);

  std::unique_ptr<Carrier> carrier_;
  unsigned rank_;
  std::vector<Peer> peers_;
  Listener listener_;
  std::exception_ptr from_listener_;
  unsigned arrivals_ = 0;  // The parts that have arrived for the next exchange.
  bool has_peer_failed_ = false;
  bool has_frames_set_aside_ = false;
  std::optional<unsigned> departed_rank_;  // A rank that has left instead of taking part in the next exchange.

  unsigned depth_ = 0;  // The nesting depth of `together`.
  // Every exchange rethrows this, until this rank too has left the `together` in which it was thrown.
  std::exception_ptr failure_;
  unsigned failure_depth_ = 0;
};

using RankSource = std::function<std::shared_ptr<Ranks>()>;

}  // namespace weft::detail
