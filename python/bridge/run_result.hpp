// What one run of a `Session` returns.
#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <string>

#include "../../catalog/model.hpp"

namespace weft::detail {

class Session;

/// Building the object of `weft run --json` takes far longer than a short run, so it is built only on request.
/// The model's results depend on its states, so at the latest they are computed just before the session next
/// changes or ends, unless this object has been destroyed by then.
class RunResult {
 public:
  RunResult(Session& session, Result result, Time end);
  RunResult(const RunResult&) = delete;
  RunResult& operator=(const RunResult&) = delete;
  ~RunResult();

  [[nodiscard]] const Result& result() const { return outcome_.result; }
  [[nodiscard]] std::string stop_reason() const;
  [[nodiscard]] std::string checksum() const;
  /// If computing the model's results threw an exception, these two functions rethrow it.
  const Fields& model_results();
  Fields all_fields();

  /// Reads the model's results, unless there is a `failure` to report instead. Afterwards this object does not
  /// refer to the session. Only the session calls this, once it has finished any work that an interrupt left.
  void detach(std::exception_ptr failure = nullptr) noexcept;

 private:
  Session* session_;
  std::shared_ptr<const ModelDescription> model_;
  std::shared_ptr<const Settings> settings_;
  Outcome outcome_;
  Time end_;
  std::exception_ptr failure_;
};

}  // namespace weft::detail
