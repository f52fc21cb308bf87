// The engine of one process. It checks the host's arguments, and leaves the rest to the run loop.
#pragma once

#include "../base/aligned_heap.hpp"
#include "engine.hpp"
#include "loop/run_loop.hpp"

namespace weft::detail {

/// One process's part of a simulation.
struct Share {
  LpId lps;                      ///< The number of LPs on this process's workers.
  bool delivers_records = true;  ///< If false, the platform sends them to the process that delivers them.
  PlatformFactory make_platform{};
  ObserverPeers* observer_peers = nullptr;
};

class LocalEngine final : public Engine, public OnAlignedHeap {
 public:
  LocalEngine(const Config& config, const ModelShape& shape, ModelHooks hooks, StartingPoint start,
              const Share& share);

  void replace_policy(std::unique_ptr<TuningPolicy> policy) override {
    loop_.reconfigurer().replace_policy(std::move(policy));
  }
  void set_grace(Nanoseconds period) override { pool_.stop_flag().set_period(period); }

  Result run(Time end, End kind) override;
  [[nodiscard]] Time now() const override;
  Time next_time() override;
  void interrupt() noexcept override { pool_.stop_flag().interrupt(); }
  void on_progress(std::function<void(const Progress&)> callback, double interval_seconds) override;
  void deliver_trace(OutputQueue& events) override { callbacks_.deliver_trace(events); }

  void require_rest(const char* call) const override;
  void prepare_to_read(LpId lp) override;
  [[nodiscard]] bool lacks_init() const { return loop_.phase() == Phase::uninitialised; }

  Injection prepare_to_inject(LpId to, Time time, std::size_t owned_bytes) override {
    return inject(to, check_injection(to, time, owned_bytes));
  }
  /// Its two halves. The first may throw, and returns the rounded time.
  Time check_injection(LpId to, Time time, std::size_t owned_bytes);
  Injection inject(LpId to, Time time) { return observer_.address(to, time); }

  void modify(LpId lp, const LpVisit& change) override;
  void modify_all(const char* caller, const LpVisit& change) override;
  void reseed(std::uint64_t seed, const LpVisit& restart) override;
  void copy_to(Engine& copy, const Copier& copier) override;

  ResumePoint prepare_to_save() override;
  void with_workers(const std::function<void(WorkerPool&)>& work) override;
  void restore(const ResumePoint& point, const Filling& fill) override;

 private:
  [[nodiscard]] Time on_grid(const char* call, Time time) const;
  void require_lp(const char* call, LpId lp) const;
  [[nodiscard]] ResumePoint resume_point();

  Grid grid_;
  bool owns_heap_;
  bool event_owns_heap_;
  WorkerPool pool_;
  MemoryGuard memory_;
  Callbacks callbacks_;
  Observer observer_;
  RunLoop loop_;

  std::uint64_t restored_events_ = 0;  // Committed before it was loaded or cloned.
};

}  // namespace weft::detail
