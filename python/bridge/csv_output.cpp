#include "csv_output.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include <weft/api/errors.hpp>
#include "../../base/files.hpp"

namespace weft::detail {
namespace {

int open_for_rows(const std::string& file) {
  constexpr mode_t anyone_may_write = 0666;
  const int descriptor = is_standard_output(file)
                             ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                             : open(file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, anyone_may_write);
  if (descriptor < 0) throw ConfigError("cannot write " + file + ": " + std::generic_category().message(errno));
  return descriptor;
}

}  // namespace

CsvOutput::CsvOutput(std::string file)
    : file_(std::move(file)), descriptor_(open_for_rows(file_)), csv_([this](std::string_view rows) {
        if (!write_all(descriptor_, rows))
          throw std::system_error(errno, std::generic_category(), "cannot write " + file_);
      }) {}

CsvOutput::~CsvOutput() { close(descriptor_); }

CsvWriter& CsvOutput::begin() {
  // A pipe or a device gives EINVAL, and has nothing to remove.
  if (!is_standard_output(file_) && ftruncate(descriptor_, 0) != 0 && errno != EINVAL)
    throw std::system_error(errno, std::generic_category(), "cannot write " + file_);
  return csv_;
}

}  // namespace weft::detail
