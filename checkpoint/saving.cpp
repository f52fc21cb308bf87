#include <exception>
#include <ostream>

#include <weft/api/errors.hpp>
#include "../runtime/team.hpp"
#include "bytes/durable_file.hpp"
#include "layout.hpp"

namespace weft::detail {
namespace {

// Returns what went wrong in writing, which must not pass for a failure of the engine.
std::exception_ptr save_events(Codec& codec, Team& team, Encoder& out) {
  const std::vector<Partition*> partitions = team.partitions();
  std::uint64_t events = 0;
  for (Partition* partition : partitions) events += partition->count_live_events();
  std::exception_ptr failure;
  const auto attempt = [&](auto write) {
    try {
      write();
    } catch (...) {
      failure = std::current_exception();
    }
    return !failure;
  };
  if (!attempt([&] { out.count(events); })) return failure;
  const LpId lps = codec.config().lps;
  Time last = 0;
  codec.read_events(partitions, [&](const Header& event) {
    return attempt([&] {
      Header header = event;
      transfer_header(out, header, std::exchange(last, event.time + 0.0), lps);
      codec.save_event(event, out);
    });
  });
  return failure;
}

void save_contents(Codec& codec, Juncture juncture, Notes notes, Encoder out) {
  ModelTypes types = codec.types();
  Terms terms = terms_of(codec.config());
  transfer_heading(out, types, terms, notes, juncture);
  for (LpId lp = 0; lp < terms.lps; ++lp) codec.save_lp(lp, out);
  std::exception_ptr failure;
  codec.engine().with_team([&](Team& team) { failure = save_events(codec, team, out); });
  if (failure) std::rethrow_exception(failure);
  out.finish();
}

}  // namespace

void save_checkpoint(Codec& codec, std::ostream& out) {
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
  Juncture juncture = codec.engine().prepare_to_save();
  save_contents(codec, std::move(juncture), {}, Encoder("the checkpoint", write));
  checked([&] { return !out.flush().fail(); });
}

void save_checkpoint(Codec& codec, const std::filesystem::path& file, const NoteTaker& take_notes) {
  Juncture juncture = codec.engine().prepare_to_save();
  Notes notes = take_notes ? take_notes() : Notes();
  DurableFile out(file);
  save_contents(codec, std::move(juncture), std::move(notes),
                Encoder("the checkpoint " + file.string(), [&](std::string_view bytes) { out.write(bytes); }));
  out.commit();
}

}  // namespace weft::detail
