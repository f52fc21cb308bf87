#include <stdexcept>

#include "weft/sched/platform/platform.hpp"

namespace weft::detail {
namespace {

class InlinePlatform final : public Platform, private Port {
 public:
  Port& port(WorkerId /*worker*/) override { return *this; }

  void for_each_worker(const std::function<void(WorkerId)>& job) override { job(0); }

  void run(const Crew& crew) override {
    Nanoseconds due = now();
    for (Activity activity{}; (activity = crew.workers.front()->step()) != Activity::finished;) {
      if (last_reading_ >= due || activity == Activity::idle) due = crew.supervise() + now();
    }
  }

 private:
  Nanoseconds now() override { return last_reading_ = wall_clock(); }
  void send(WorkerId /*to*/, ParcelPtr /*parcel*/) override {
    throw std::logic_error("a lone worker sent a parcel");
  }
  ParcelPtr receive() override { return nullptr; }

  Nanoseconds last_reading_ = 0;
};

}  // namespace

std::unique_ptr<Platform> make_inline_platform() { return std::make_unique<InlinePlatform>(); }

}  // namespace weft::detail
