// A street of shops, as a Python module. A customer who finds a shop empty tries the next one, and then gives
// up. Times are in days.
#include <tuple>
#include <variant>
#include <weft/python.hpp>

struct Street {
  struct State {
    int stock = 0;
    int sold = 0;
    int lost = 0;  // Customers who gave up here.
  };
  struct Customer {
    bool has_tried_another = false;
  };
  struct Delivery {
    int items = 0;
  };
  using Event = std::variant<Customer, Delivery>;
  struct Record {
    bool is_served;
    int stock;
  };

  int stock = 20;
  double demand = 5;

  void init(State& shop, weft::Context<Street>& ctx) const {
    shop.stock = stock;
    await_customer(ctx);
  }

  void handle(State& shop, const Customer& customer, weft::Context<Street>& ctx) const {
    constexpr weft::Time walk = 0.01;
    if (!customer.has_tried_another) await_customer(ctx);
    if (shop.stock > 0) {
      ++shop.sold;
      ctx.emit({.is_served = true, .stock = --shop.stock});
    } else if (customer.has_tried_another) {
      ++shop.lost;
      ctx.emit({.is_served = false, .stock = 0});
    } else {
      ctx.send((ctx.self() + 1) % ctx.lp_count(), walk, Customer{.has_tried_another = true});
    }
  }

  void handle(State& shop, const Delivery& delivery, weft::Context<Street>& /*ctx*/) const {
    shop.stock += delivery.items;
  }

  void await_customer(weft::Context<Street>& ctx) const {
    ctx.send(ctx.self(), ctx.random().exponential(1 / demand), Customer{});
  }
};

int sum_over_shops(const weft::Simulation<Street>& sim, int Street::State::* count) {
  int sum = 0;
  for (weft::LpId shop = 0; shop < sim.config().lps; ++shop) sum += sim.state(shop).*count;
  return sum;
}

PYBIND11_MODULE(shop, module) {
  weft::Application application("shop", "A street of shops", Street{}, {.lps = 4}, 7.0);
  application.option("stock", &Street::stock, "Items that each shop starts with", 0, 1'000'000)
      .option("demand", &Street::demand, "Customers a day at each shop", 0.001, 1000)
      .result("sold", [](const auto& sim) { return sum_over_shops(sim, &Street::State::sold); })
      .result("lost", [](const auto& sim) { return sum_over_shops(sim, &Street::State::lost); })
      .records({"shop", "served", "stock"}, [](weft::LpId shop, const Street::Record& record) {
        return std::tuple(shop, record.is_served, record.stock);
      });
  weft::python::bind(module, application);

  // The rest is needed only for `state`, `modify` and `inject`.
  pybind11::class_<Street::State>(module, "State")
      .def_readwrite("stock", &Street::State::stock)
      .def_readonly("sold", &Street::State::sold)
      .def_readonly("lost", &Street::State::lost);
  pybind11::class_<Street::Delivery>(module, "Delivery").def(pybind11::init<int>(), pybind11::arg("items"));
}
