// Whichever allocation the system refuses, a run ends with an error or the right result. This program replaces
// `operator new`, and so is one of its own.
#include <atomic>
#include <cstdlib>
#include <new>

#include "../support/outcome.hpp"

namespace {

// So many allocations succeed, and then none. Negative: all do.
std::atomic<std::int64_t> allowed{-1};  // NOLINT(*-avoid-non-const-global-variables)

void* allocate_if_allowed(std::size_t size, std::size_t alignment) {
  std::int64_t left = allowed;
  while (left > 0 && !allowed.compare_exchange_weak(left, left - 1)) {
  }
  void* block = nullptr;
  if (left == 0 || posix_memalign(&block, alignment, size) != 0) throw std::bad_alloc();
  return block;
}

}  // namespace

void* operator new(std::size_t size) { return allocate_if_allowed(size, alignof(std::max_align_t)); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  return allocate_if_allowed(size, std::max(sizeof(void*), static_cast<std::size_t>(alignment)));
}
[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { operator delete(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { operator delete(block); }
void operator delete(void* block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  operator delete(block);
}

namespace weft::test {
namespace {

// Its states, events and records all own memory.
struct Letters {
  using State = std::vector<int>;
  using Event = std::vector<int>;
  using Record = std::vector<int>;

  static void init(State& /*state*/, Context<Letters>& ctx) {
    ctx.send(ctx.self(), ctx.random().uniform(), {1});
  }
  static void handle(State& state, const Event& event, Context<Letters>& ctx) {
    state.push_back(event.front());
    ctx.emit(event);
    ctx.send(ctx.random().below(ctx.lp_count()), 0.1 + ctx.random().uniform(), event);
  }
};

template <class Model>
void expect_every_refusal_to_be_survived(const Model& model, const Config& config) {
  const auto checksum = [&](const Config& settings) {
    Simulation<Model> sim(model, settings);
    sim.on_record([](Time, LpId, const auto&) {});
    return sim.run_until(20).checksum;
  };
  const std::uint64_t expected = checksum(sequential(config));
  int refusals = 0;
  for (std::int64_t count = 0;; count += 1 + count / 24) {
    std::optional<std::uint64_t> result;
    allowed = count;
    try {
      result = checksum(config);
    } catch (const MemoryError&) {     // NOLINT(bugprone-empty-catch)
    } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): there was no room even for the message.
    }
    allowed = -1;
    if (result) {
      EXPECT_EQ(result, expected) << "with " << count << " allocations";
      break;
    }
    ++refusals;
  }
  EXPECT_GT(refusals, 20);
}

class RefusedMemory : public InModes {};
WEFT_RUN_IN(RefusedMemory, threaded_modes());

TEST_P(RefusedMemory, EndsARunOfPlainValuesWithAnError) {
  expect_every_refusal_to_be_survived(hopping(2, 0.1), config(16, 0.1));
}

TEST_P(RefusedMemory, EndsARunOfContainersWithAnError) {
  expect_every_refusal_to_be_survived(Letters{}, config(16, 0.1));
}

}  // namespace
}  // namespace weft::test
