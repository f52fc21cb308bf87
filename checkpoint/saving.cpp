#include <algorithm>
#include <exception>
#include <ostream>

#include <weft/api/errors.hpp>
#include "../runtime/workers/worker_pool.hpp"
#include "bytes/durable_file.hpp"
#include "from_ranks.hpp"
#include "layout.hpp"
#include "libm_probe.hpp"

namespace weft::detail {
namespace {

// An exception from `count` or `write` is rethrown outside `with_workers`, so that it does not count as a
// failure of the engine.
template <class Count, class Write>
void visit_events(Codec& codec, Count count, Write write) {
  std::exception_ptr failure;
  const auto attempt = [&](auto work) {
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
    return !failure;
  };
  codec.engine().with_workers([&](WorkerPool& pool) {
    const std::vector<Partition*> partitions = pool.partitions();
    std::uint64_t events = 0;
    for (Partition* partition : partitions) events += partition->events().count_live_events();
    if (attempt([&] { count(events); }))
      codec.read_events(partitions, [&](const Header& event) { return attempt([&] { write(event); }); });
  });
  if (failure) std::rethrow_exception(failure);
}

// Streams that were never used are left out. A model that is older than them may have a constant named
// `random_streams` for another purpose, and its checkpoints so stay as they were.
Extras extras_in_use(Codec& codec) {
  Extras extras = codec.extras();
  if (extras.streams == 1) return extras;
  const Engine& engine = codec.engine();
  Ranks* const ranks = engine.ranks();
  bool is_used = false;
  for (LpId lp = 0; lp < codec.config().lps && !is_used; ++lp)
    is_used = (ranks == nullptr || engine.rank_of(lp) == ranks->rank()) && codec.has_used_other_streams(lp);
  if (ranks != nullptr) is_used = std::ranges::max(ranks->exchange_plain(int{is_used})) != 0;
  codec.omit_other_streams(!is_used);
  if (!is_used) extras.streams = 1;
  return extras;
}

void save_contents(Codec& codec, ResumePoint point, const Extras& extras, Notes notes, Encoder out) {
  ModelTypes types = codec.types();
  if (extras.streams > 1) types.state.append(streams_clause).append(std::to_string(extras.streams));
  if (!extras.global.empty()) types.state.append(global_clause).append(extras.global);
  Fingerprint fingerprint = fingerprint_of(codec.config());
  notes[libm_note] = libm_probe();
  transfer_heading(out, types, fingerprint, notes, point);
  Ranks* const ranks = codec.engine().ranks();
  out.shared.start_numbering(0, ranks == nullptr ? 1 : ranks->size());
  if (!extras.global.empty()) {
    transfer_observer(out, point);
    codec.save_global(out);
  }
  CheckpointReceiver others(ranks);
  const auto copy = [&](std::string_view bytes) { out.bytes(bytes.data(), bytes.size()); };
  for (LpId lp = 0; lp < fingerprint.lps; ++lp) {
    const unsigned rank = codec.engine().rank_of(lp);
    rank == 0 ? codec.save_lp(lp, out) : copy(others.next_item(rank));
  }
  Time last = 0;
  const auto write_header = [&](Header header) {
    transfer_header(out, header, std::exchange(last, header.time + 0.0), codec.config().lps);
  };
  const std::function write_other = [&](const Header& event, std::string_view payload) {
    write_header(event);
    copy(payload);
  };
  visit_events(
      codec, [&](std::uint64_t events) { out.count(events + others.count_events()); },
      [&](const Header& event) {
        others.take_events_before(stamp_of(event), write_other);
        write_header(event);
        codec.save_event(event, out);
      });
  others.take_events_before(end_of_time, write_other);
  out.finish();
}

void supply_contents(Codec& codec, Ranks& ranks) {
  CheckpointSender sender(ranks);
  for (LpId lp = 0; lp < codec.config().lps; ++lp) {
    if (codec.engine().rank_of(lp) == ranks.rank()) sender.add([&](Encoder& out) { codec.save_lp(lp, out); });
  }
  visit_events(
      codec, [&](std::uint64_t events) { sender.add([&](Encoder& out) { transfer_bytes(out, events); }); },
      [&](const Header& event) {
        sender.add([&](Encoder& out) {
          transfer_bytes(out, event);
          codec.save_event(event, out);
        });
      });
  sender.finish();
}

// Only the first rank calls `write`.
void save_with(Codec& codec, const std::function<void(ResumePoint, const Extras&)>& write) {
  ResumePoint point = codec.engine().prepare_to_save();
  Ranks* const ranks = codec.engine().ranks();
  if (ranks == nullptr) return write(std::move(point), extras_in_use(codec));
  ranks->together([&] {
    const Extras extras = extras_in_use(codec);
    ranks->is_first() ? write(std::move(point), extras) : supply_contents(codec, *ranks);
  });
}

}  // namespace

void save_checkpoint(Codec& codec, std::ostream& out, const NoteTaker& take_notes) {
  const auto checked = [&](auto operation) {
    try {
      if (operation()) return;
    } catch (const std::ios_base::failure&) {  // NOLINT(bugprone-empty-catch): it is reported below.
    }
    throw CheckpointError("cannot write the checkpoint: its stream has failed");
  };
  const auto write = [&](std::string_view bytes) {
    checked([&] { return !out.write(bytes.data(), static_cast<std::streamsize>(bytes.size())).fail(); });
  };
  save_with(codec, [&](ResumePoint point, const Extras& extras) {
    save_contents(codec, std::move(point), extras, take_notes ? take_notes() : Notes(),
                  Encoder("the checkpoint", write));
    checked([&] { return !out.flush().fail(); });
  });
}

void save_checkpoint(Codec& codec, const std::filesystem::path& file, const NoteTaker& take_notes) {
  save_with(codec, [&](ResumePoint point, const Extras& extras) {
    Notes notes = take_notes ? take_notes() : Notes();
    DurableFile out(file);
    save_contents(
        codec, std::move(point), extras, std::move(notes),
        Encoder("the checkpoint " + file.string(), [&](std::string_view bytes) { out.write(bytes); }));
    out.commit();
  });
}

}  // namespace weft::detail
