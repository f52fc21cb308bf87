#include "shared_checkpoint.hpp"

#include <fmt/format.h>

#include <istream>
#include <streambuf>
#include <utility>

#include <weft/api/errors.hpp>
#include "../base/files.hpp"
#include "../catalog/run_report.hpp"
#include "../checkpoint/bytes/digest.hpp"

namespace weft::detail {
namespace {

// Reads a string in place, where a `std::istringstream` would copy it.
class InPlaceStream : private std::streambuf, public std::istream {
 public:
  explicit InPlaceStream(const std::string& bytes) : std::istream(this) {
    char* const first = const_cast<char*>(bytes.data());  // A stream buffer's get area is never written.
    setg(first, first, first + bytes.size());
  }
};

}  // namespace

SharedCheckpoint::SharedCheckpoint(std::string file, const std::string& model) : file_(std::move(file)) {
  if (!read_start(file_, whole_file, [&](std::string_view block) { bytes_ += block; }))
    refuse("there is no regular file of that name that can be read");
  try {
    InPlaceStream stream(bytes_);
    const OpenCheckpoint checkpoint(stream);
    time_ = checkpoint.time();
    notes_ = checkpoint.notes();
  } catch (const CheckpointError& error) {
    refuse(error.what());
  }
  if (notes_.contains("model") && notes_["model"] != model)
    refuse(fmt::format("the checkpoint is of another model: {}, not {}", notes_["model"], model));
}

std::string SharedCheckpoint::digest() const { return checksum_text(digest_of(bytes_)); }

std::optional<std::string> SharedCheckpoint::saved_value(const std::string& option) const {
  const auto note = notes_.find("--" + option);
  return note == notes_.end() || note->second.empty() ? std::nullopt : std::optional(note->second);
}

void SharedCheckpoint::load_into(Resumable& simulation, std::uint64_t seed) const {
  try {
    InPlaceStream stream(bytes_);
    OpenCheckpoint checkpoint(stream);
    simulation.adopt_seed(checkpoint.seed());
    checkpoint.load_into(*simulation.codec(), {.on_lookahead = false, .on_links = false});
  } catch (const CheckpointError& error) {
    refuse(error.what());
  } catch (const ConfigError& error) {
    refuse(error.what());
  }
  simulation.reseed(seed);
  simulation.require_warmup();
}

void SharedCheckpoint::refuse(std::string_view why) const {
  throw ConfigError(fmt::format("--from {}: {}", file_, why));
}

}  // namespace weft::detail
