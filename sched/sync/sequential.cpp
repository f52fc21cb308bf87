#include "sequential.hpp"

#include "../worker.hpp"

namespace weft::detail {
namespace {

class SequentialProtocol final : public Protocol {
 public:
  explicit SequentialProtocol(Worker& worker) : worker_(worker), gvt_(worker.local_minimum()) {}

  Permit permit(const Stamp& /*next*/) override { return {}; }
  void synchronise(Turn /*turn*/) override { gvt_ = worker_.local_minimum(); }
  [[nodiscard]] const Stamp& gvt() const override { return gvt_; }

 private:
  Worker& worker_;
  Stamp gvt_;
};

class Sequential final : public Synchronisation {
 public:
  std::unique_ptr<Protocol> join(Worker& worker) override {
    return std::make_unique<SequentialProtocol>(worker);
  }
};

}  // namespace

std::unique_ptr<Synchronisation> make_sequential() { return std::make_unique<Sequential>(); }

}  // namespace weft::detail
