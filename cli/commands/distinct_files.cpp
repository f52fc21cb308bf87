#include "distinct_files.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <system_error>

#include <weft/api/errors.hpp>

namespace weft::detail {

bool are_one_file(const std::string& a, const std::string& b) {
  namespace fs = std::filesystem;
  std::error_code error;
  if (a.empty() || b.empty() || fs::is_character_file(a, error)) return false;
  const auto full = [&](const std::string& name) {
    return fs::weakly_canonical(fs::absolute(name, error), error);
  };
  return a == b || fs::equivalent(a, b, error) || (full(a) == full(b) && !error);
}

void refuse_to_replace(std::string_view option, const std::string& output, std::string_view role,
                       const std::string& kept) {
  if (output != "-" && are_one_file(output, kept))
    throw ConfigError(fmt::format("{} would replace {} {}: give it another file", option, role, kept));
}

}  // namespace weft::detail
