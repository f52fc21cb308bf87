#include "run_result.hpp"

#include <cmath>
#include <utility>

#include "../../base/enumerators.hpp"
#include "../../catalog/run_report.hpp"
#include "session.hpp"

namespace weft::detail {

RunResult::RunResult(Session& session, Result result, Time end)
    : session_(&session),
      model_(session.model_),
      settings_(session.settings_),
      outcome_{.result = std::move(result), .results = {}},
      end_(end) {
  session.attached_result_ = this;
}

RunResult::~RunResult() {
  if (session_ != nullptr) session_->attached_result_ = nullptr;
}

std::string RunResult::stop_reason() const { return std::string(enumerator_name(result().reason)); }

std::string RunResult::checksum() const { return checksum_text(result().checksum); }

void RunResult::detach(std::exception_ptr failure) noexcept {
  Session* const session = std::exchange(session_, nullptr);
  session->attached_result_ = nullptr;
  failure_ = std::move(failure);
  if (failure_) return;
  try {
    outcome_ = session->resumable_.outcome_at(result(), session->results_until_);
  } catch (...) {
    failure_ = std::current_exception();
  }
}

const Fields& RunResult::model_results() {
  if (session_ != nullptr) {
    session_->require_idle();
    session_->detach_result();
  }
  if (failure_) std::rethrow_exception(failure_);
  return outcome_.results;
}

Fields RunResult::all_fields() {
  model_results();
  Settings settings = *settings_;
  settings.end = std::isfinite(end_) ? std::optional(end_) : std::nullopt;
  return report(*model_, settings, outcome_);
}

}  // namespace weft::detail
