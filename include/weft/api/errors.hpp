// The exceptions that Weft throws.
#pragma once

#ifndef __cpp_exceptions
#error "weft: errors are reported by exceptions; compile the files that include Weft without -fno-exceptions"
#endif

#include <exception>
#include <stdexcept>
#include <string>

#include "basics.hpp"

namespace weft {

/// A setting or an argument is invalid. The call that throws it has no effect.
class ConfigError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// A handler threw, or broke a rule, in an event that really happened. `std::rethrow_if_nested` gives the
/// cause.
class ModelError : public std::runtime_error, public std::nested_exception {
 public:
  ModelError(const std::string& message, LpId lp, Time time)
      : std::runtime_error(message), lp_(lp), time_(time) {}

  [[nodiscard]] LpId lp() const noexcept { return lp_; }
  [[nodiscard]] Time time() const noexcept { return time_; }

 private:
  LpId lp_;
  Time time_;
};

/// The model needs more memory than `Config::memory_limit` or the machine allows.
class MemoryError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A checkpoint cannot be written, or is damaged, or does not belong to this model and these settings.
class CheckpointError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace weft
