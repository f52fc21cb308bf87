#include <cerrno>
#include <charconv>
#include <system_error>

#include <weft/api/errors.hpp>
#include "../base/text.hpp"
#include "../base/utf8.hpp"
#include "../net/broadcast.hpp"
#include "../runtime/workers/worker_pool.hpp"
#include "layout.hpp"
#include "libm_probe.hpp"

namespace weft::detail {
namespace {

std::ifstream open_to_read(const std::filesystem::path& name) {
  std::ifstream file(name, std::ios::binary);
  std::error_code cause(file ? 0 : errno, std::generic_category());
  if (file && std::filesystem::is_directory(name, cause))
    cause = std::make_error_code(std::errc::is_a_directory);
  if (cause) throw CheckpointError("cannot read the checkpoint " + name.string() + ": " + cause.message());
  return file;
}

std::unique_ptr<std::istream> broadcast_of(std::istream& in, Ranks* ranks) {
  return ranks == nullptr ? nullptr : std::make_unique<Broadcast>(*ranks, in);
}

// Shortens and sanitises text from the file, for use in a one-line message.
std::string quoted(std::string text) {
  constexpr std::size_t longest = 400;
  if (text.size() > longest) text = std::string(whole_characters(text, longest)) + "...";
  return printable(text);
}

// Removes `clause` and all that follows it from `text`, and returns what followed.
std::string take_clause(std::string& text, std::string_view clause) {
  const std::size_t at = text.find(clause);
  if (at == std::string::npos) return "";
  std::string rest = text.substr(at + clause.size());
  text.resize(at);
  return rest;
}

}  // namespace

OpenCheckpoint::OpenCheckpoint(std::istream& in, Ranks* ranks)
    : broadcast_(broadcast_of(in, ranks)), in_("the checkpoint", broadcast_ ? *broadcast_ : in) {
  read_heading();
}

OpenCheckpoint::OpenCheckpoint(const std::filesystem::path& file, Ranks* ranks)
    : file_(ranks == nullptr || ranks->is_first() ? open_to_read(file) : std::ifstream()),
      broadcast_(broadcast_of(file_, ranks)),
      in_("the checkpoint " + file.string(), broadcast_ ? *broadcast_ : file_) {
  read_heading();
}

void OpenCheckpoint::read_heading() {
  transfer_heading(in_, types_, fingerprint_, notes_, resume_point_);
  if (auto note = notes_.extract(libm_note)) saved_libm_ = std::move(note.mapped());
  extras_.global = take_clause(types_.state, global_clause);
  if (const std::string count = take_clause(types_.state, streams_clause); !count.empty()) {
    const char* const end = count.data() + count.size();
    in_.expect(std::from_chars(count.data(), end, extras_.streams).ptr == end && extras_.streams > 1,
               "its number of random streams is impossible");
  }
  if (!extras_.global.empty()) transfer_observer(in_, resume_point_);
}

void OpenCheckpoint::load_into(Codec& codec, const FingerprintChecks& checks) {
  refuse_other_model(codec.types());
  refuse_other_extras(codec.extras());
  codec.omit_other_streams(extras_.streams == 1);
  check_fingerprint(fingerprint_of(codec.config()), checks);
  // Each rank also reads the other ranks' data, and discards it.
  const std::size_t readers = codec.engine().ranks() == nullptr ? 1 : codec.engine().ranks()->size();
  in_.allow(std::min(codec.config().memory_limit, ~std::size_t{0} / readers) * readers);
  codec.engine().restore(resume_point_, [&](WorkerPool& pool, const MemoryCheck& check_memory) {
    in_.watch_memory([&] { check_memory(*pool.workers().front()); });
    if (!extras_.global.empty()) codec.load_global(in_);
    load_lps(codec, pool, check_memory);
    load_events(codec, pool, check_memory);
    in_.watch_memory(nullptr);
  });
  in_.finish();
  if (file_.is_open())
    in_.expect(file_.peek() == std::ifstream::traits_type::eof(), "other bytes follow its end");
  if (codec.engine().ranks() == nullptr || codec.engine().ranks()->is_first()) warn_of_other_libm();
}

void OpenCheckpoint::warn_of_other_libm() const {
  if (saved_libm_.empty() || saved_libm_ == libm_probe()) return;
  print_warning(in_.name() +
                " was saved on a machine whose math library (libm) rounds differently. If the model uses it, "
                "as normal and gamma draws do, the result may differ from that of an uninterrupted run");
}

void OpenCheckpoint::refuse_other_model(const ModelTypes& types) const {
  const auto compare = [&](const char* part, const std::string& saved, const std::string& present) {
    return saved == present ? ""
                            : std::string(part) + " was " + quoted(saved) + ", and is now " + quoted(present);
  };
  const std::string state = compare("State", types_.state, types.state);
  const std::string event = compare("Event", types_.event, types.event);
  const std::string changes = state + (state.empty() || event.empty() ? "" : "; ") + event;
  if (types_.model != types.model)
    in_.refuse("is of another model: " + quoted(types_.model) + ", not " + types.model +
               (changes.empty() ? "" : ". Its types differ too: " + changes));
  if (!changes.empty()) in_.refuse("was saved with other types: " + changes);
}

// A model may gain streams, since those that a checkpoint lacks have not been used.
void OpenCheckpoint::refuse_other_extras(const Extras& extras) const {
  const auto text = [](const std::string& global) { return global.empty() ? "absent" : quoted(global); };
  if (extras_.global != extras.global)
    in_.refuse("was saved with other types: the Global of observe was " + text(extras_.global) +
               ", and is now " + text(extras.global));
  if (extras_.streams > 1 && extras_.streams != extras.streams)
    in_.refuse("was made with random_streams " + std::to_string(extras_.streams) + ", not " +
               std::to_string(extras.streams));
}

void OpenCheckpoint::check_fingerprint(const Fingerprint& fingerprint, const FingerprintChecks& checks) const {
  const auto require_equal = [&](const char* name, const std::string& saved, const std::string& present) {
    if (saved != present)
      in_.refuse("was made with " + std::string(name) + " " + saved + ", not " + present +
                 ", and the result depends on that");
  };
  require_equal("lps", std::to_string(fingerprint_.lps), std::to_string(fingerprint.lps));
  require_equal("seed", std::to_string(fingerprint_.seed), std::to_string(fingerprint.seed));
  if (fingerprint_.resolution != fingerprint.resolution)
    require_equal("resolution", number_text(fingerprint_.resolution), number_text(fingerprint.resolution));
  if (checks.on_lookahead && fingerprint_.lookahead != fingerprint.lookahead)
    require_equal("lookahead", number_text(fingerprint_.lookahead), number_text(fingerprint.lookahead));
  if (checks.on_links && fingerprint_.links != fingerprint.links)
    in_.refuse("was made with other links, and the result depends on them");
}

// Each worker is the first to touch its LPs and its events.
void OpenCheckpoint::load_lps(Codec& codec, WorkerPool& pool, const MemoryCheck& check_memory) {
  constexpr LpId between_checks = 16;  // A state's constructor may fill containers.
  pool.for_each_worker([&](Worker& worker) {
    LpId made = 0;
    pool.owners().for_each_lp(worker.id(), [&](LpId lp) {
      codec.make_lp(lp);
      if (++made % between_checks == 0) check_memory(worker);
    });
  });
  std::uint64_t& checksum = pool.workers().front()->stats().checksum;
  for (LpId lp = 0; lp < fingerprint_.lps; ++lp) {
    in_.count_item();
    if (pool.holds(lp)) {
      checksum += codec.load_lp(lp, in_);
    } else {
      codec.skip_lp(in_);
    }
  }
}

void OpenCheckpoint::load_events(Codec& codec, WorkerPool& pool, const MemoryCheck& check_memory) {
  // A batch is not metered until the workers take it, so it must be small. But it must be worth waking them
  // for.
  constexpr std::size_t largest_batch = 1 << 20;
  const std::uint64_t batch = 1 + std::min(largest_batch, codec.config().memory_limit / 32) /
                                      pool.workers().front()->partition().events().bytes_per_message();
  const LpId lps = codec.config().lps;
  Header last{};
  for (std::uint64_t left = transfer_count(in_, 0); left > 0;) {
    for (const std::uint64_t rest = left - std::min(left, batch); left > rest; --left) {
      Header event{};
      transfer_header(in_, event, last.time, lps);
      in_.expect(event.time >= resume_point_.now && before(stamp_of(last), stamp_of(event)),
                 "its events are out of order");
      in_.expect(!event.is(Kind::timer) || event.sender == event.target, "a timer is for another LP");
      codec.load_event(last = event, pool.owners().of(event.target), in_);
    }
    pool.for_each_worker([&](Worker& worker) {
      codec.take_events(worker.id(), worker.partition());
      check_memory(worker);
    });
  }
}

}  // namespace weft::detail
