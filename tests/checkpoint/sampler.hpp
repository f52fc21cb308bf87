// A model with something of every kind in it. data/version-1.weft is of this model, so its types and its
// behaviour must stay as they are.
#pragma once

#include <sstream>

#include <weft/checkpoint.hpp>

namespace weft::test {

struct Sampler {
  class Secret {
   public:
    void add(std::uint64_t value) { values_.push_back(static_cast<std::uint8_t>(value)); }
    [[nodiscard]] std::size_t size() const { return values_.size(); }
    void serialize(auto& archive) { archive(values_, mark_); }

   private:
    std::vector<std::uint8_t> values_;
    std::int16_t mark_ = -7;
  };
  struct Tree {
    std::vector<Tree> branches;
  };
  enum class Colour : std::uint8_t { red, green };

  struct Visit {
    std::string path;
    Colour colour;
  };
  struct Alarm {};
  using Event = std::variant<Visit, Alarm>;
  using Record = std::uint64_t;

  struct State {
    std::uint64_t digest = 0;
    bool flags[2] = {};
    std::array<float, 2> levels{};
    long double precise = 0;
    std::map<int, std::string> names;
    std::unordered_set<std::uint32_t> seen;
    std::priority_queue<std::int8_t> heap;
    std::optional<std::pair<char, double>> last;
    Tree tree;
    Secret secret;
    Timer alarm;
    Random own{5};
    Tally tally;
    TimeAverage average;
    Histogram histogram;
  };

  static constexpr LpId lps = 3;
  static Config config() {
    return {.lps = lps, .threads = 1, .seed = 42, .sync = Sync::sequential, .lookahead = 1};
  }

  Time stop_after = 3.4;

  void init(State& /*state*/, Context<Sampler>& ctx) const {
    ctx.send(ctx.self(), 0.5, Visit{"", Colour::red});
  }

  void handle(State& state, Alarm /*alarm*/, Context<Sampler>& ctx) const { ctx.emit(state.digest += 1); }

  void handle(State& state, const Visit& visit, Context<Sampler>& ctx) const {
    const std::uint64_t draw = ctx.random()() ^ state.own();
    state.digest =
        summary_of(state, ctx.now()) + draw + visit.path.size() + static_cast<unsigned>(visit.colour);
    state.flags[draw % 2] = true;
    state.levels[draw % 2] += 0.25F;
    state.precise += 0.125L;
    state.names[static_cast<int>(draw % 3) - 1] += 'x';
    state.seen.insert(static_cast<std::uint32_t>(draw));
    state.heap.push(static_cast<std::int8_t>(draw));
    state.last.emplace('a', ctx.now());
    state.tree.branches.push_back({std::vector<Tree>(draw % 3)});
    state.secret.add(draw);
    state.tally.add(ctx.now());
    state.average.set(ctx.now(), static_cast<double>(draw % 4));
    state.histogram.add(static_cast<double>(draw % 64) - 8);
    ctx.cancel(std::exchange(state.alarm, ctx.start_timer(1.25 + static_cast<double>(draw % 2), Alarm{})));
    if (ctx.now() >= stop_after && ctx.now() < stop_after + 0.5) ctx.stop();
    ctx.send(ctx.random().below(lps), 1, Visit{visit.path + static_cast<char>('0' + ctx.self()), Colour::green},
             static_cast<int>(draw % 5) - 2);
  }

  /// A digest that depends on every member of the state.
  static std::uint64_t summary_of(const State& state, Time now) {
    std::uint64_t sum = state.digest;
    const auto mix = [&](auto value) {
      sum = sum * 1'000'003 + std::bit_cast<std::uint64_t>(static_cast<double>(value)) / 4096;
    };
    mix(state.flags[0] + 2 * state.flags[1] + state.levels[0] + 8 * state.levels[1] + state.precise);
    for (const auto& [key, name] : state.names) mix(key * static_cast<int>(name.size()));
    for (const std::uint32_t value : state.seen) sum += value;
    for (const Tree& branch : state.tree.branches) mix(branch.branches.size());
    mix(state.secret.size());
    if (!state.heap.empty()) mix(state.heap.top());
    if (state.last) mix(state.last->second + state.last->first);
    if (state.tally.count() > 0)
      mix(state.tally.mean() + state.average.mean(now) + state.histogram.quantile(0.5));
    return sum;
  }

  /// A simulation that has paused among tied events, with a stop, timers and an injected event still pending.
  static Simulation<Sampler> warmed_up(const Config& settings = config()) {
    Simulation simulation(Sampler{}, settings);
    simulation.run_until(4);
    simulation.inject(1, 4.5, Visit{"in", Colour::red});
    return simulation;
  }
};

template <class Model>
std::string bytes_of(const Simulation<Model>& simulation) {
  std::ostringstream out;
  save(simulation, out);
  return out.str();
}

template <class Model>
Simulation<Model> load_bytes(const Model& model, const Config& config, const std::string& bytes) {
  std::istringstream in(bytes);
  return load(model, config, in);
}

/// Wraps any contents in the blocks and checksums of a valid file.
inline std::string sealed(std::string_view contents) {
  std::string file;
  detail::Encoder out("", [&](std::string_view bytes) { file += bytes; });
  if (!contents.empty()) out.bytes(contents.data(), contents.size());
  out.finish();
  return file;
}

/// Loads whatever `contents` are, and if that succeeds, runs and saves it. Says whether it was refused.
inline bool is_refused(std::string_view contents) {
  Config config = Sampler::config();
  config.memory_limit = 16 << 20;
  try {
    Simulation simulation = load_bytes(Sampler{}, config, sealed(contents));
    bytes_of(simulation);
    simulation.run_until(8);
  } catch (const CheckpointError&) {
    return true;
  } catch (const ModelError&) {  // NOLINT(bugprone-empty-catch): a state may be one that the model refuses.
  }
  return false;
}

}  // namespace weft::test
