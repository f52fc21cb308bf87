// Which types can be saved, and how a checkpoint describes them.
#include <any>
#include <atomic>
#include <complex>
#include <random>

#include "../../bench/suite/books.hpp"
#include "../../bench/suite/caches.hpp"
#include "../../bench/suite/cells.hpp"
#include "../../bench/suite/circuit.hpp"
#include "../../bench/suite/collector.hpp"
#include "../../bench/suite/shards.hpp"
#include "../../bench/suite/spiking.hpp"
#include "../../bench/suite/torus.hpp"
#include "../../bench/suite/workshop.hpp"
#include "saved_values.hpp"

namespace weft::test::saved_values {
namespace {

using detail::Savable;

struct Renamed : Either {};
class Versioned {
 public:
  void serialize(auto& archive) { archive(value_); }
  void serialize(auto& archive, unsigned /*version*/) { archive(value_); }

 private:
  int value_ = 0;
};
struct ExtendedVersioned : Versioned {
  int extra;
};
struct WithVolatile {
  volatile int value;
};
struct WithPointer {
  std::vector<std::pair<int, const char*>> words;
};
struct WithUnion {
  int kind;
  union {
    int whole;
    float real;
  };
};
struct Extended : Job {
  int extra;
};
struct ExtendedEither : Either {
  char extra;
};
struct ExtendedHidden : Hidden {
  int extra;
};
struct WithConstant {
  const int id = 0;
};
struct WithReference {
  static inline int shared = 0;  // NOLINT(*-avoid-non-const-global-variables)
  int own = 0;
  int& other = shared;
};
struct Point {
  Point(int given_x, int given_y) : x(given_x), y(given_y) {}
  void serialize(auto& archive) { archive(x, y); }
  int x, y;
};
struct WithoutDefaults {
  Point from, to;  // Each accepts a braced list of two values, like an array of two.
  short pair[2];
  Random streams[2][2];
};
union Number {
  int whole;
  void serialize(auto& archive) { archive(whole); }
};
struct WithNamedUnion {
  Number number;
};
struct WithUnnamedTypes {
  struct {
    float x, y;
  } place;
  struct {
    std::unique_ptr<int> owned;
  } inner;
};
template <class T>
struct WithAnonymousStruct {
  T kind;
  __extension__ struct {
    T x, y;
  };
};
struct WithAnonymousClass {
  __extension__ class {
   public:
    int x;
  };
};
struct Printable {
  int* pointer;
  void serialize(auto& out) const { out << *pointer; }
};
struct NeedsArguments {
  explicit NeedsArguments(std::string given) : text(std::move(given)) {}
  void serialize(auto& archive) { archive(text); }
  std::string text;
};

template <class... T>
constexpr bool none_is_savable = (!Savable<T> && ...);
static_assert(
    none_is_savable<std::map<int, int, bool (*)(int, int)>, ExtendedVersioned, WithVolatile, int*, WithPointer,
                    WithUnion, Extended, ExtendedEither, ExtendedHidden, WithConstant, WithReference,
                    std::shared_ptr<const std::exception>, std::shared_ptr<const WithPointer>, Printable,
                    std::shared_ptr<int>, std::string_view, std::any, std::function<void()>, std::atomic<int>,
                    std::vector<NeedsArguments>, std::unique_ptr<std::exception>>);
static_assert(none_is_savable<WithAnonymousStruct<int>, WithAnonymousClass>);
static_assert(Savable<NeedsArguments> && Savable<Renamed> && Savable<WithUnnamedTypes> &&
              Savable<WithNamedUnion>);

template <class... Model>
constexpr bool models_are_savable = (Savable<detail::SavedTypes<Model>> && ...);
static_assert(models_are_savable<suite::Books, suite::Caches, suite::Cells, suite::Circuit, suite::Collector,
                                 suite::Shards, suite::Spiking, suite::Torus, suite::Workshop>);

TEST(SavedValues, AreDescribedAlikeByEveryCompiler) {
  EXPECT_EQ(description<Departure>(), "struct(i32, list(c8))");
  EXPECT_EQ(description<Tagged>(), "struct(i16)");
  EXPECT_EQ(description<WithArrays>(),
            "struct(array2(bool), array2(array2(struct(i32, list(c8)))), struct, optional(i32))");
  EXPECT_EQ(description<Chain>(), "struct(i32, optional(^2))");
  EXPECT_EQ(description<Sampler::Event>(), "variant[Visit|Alarm](struct(list(c8), enum(u8)), struct)");
  EXPECT_EQ((description<std::unordered_multimap<long, Hidden>>()), "hashed_multimap(i64, custom)");
  EXPECT_EQ(description<WithoutDefaults>(), "struct(custom, custom, array2(i16), array2(array2(Random)))");
  EXPECT_EQ(description<SharedList>(), "struct(i32, shared(^2))");
  EXPECT_EQ((description<std::pair<std::complex<float>, std::chrono::sys_seconds>>()),
            "struct(complex(f32), time_point(duration1/1(i64)))");
  const std::string library = detail::standard_library;
  EXPECT_EQ(description<std::minstd_rand>(), "linear_congruential_engine[" + library + "|48271](u64)");
  EXPECT_EQ(description<std::normal_distribution<float>>(), "normal_distribution[" + library + "](f32)");
}

}  // namespace
}  // namespace weft::test::saved_values
