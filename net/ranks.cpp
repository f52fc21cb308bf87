#include "ranks.hpp"

#include <algorithm>
#include <chrono>
#include <compare>
#include <sstream>
#include <utility>

#include <weft/api/errors.hpp>
#include "failure.hpp"
#include "wait.hpp"

namespace weft::detail {
namespace {

// If several ranks fail in one exchange, the failure with the least `Precedence` is reported. Ties go to the
// lowest rank.
struct Precedence {
  unsigned depth;
  bool is_consequence;

  friend auto operator<=>(const Precedence&, const Precedence&) = default;
};

}  // namespace

Ranks::Ranks(std::unique_ptr<Carrier> carrier)
    : carrier_(std::move(carrier)), rank_(carrier_->rank()), peers_(carrier_->size()) {}

void Ranks::together(const std::function<void()>& work) {
  ++depth_;
  std::exception_ptr own;
  bool is_consequence = false;
  try {
    work();
  } catch (const PeerFailed&) {
    own = std::current_exception();
    is_consequence = true;
  } catch (...) {
    own = std::current_exception();
  }
  const std::string packed = failure_ ? "" : pack_failure(own);
  const unsigned depth = depth_--;
  if (!failure_) {
    note_failure(
        all_gather(own ? Kind::failure : Kind::part, plain_bytes(Precedence{depth, is_consequence}) + packed));
    // Prefer the original exception, which keeps its exact type and its nested cause.
    if (own && failure_depth_ == depth && pack_failure(failure_) == packed) failure_ = own;
  }
  if (failure_) std::rethrow_exception(failure_depth_ >= depth ? std::exchange(failure_, nullptr) : failure_);
}

std::vector<std::string> Ranks::exchange(const std::string& own) {
  if (failure_) std::rethrow_exception(failure_);
  std::vector<std::string> parts = all_gather(Kind::part, own);
  note_failure(parts);
  if (failure_) std::rethrow_exception(failure_);
  rethrow_listener_error();
  for (std::string& part : parts) part.pop_back();
  return parts;
}

void Ranks::require_same(const std::string& complaint, const std::string& lines) {
  const std::vector<std::string> all = exchange(lines);
  const auto other = std::ranges::find_if(all, [&](const std::string& each) { return each != all.front(); });
  if (other == all.end()) return;
  std::istringstream first_lines(all.front());
  std::istringstream other_lines(*other);
  const auto next = [](std::istream& text) {
    std::string line;
    return std::getline(text, line) ? line : "nothing more";
  };
  std::string first;
  std::string second;
  while ((first = next(first_lines)) == (second = next(other_lines)) && first_lines) {
  }
  throw ConfigError(complaint + ": rank 0 has " + first + ", and rank " + std::to_string(other - all.begin()) +
                    " has " + second);
}

bool Ranks::poll() {
  const bool has_arrivals = take_arrivals();
  rethrow_listener_error();
  return has_arrivals;
}

void Ranks::rethrow_listener_error() {
  if (from_listener_) std::rethrow_exception(std::exchange(from_listener_, nullptr));
}

bool Ranks::take_arrivals() {
  bool has_arrivals = std::exchange(has_frames_set_aside_, false);
  for (unsigned from = 0; has_arrivals && from < size(); ++from) {
    for (std::string& frame : std::exchange(peers_[from].after_part, {})) take(from, std::move(frame));
  }
  for (std::optional<Carrier::Frame> frame; (frame = carrier_->receive()); has_arrivals = true)
    take(frame->from, std::move(frame->bytes));
  return has_arrivals;
}

std::optional<std::string> Ranks::hear(unsigned from) {
  Peer& peer = peers_[from];
  await([&] { return !peer.direct_messages.empty() || peer.part || departed_rank_; });
  if (peer.direct_messages.empty()) return std::nullopt;
  std::string message = std::move(peer.direct_messages.front());
  peer.direct_messages.pop_front();
  return message;
}

std::string Ranks::ask(unsigned rank, std::string question) {
  tell(rank, std::move(question));
  std::optional<std::string> answer = hear(rank);
  if (!answer) throw PeerFailed();
  return std::move(*answer);
}

void Ranks::send(unsigned to, Kind kind, std::string bytes) {
  bytes.push_back(static_cast<char>(kind));
  carrier_->send(to, std::move(bytes));
}

void Ranks::take(unsigned from, std::string frame) {
  Peer& peer = peers_[from];
  if (peer.part) return peer.after_part.push_back(std::move(frame));
  if (frame.empty()) {
    departed_rank_ = departed_rank_.value_or(from);
    ++arrivals_;
    has_peer_failed_ = true;
    return;
  }
  const auto kind = static_cast<Kind>(frame.back());
  if (kind >= Kind::part) {
    peer.part = std::move(frame);
    ++arrivals_;
    has_peer_failed_ = has_peer_failed_ || kind != Kind::part;
    return;
  }
  frame.pop_back();
  if (kind == Kind::direct) return peer.direct_messages.push_back(std::move(frame));
  try {
    if (listener_) listener_(from, frame);
  } catch (...) {  // An exchange may be in progress, so it is rethrown later.
    if (!from_listener_) from_listener_ = std::current_exception();
  }
}

void Ranks::await(const std::function<bool()>& condition) {
  using Clock = std::chrono::steady_clock;
  for (Clock::time_point since = Clock::now(); !condition();) {
    carrier_->undelivered();
    if (take_arrivals()) since = Clock::now();
    pause_after(Clock::now() - since);
  }
}

// Each returned part still ends in its `Kind` byte. Waits until everything has been sent, because the host may
// not call again for a long time. If a rank has left, it returns no parts, and sets a failure that no
// `together` clears.
std::vector<std::string> Ranks::all_gather(Kind kind, const std::string& own) {
  for (unsigned to = 0; to < size(); ++to) {
    if (to != rank_) send(to, kind, own);
  }
  await([&] { return departed_rank_ || (arrivals_ + 1 == size() && carrier_->undelivered() == 0); });
  if (departed_rank_) {
    failure_ = std::make_exception_ptr(
        std::runtime_error("rank " + std::to_string(*departed_rank_) + " has left the simulation"));
    return {};
  }
  peers_[rank_].part = own + static_cast<char>(kind);
  std::vector<std::string> parts;
  parts.reserve(size());
  for (Peer& peer : peers_) {
    parts.push_back(*std::exchange(peer.part, std::nullopt));
    peer.direct_messages.clear();
    has_frames_set_aside_ = has_frames_set_aside_ || !peer.after_part.empty();
  }
  arrivals_ = 0;
  has_peer_failed_ = false;
  return parts;
}

void Ranks::note_failure(const std::vector<std::string>& parts) {
  Precedence least{};
  for (std::size_t rank = 0; rank < parts.size(); ++rank) {
    if (static_cast<Kind>(parts[rank].back()) != Kind::failure) continue;
    std::string_view packed(parts[rank].data(), parts[rank].size() - 1);
    const auto precedence = take_plain<Precedence>(packed);
    if (failure_ && least <= precedence) continue;
    failure_ = unpack_failure(packed, rank != 0 ? "rank " + std::to_string(rank) + ": " : "");
    least = precedence;
  }
  failure_depth_ = least.depth;
}

}  // namespace weft::detail
