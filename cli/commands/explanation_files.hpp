// The folder of `weft explain --out`.
#pragma once

#include <filesystem>
#include <string>
#include <system_error>

#include <weft/api/errors.hpp>
#include "../../formats/output/output_file.hpp"

namespace weft::detail {

/// The files are opened before the run, so an unwritable folder is reported before any time is spent.
class ExplanationFiles {
 public:
  explicit ExplanationFiles(const std::filesystem::path& folder)
      : json_(created(folder) / "explanation.json"), page_(folder / "explanation.html") {}

  void write(const std::string& json, const std::string& page) {
    json_.write(json);
    page_.write(page);
    json_.commit();
    page_.commit();
  }

 private:
  static std::filesystem::path created(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) throw ConfigError("--out " + folder.string() + ": " + error.message());
    return folder;
  }

  OutputFile json_;
  OutputFile page_;
};

}  // namespace weft::detail
