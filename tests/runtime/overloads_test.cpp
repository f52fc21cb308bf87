// Models whose State or Event is a variant, with an overload of `handle` for each kind.
#include <any>
#include <string>
#include <variant>

#include "../support/outcome.hpp"

namespace weft::test {
namespace {

class Overloads : public InModes {};
WEFT_RUN_IN(Overloads, every_algorithm());

struct Town {
  struct House {
    std::string post;
  };
  struct Office {
    int sorted = 0;
  };
  using State = std::variant<House, Office>;

  struct Letter {
    LpId to;
    std::string text;
  };
  struct Morning {};
  struct Closure {};
  struct Census {};
  using Event = std::variant<Letter, Morning, Closure, Census>;
  using Record = std::string;
  using Ctx = Context<Town>;

  static void init(State& state, Ctx& ctx) {
    if (ctx.self() == 0) state = Office{};
    if (ctx.self() > 0) ctx.send_at(ctx.self(), ctx.self(), Morning{});
  }

  static void handle(House& /*house*/, Morning /*event*/, Ctx& ctx) {
    ctx.send(0, 1, Letter{1 + ctx.self() % (ctx.lp_count() - 1), "from " + std::to_string(ctx.self())});
  }
  static void handle(House& house, const Letter& letter, Ctx& /*ctx*/) { house.post += letter.text; }
  static void handle(Office& office, const Letter& letter, Ctx& ctx) {
    ++office.sorted;
    ctx.send(letter.to, 1, letter);
  }
  static void handle(State& state, Census /*event*/, Ctx& ctx) {
    ctx.emit(state.index() == 0 ? "house" : "office");
  }
  static void handle(House& /*house*/, Closure /*event*/, Ctx& ctx) { ctx.send(0, 1, Morning{}); }
};

TEST_P(Overloads, EachKindOfLpGetsEachKindOfEventInItsOwn) {
  Simulation sim(Town{}, config(6, 1));
  std::vector<std::string> census;
  sim.on_record([&](Time, LpId, const std::string& kind) { census.push_back(kind); });
  sim.inject(3, 20, Town::Census{});
  sim.inject(0, 21, Town::Census{});
  EXPECT_EQ(sim.run().committed_events, 17U);
  EXPECT_EQ(std::get<Town::Office>(sim.state(0)).sorted, 5);
  EXPECT_EQ(std::get<Town::House>(sim.state(1)).post, "from 5");
  EXPECT_THAT(census, testing::ElementsAre("house", "office"));
}

TEST_P(Overloads, AnEventThatItsLpHasNoneForIsAnErrorThatNamesBoth) {
  Simulation sim(Town{}, config(6, 1));
  sim.inject(4, 2.5, Town::Closure{});
  EXPECT_THAT(
      [&] { sim.run(); },
      testing::ThrowsMessage<ModelError>(testing::StrEq(
          "LP 0 at time 3.5: the model has no handle(Office&, const Morning&, ...) for an event that came "
          "from LP 4")));
}

// These call one handler and need no simulation, which would take far longer to compile.
struct Ping {};
struct Pong {};
struct Called {
  using Event = std::variant<Ping, Pong>;
  using State = std::string;
  static void init(State& /*state*/, auto& /*ctx*/) {}
};

template <class Model>
typename Model::State after(typename Model::State state, const typename Model::Event& event) {
  static_assert(SimulationModel<Model>);
  using Program = detail::ModelProgram<Model>;
  typename Program::Process lp{.core = {Random(1)}, .state = std::move(state)};
  typename Program::Message message{};
  message.serial = detail::serial_of(0, detail::Kind::event);
  Program::Packer::pack(message, event);
  typename Program::Output effects;
  Program(Model{}, {.lps = 1}).handle(lp, message, effects);
  Program::Packer::dispose(message);
  return lp.state;
}

struct OwnDispatch : Called {
  static void handle(State& state, const Event& /*event*/, auto& /*ctx*/) { state = "whole"; }
  static void handle(State& state, Ping /*event*/, auto& /*ctx*/) { state = "ping"; }
  static void handle(State& state, Pong /*event*/, auto& /*ctx*/) { state = "pong"; }
};
struct Generic : Called {
  static auto handle(State& state, const auto& event, auto& /*ctx*/) { state = std::to_string(event.index()); }
};
struct WithCatchAll : Called {
  static void handle(State& state, const auto& /*event*/, auto& /*ctx*/) { state = "other"; }
  static void handle(State& state, const Ping& /*event*/, auto& /*ctx*/) { state = "ping"; }
};
struct GenericDispatch : Called {
  static void handle(State& state, const auto& /*event*/, auto& /*ctx*/) { state = "whole"; }
  static void handle(State& state, Ping /*event*/, auto& /*ctx*/) { state = "ping"; }
  static void handle(State& state, Pong /*event*/, auto& /*ctx*/) { state = "pong"; }
};
struct EveryForm {
  struct Boxed {
    std::any cargo;
  };
  using Event = std::variant<Ping, Pong, Boxed>;
  using State = std::variant<int, std::string>;
  static void init(State& /*state*/, auto& /*ctx*/) {}
  static void handle(int& number, const Ping& /*event*/, auto& /*ctx*/) { number = 1; }
  static void handle(int& number, const Event& /*event*/, auto& /*ctx*/) { number = 2; }
  static void handle(State& state, const Pong& /*event*/, auto& /*ctx*/) { state = 3; }
  static void handle(std::string& text, const Boxed& /*event*/, auto& /*ctx*/) { text = "boxed"; }
  static void handle(auto& other, const auto& /*event*/, auto& /*ctx*/) { other += 'x'; }
};
struct ByLp {
  using Event = Called::Event;
  using State = std::variant<int, std::string>;
  static void init(State& /*state*/, auto& /*ctx*/) {}
  static void handle(int& number, const Event& event, auto& /*ctx*/) {
    number += static_cast<int>(event.index());
  }
  static void handle(auto& other, const Event& /*event*/, auto& /*ctx*/) { other += "other"; }
};

TEST(AHandle, ThatTakesTheWholeVariantGetsEveryEvent) {
  EXPECT_EQ(after<OwnDispatch>("", Ping{}), "whole");
  EXPECT_EQ(after<GenericDispatch>("", Ping{}), "whole");
  EXPECT_EQ(after<Generic>("", Pong{}), "1");
  EXPECT_EQ(after<ByLp>(4, Pong{}), ByLp::State(5));
}

TEST(AHandle, ThatNamesMoreIsPreferred) {
  using State = EveryForm::State;
  EXPECT_EQ(after<EveryForm>(0, Ping{}), State(1));
  EXPECT_EQ(after<EveryForm>(0, Pong{}), State(2));
  EXPECT_EQ(after<EveryForm>("", Pong{}), State(3));
  EXPECT_EQ(after<EveryForm>("", EveryForm::Boxed{}), State("boxed"));
  EXPECT_EQ(after<EveryForm>("", Ping{}), State("x"));
}

TEST(AHandle, ThatTakesAnythingGetsTheKindsThatNoOtherNames) {
  EXPECT_EQ(after<WithCatchAll>("", Ping{}), "ping");
  EXPECT_EQ(after<WithCatchAll>("", Pong{}), "other");
  EXPECT_EQ(after<ByLp>("an", Pong{}), ByLp::State("another"));
}

}  // namespace
}  // namespace weft::test
