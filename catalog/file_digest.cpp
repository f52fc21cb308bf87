#include "file_digest.hpp"

#include "../checkpoint/bytes/digest.hpp"
#include "run_report.hpp"

namespace weft::detail {

std::string digest_of_file(const std::filesystem::path& file, std::uint64_t size) {
  Digest digest;
  return read_start(file, size, [&](std::string_view bytes) { digest.add(bytes); })
             ? checksum_text(digest.value())
             : "";
}

std::string possible_file(const Option& option, const Settings& settings) {
  if (!names_a_file(option) && option.wording.placeholder != "TEXT") return "";
  const Value value = option.print(settings);
  const auto* const text = std::get_if<std::string>(&value);
  return text != nullptr ? *text : "";
}

}  // namespace weft::detail
