// A resource for models that are written as event handlers.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "resource_rules.hpp"

namespace weft {

/// A number of identical units, the jobs that hold them, and the jobs that wait for them. It is a plain value,
/// so a `State` that holds one can be rolled back and saved. `Job` is default-constructible and copyable.
///
/// `request`, `release` and `abandon` only note what has happened. After any of them, call `next_change` until
/// it returns nothing. A bad argument throws `std::invalid_argument`, and changes nothing.
template <class Job>
class ResourceQueue {
 public:
  struct Change {
    RequestId request;
    bool granted;  ///< If not, the request was preempted, and has ended.
    Job job;
  };

  ResourceQueue() : ResourceQueue(1) {}
  explicit ResourceQueue(detail::AnyNumber capacity) : rules_(capacity) {}

  /// Adds `job` to the queue.
  RequestId request(Time now, Job job, const RequestOptions& options = {}) {
    const RequestId id = rules_.request(now, options);
    if (detail::slot_of_request(id) >= jobs_.size()) jobs_.resize(detail::slot_of_request(id) + 1);
    job_in_slot(id) = std::move(job);
    return id;
  }

  /// Ends a request that holds units, and returns its job. For any other request it does nothing.
  std::optional<Job> release(Time now, RequestId id) {
    if (!rules_.release(now, id)) return std::nullopt;
    return take_job(id);
  }

  /// Ends a request that is waiting, and returns its job. For any other request it does nothing.
  std::optional<Job> abandon(Time now, RequestId id) {
    if (!rules_.abandon(now, id)) return std::nullopt;
    return take_job(id);
  }

  /// Grants or preempts one request, if the rules call for that.
  [[nodiscard]] std::optional<Change> next_change(Time now) {
    const std::optional change = rules_.next_change(now);
    if (!change) return std::nullopt;
    if (change->granted) return Change{change->request, true, job_in_slot(change->request)};
    return Change{change->request, false, take_job(change->request)};
  }

  /// The job of a request that is waiting or holds units. The reference is valid until the next `request`.
  [[nodiscard]] Job& job(RequestId id) {
    if (!rules_.holds(id) && !rules_.queue().contains(id))
      throw std::invalid_argument("ResourceQueue::job: this request has ended");
    return job_in_slot(id);
  }

  /// Whether a new request with these options would be granted at once.
  [[nodiscard]] bool would_grant(const RequestOptions& options = {}) const {
    return rules_.would_grant(options);
  }
  [[nodiscard]] std::uint32_t capacity() const { return rules_.capacity(); }
  [[nodiscard]] std::uint32_t in_use() const { return rules_.in_use(); }
  [[nodiscard]] std::size_t queue_length() const { return rules_.queue().size(); }

  [[nodiscard]] ResourceStatistics statistics() const { return rules_.statistics(); }
  void reset_statistics(Time now) { rules_.reset_statistics(now); }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(rules_, jobs_);
    if constexpr (Archive::is_loading::value) rules_.check_loaded(jobs_.size());
  }

  [[nodiscard]] bool operator==(const ResourceQueue& other) const
    requires std::equality_comparable<Job>
  {
    return rules_ == other.rules_ && jobs_ == other.jobs_;
  }

 private:
  Job& job_in_slot(RequestId id) { return jobs_[detail::slot_of_request(id)]; }
  Job take_job(RequestId id) { return std::exchange(job_in_slot(id), Job()); }

  detail::ResourceRules rules_;
  std::vector<Job> jobs_;  // For each slot.
};

}  // namespace weft
