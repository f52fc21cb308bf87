#include "growing_file.hpp"

#include <fmt/format.h>

#include <sstream>

#include <weft/api/errors.hpp>
#include "../../catalog/file_digest.hpp"
#include "../../catalog/run_report.hpp"

namespace weft::detail {

bool GrowingFile::suits(const std::string& name) {
  return !OutputFile::target_of(name, OutputFile::Mode::resumable).empty();
}

GrowingFile::GrowingFile(const std::string& name, const std::string& mark)
    : target_(std::filesystem::absolute(OutputFile::target_of(name, OutputFile::Mode::resumable))),
      file_(name, OutputFile::Mode::resumable) {
  if (mark.empty()) return;
  std::uint64_t size = 0;
  std::string digest;
  std::string earlier;
  std::istringstream words(mark);
  std::getline(words >> size >> digest >> std::ws, earlier, '\0');
  const std::filesystem::path earlier_partial = OutputFile::resumable_name(earlier);
  for (const std::filesystem::path& source :
       {OutputFile::resumable_name(target_), target_, earlier_partial, std::filesystem::path(earlier)}) {
    if (resume_from(source, size, digest)) return;
  }
  throw ConfigError(
      fmt::format("--resume: the rows that were written before the checkpoint are in neither {} nor {}: put "
                  "that file back, or continue without {}",
                  earlier, earlier_partial.string(), name));
}

// The rows are checked while they are copied. They are also checked beforehand if the copy would overwrite rows
// that another checkpoint may need.
bool GrowingFile::resume_from(const std::filesystem::path& source, std::uint64_t size,
                              const std::string& digest) {
  std::error_code error;
  if (std::filesystem::file_size(source, error) < size || error) return false;
  const bool is_in_place = std::filesystem::equivalent(source, OutputFile::resumable_name(target_), error);
  if (!is_in_place && file_.is_kept() && digest_of_file(source, size) != digest) return false;
  digest_ = std::make_unique<Digest>();
  file_.continue_at(is_in_place ? size : 0);
  const auto take = [&](std::string_view bytes) { is_in_place ? digest_->add(bytes) : write(bytes); };
  return read_start(source, size, take) && checksum_text(digest_->value()) == digest;
}

void GrowingFile::write(std::string_view bytes) {
  file_.write(bytes);
  digest_->add(bytes);
}

std::string GrowingFile::mark() {
  file_.keep();
  return fmt::format("{} {} {}", file_.size(), checksum_text(digest_->value()), target_.string());
}

}  // namespace weft::detail
