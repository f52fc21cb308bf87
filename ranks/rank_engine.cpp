// Each rank has an ordinary engine, whose worker pool has `Peers`. This wrapper checks that each call from the
// host is the same on all ranks, and makes it succeed on all or fail on all.
#include "rank_engine.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <weft/api/errors.hpp>
#include "../base/floating_point_mode.hpp"
#include "../base/text.hpp"
#include "../runtime/local_engine.hpp"
#include "../runtime/placement/configured_placement.hpp"
#include "fetched_states.hpp"
#include "pooled_result.hpp"
#include "rank_observer.hpp"
#include "rank_platform.hpp"

namespace weft::detail {
namespace {

// The worker numbers in the result are those of rank 0.
Owners place_on_all_ranks(Config config, Ranks& ranks) {
  config.threads *= ranks.size();
  // Its table of owners is small.
  if (config.placement == Placement::block) config.placement = Placement::automatic;
  Owners owners = ConfiguredPlacement(config).on(config.threads);
  std::uint64_t digest = static_cast<std::uint64_t>(config.placement);
  for (LpId lp = 0; config.place && lp < config.lps; ++lp)
    digest = (digest + owners.of(lp) + 1) * 0x9E3779B97F4A7C15;
  ranks.require_same("the ranks place the LPs differently", "the digest " + std::to_string(digest));
  return owners;
}

// The placement is decided before the local engine is made.
Config without_place(Config config) {
  config.place = nullptr;
  return config;
}

class RankEngine final : public Engine {
 public:
  RankEngine(std::shared_ptr<Ranks> ranks, const Config& config, const ModelShape& shape, ModelHooks hooks,
             std::unique_ptr<Wire> wire, const RankResources& resources)
      : ranks_(std::move(ranks)),
        wire_(std::move(wire)),
        config_(without_place(config)),
        owners_(place_on_all_ranks(config, *ranks_)),
        observer_(*ranks_, *wire_, config.lps, [this](LpId lp) { return rank_of(lp); }),
        own_(config_, shape, std::move(hooks), starting_point(), share(resources)) {}

  void replace_policy(std::unique_ptr<TuningPolicy> /*policy*/) override {
    throw std::logic_error("a rank's number of workers cannot change");
  }
  void set_grace(Nanoseconds period) override { own_.set_grace(period); }

  Result run(Time end, End kind) override {
    Result result;
    call(kind == End::included ? "run_through" : "run_until", number_text(end), [&] {
      platform_->transport().relay().agree(true);
      result = pool_over_ranks(*ranks_, own_.run(end, kind));
    });
    return result;
  }

  [[nodiscard]] Time now() const override { return own_.now(); }

  Time next_time() override {
    Time next = never;
    call("next_time", "", [&] { next = std::ranges::min(ranks_->exchange_plain(own_.next_time())); });
    return next;
  }

  void interrupt() noexcept override { platform_->peers()->interrupt(); }

  void on_progress(std::function<void(const Progress&)> callback, double interval_seconds) override {
    if (!callback) return own_.on_progress(nullptr, interval_seconds);
    const auto with_others = [this, callback = std::move(callback)](Progress progress) {
      const RankProgress others = platform_->transport().others_progress();
      progress.committed_events += others.committed;
      progress.processed_events += others.processed;
      progress.rolled_back_events += others.rolled_back;
      callback(progress);
    };
    own_.on_progress(with_others, interval_seconds);
  }

  void deliver_trace(OutputQueue& events) override {
    if (ranks_->is_first()) own_.deliver_trace(events);
  }

  void require_rest(const char* name) const override { own_.require_rest(name); }

  void prepare_to_read(LpId lp) override {
    if (own_.lacks_init())
      throw std::logic_error("state: the LPs of several ranks exist only after a first run or read_states");
    own_.prepare_to_read(lp);
    if (rank_of(lp) == ranks_->rank()) return;
    if (!fetched_) {
      throw ConfigError("state: LP " + std::to_string(lp) + " is on rank " + std::to_string(rank_of(lp)) +
                        "; read it there, or in read_states");
    }
    fetched_->fetch(lp, rank_of(lp));
  }

  [[nodiscard]] Ranks* ranks() const override { return ranks_.get(); }
  [[nodiscard]] unsigned rank_of(LpId lp) const override { return owners_.of(lp) / config_.threads; }

  void read_states(const std::function<void()>& read) override {
    if (fetched_) return read();
    call("read_states", "", [&] {
      own_.prepare_to_read(0);
      if (!ranks_->is_first())
        return serve_states(*ranks_, *wire_, [&](LpId lp) { return rank_of(lp) == ranks_->rank(); });
      FetchedStates states(*ranks_, *wire_, config_.lps);
      struct Reading {
        FetchedStates*& fetched;
        ~Reading() { fetched = nullptr; }
      } const reading{fetched_ = &states};
      read();
    });
  }

  Injection prepare_to_inject(LpId to, Time time, std::size_t owned_bytes) override {
    call("inject", std::to_string(to) + ", " + number_text(time),
         [&] { time = own_.check_injection(to, time, owned_bytes); });
    return own_.inject(to, time);
  }

  void modify(LpId lp, const LpVisit& change) override {
    call_that_may_deliver("modify", std::to_string(lp), [&] { own_.modify(lp, change); });
  }

  void modify_all(const char* caller, const LpVisit& change) override {
    call_that_may_deliver(caller, "", [&] { own_.modify_all(caller, change); });
  }

  void reseed(std::uint64_t seed, const LpVisit& restart) override {
    call_that_may_deliver("reseed", std::to_string(seed), [&] { own_.reseed(seed, restart); });
  }

  void copy_to(Engine& /*copy*/, const Copier& /*copier*/) override {
    throw std::logic_error("a simulation on several ranks cannot be cloned");
  }

  ResumePoint prepare_to_save() override {
    ResumePoint point;
    call_that_may_deliver("save", "", [&] {
      point = own_.prepare_to_save();
      std::string packed = plain_bytes(std::exchange(point.committed, 0));
      for (const Stamp& stop : point.stops) packed += plain_bytes(stop);
      for (std::string_view part : ranks_->exchange(packed)) {
        point.committed += take_plain<std::uint64_t>(part);
        while (!part.empty()) point.stops.push_back(take_plain<Stamp>(part));
      }
    });
    point.sort_stops();
    return point;
  }

  void with_workers(const std::function<void(WorkerPool&)>& work) override { own_.with_workers(work); }

  void restore(const ResumePoint& point, const Filling& fill) override {
    ResumePoint own = point;
    if (!ranks_->is_first()) own.committed = 0;
    own_.restore(own, fill);
  }

 private:
  [[nodiscard]] bool speculates() const { return config_.sync == Sync::optimistic; }

  [[nodiscard]] StartingPoint starting_point() const {
    return {{config_.threads, speculates()}, owners_.counted_from(ranks_->rank() * config_.threads)};
  }

  Share share(const RankResources& resources) {
    Share share{0, ranks_->is_first()};
    for (WorkerId worker = 0; worker < config_.threads; ++worker)
      owners_.for_each_lp(ranks_->rank() * config_.threads + worker, [&](LpId /*lp*/) { ++share.lps; });
    share.make_platform = [this, &resources](MemoryMeter& memory, StopFlag& stop_flag) {
      auto platform = std::make_unique<RankPlatform>(
          RankTransport::Settings{*ranks_, *wire_, config_.threads, speculates(), memory}, config_, resources,
          stop_flag);
      platform_ = platform.get();
      return platform;
    };
    share.observer_peers = &observer_;
    return share;
  }

  void call(const char* name, const std::string& arguments, const std::function<void()>& work) {
    require_rest(name);
    if (fetched_) throw std::logic_error(std::string(name) + " cannot be called inside read_states");
    platform_->transport().relay().suspend();
    ranks_->together([&] {
      ranks_->require_same("the ranks make different calls",
                           name + ("(" + arguments + ")\nthe floating-point mode " +
                                   std::to_string(FloatingPointMode::of_this_thread().bits())));
      work();
    });
  }

  // For a call other than a run. Records that nobody reads are kept, since a callback may yet be set.
  void call_that_may_deliver(const char* name, const std::string& arguments,
                             const std::function<void()>& work) {
    call(name, arguments, [&] {
      platform_->transport().relay().agree(false);
      work();
    });
  }

  std::shared_ptr<Ranks> ranks_;
  std::unique_ptr<Wire> wire_;
  Config config_;
  Owners owners_;
  RankPlatform* platform_ = nullptr;
  RankObserver observer_;
  LocalEngine own_;
  FetchedStates* fetched_ = nullptr;  // Set on the first rank, during `read_states`.
};

}  // namespace

std::unique_ptr<Engine> RankPlan::make_engine(const Config& config, const ModelShape& shape, ModelHooks hooks,
                                              std::unique_ptr<Wire> wire) const {
  return std::make_unique<RankEngine>(ranks_, config, shape, std::move(hooks), std::move(wire), resources_);
}

}  // namespace weft::detail
