// Lets a worker run as far ahead as its history has room for.
#include "throttles.hpp"

namespace weft::detail {
namespace {

class NoThrottle final : public ThrottlePolicy {
 public:
  Allowance allow(const WorkerView& /*view*/) override { return {plain_batch}; }
};

}  // namespace

std::unique_ptr<ThrottlePolicy> make_throttle(Enumerator<Throttle::none> /*name*/,
                                              const ThrottleSettings& /*settings*/) {
  return std::make_unique<NoThrottle>();
}

}  // namespace weft::detail
