// Runs a program as a shell would, and collects what it prints.
#pragma once

#include <sys/resource.h>
#include <sys/types.h>

#include <csignal>
#include <optional>
#include <string>
#include <string_view>

#include "temporary_file.hpp"

namespace weft::test {

struct Surroundings {
  enum class Output { file, full_disk, closed_pipe };

  Output output = Output::file;
  bool terminal = false;                    ///< Standard error is a pseudo-terminal.
  std::optional<int> cpu{};                 ///< As under `taskset -c`.
  std::optional<rlim_t> file_size_limit{};  ///< In bytes, as under `ulimit -f`.
  std::optional<rlim_t> address_space{};    ///< In bytes, as under `ulimit -v`.
  bool closes_errors = false;               ///< As with `2>&-`.
};

struct Finished {
  int status = -1;  ///< -1 if a signal killed it.
  int signal = 0;
  std::string output;
  std::string errors;
};

class Process {
 public:
  /// `arguments` are split at spaces.
  Process(const std::string& program, const std::string& arguments, const Surroundings& surroundings = {});
  Process(const Process&) = delete;
  Process(Process&&) = delete;
  Process& operator=(const Process&) = delete;
  Process& operator=(Process&&) = delete;
  ~Process();

  /// Reads standard error until `text` appears. False if it is closed first.
  bool await_error_text(std::string_view text);

  /// Waits until the program has its own handler for `signal`.
  void await_handler(int signal = SIGINT) const;

  /// By default, presses Ctrl-C.
  void interrupt(int signal = SIGINT) const;

  [[nodiscard]] bool has_ended() const;

  Finished finish();

 private:
  bool read_errors();

  TemporaryFile output_;
  std::string errors_;
  int error_reader_ = -1;
  pid_t id_ = 0;
};

}  // namespace weft::test
