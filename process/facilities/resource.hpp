// A resource for processes, and the claims on it.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "../queueing/resource_rules.hpp"
#include "../scheduler/awaiters.hpp"

namespace weft {
namespace detail::processes {

class Acquire;
class EnvironmentBase;

/// Connects `ResourceRules` to the processes whose requests they order.
class ResourceFacility final : public Facility {
 public:
  ResourceFacility(double capacity, std::string name) : Facility(std::move(name)), rules_(capacity) {}
  ~ResourceFacility() override;

  [[nodiscard]] const ResourceRules& rules() const { return rules_; }

  bool try_acquire(ClaimWait& claim, const RequestOptions& options);
  void enqueue(ClaimWait& claim, const RequestOptions& options);
  void release(const ClaimWait& claim) noexcept;
  /// A claim that holds units has moved to this address.
  void relocate(ClaimWait& claim) { claims_[claim.slot] = &claim; }

  void withdraw(Wait& wait) override;
  [[nodiscard]] std::string describe(const Wait& wait) const override;
  void serve() override;
  void reset_statistics(Time now) override { rules_.reset_statistics(now); }

 private:
  ResourceRules rules_;
  std::vector<ClaimWait*> claims_;  // For each slot.
};

}  // namespace detail::processes

struct AcquireOptions {
  /// A whole number, from 1 to the capacity.
  detail::AnyNumber amount = detail::default_of(1);
  /// A request with a lower priority number comes first in the queue.
  detail::AnyNumber priority = detail::default_of(0);
  /// Whether it may take units from holders whose priority number is higher.
  bool preempt = false;
  /// The longest time to wait. With 0, it does not wait at all.
  detail::AnyNumber patience = detail::default_of(detail::no_limit);
};

/// A number of identical units, which processes acquire and release.
class Resource {
 public:
  Resource() : Resource(1) {}
  /// The name is for `waiting_processes`.
  explicit Resource(detail::AnyNumber capacity, std::string name = "")
      : facility_(std::make_unique<detail::processes::ResourceFacility>(capacity, std::move(name))) {}

  [[nodiscard]] std::uint32_t capacity() const { return facility_->rules().capacity(); }
  [[nodiscard]] std::uint32_t in_use() const { return facility_->rules().in_use(); }
  [[nodiscard]] std::uint32_t available() const { return capacity() - in_use(); }
  [[nodiscard]] std::size_t queue_length() const { return facility_->rules().queue().size(); }
  [[nodiscard]] ResourceStatistics statistics() const { return facility_->rules().statistics(); }

 private:
  friend class detail::processes::EnvironmentBase;

  detail::processes::FacilityPointer<detail::processes::ResourceFacility> facility_;
};

/// Holds units of a resource until it is released, destroyed or preempted.
class [[nodiscard("the units are released at once unless you keep the claim in a variable")]] Claim {
 public:
  Claim() = default;
  Claim(Claim&& other) noexcept { take_from(other); }
  Claim& operator=(Claim&& other) noexcept {
    if (this != &other) {
      release();
      take_from(other);
    }
    return *this;
  }
  ~Claim() { release(); }

  /// Whether it holds units now.
  explicit operator bool() const { return wait_.is_satisfied(); }
  /// Whether it has lost its units to another request.
  [[nodiscard]] bool preempted() const { return wait_.state == detail::processes::Wait::State::preempted; }

  /// Gives the units back, if it holds any. It is `const` because claims are usually declared so.
  void release() const noexcept {
    if (is_registered()) unregister();
  }

 private:
  friend class detail::processes::Acquire;
  friend class detail::processes::EnvironmentBase;

  // Whether the resource or the scheduler has a pointer to `wait_`.
  [[nodiscard]] bool is_registered() const {
    return wait_.is_satisfied() || (preempted() && wait_.target != nullptr);
  }
  void unregister() const noexcept;
  void take_from(Claim& other) noexcept;

  mutable detail::processes::ClaimWait wait_;  // Preemption changes a `const` claim too.
};

namespace detail::processes {

[[noreturn]] void reject_second_await();

class [[nodiscard("this waits only if you co_await it")]] Acquire : public Awaiter<Acquire> {
 public:
  Acquire(Scheduler& scheduler, ResourceFacility& resource, const AcquireOptions& options)
      : Awaiter(checked_patience(options.patience)) {
    resource.use_in(scheduler);
    resource.rules().validate({options.amount, options.priority});
    claim_.wait_.target = &resource;
    claim_.wait_.slot = static_cast<std::uint32_t>(options.amount);
    claim_.wait_.holder_number = std::bit_cast<std::uint64_t>(static_cast<double>(options.priority));
    claim_.wait_.may_preempt = options.preempt;
  }

  bool try_now() { return resource().try_acquire(claim_.wait_, options()); }
  Wait* enqueue() {
    resource().enqueue(claim_.wait_, options());
    return &claim_.wait_;
  }
  Claim result(bool /*has_reached_limit*/) { return std::move(claim_); }

 private:
  [[nodiscard]] ResourceFacility& resource() const {
    if (claim_.wait_.target == nullptr) reject_second_await();
    return static_cast<ResourceFacility&>(*claim_.wait_.target);
  }
  // Until the request is queued, two members of the claim are reused: `slot` holds the amount, and
  // `holder_number` holds the bits of the priority.
  [[nodiscard]] RequestOptions options() const {
    return {claim_.wait_.slot, std::bit_cast<double>(claim_.wait_.holder_number), claim_.wait_.may_preempt};
  }

  Claim claim_;
};

}  // namespace detail::processes
}  // namespace weft
