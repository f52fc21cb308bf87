// A base for protocols that get GVT from an agent of a GVT algorithm.
#pragma once

#include "../protocol.hpp"
#include "../worker.hpp"

namespace weft::detail {

class GvtProtocol : public Protocol, private GvtHost {
 public:
  GvtProtocol(Worker& worker, GvtAlgorithm& algorithm)
      : worker_(worker),
        agent_(algorithm.make_agent({worker.id(), *this, worker.tally(), worker.port().bus()})) {}

  void on_send(WorkerId to, Label& label) override { agent_->on_send(to, label); }

  void on_receive(const Parcel& parcel) override {
    if (parcel.content == Parcel::Content::events) {
      agent_->on_receive(parcel.label);
    } else {
      agent_->on_message(parcel.label.from, parcel.read<GvtMessage>());
    }
  }

  void synchronise(Turn turn) override { agent_->turn(turn); }
  [[nodiscard]] const Stamp& gvt() const final { return agent_->gvt(); }

 protected:
  [[nodiscard]] Worker& worker() const { return worker_; }
  [[nodiscard]] const StepRequest& requested_step() const { return agent_->next_step(); }

 private:
  Stamp local_minimum() final { return worker_.local_minimum(); }
  Stamp minimum_with_inbox() final { return worker_.minimum_with_inbox(); }
  void drain_inbox() final { worker_.receive(); }
  void send(WorkerId to, const GvtMessage& message) final {
    worker_.send(to, Parcel::Content::gvt_message, message);
  }

  Worker& worker_;
  std::unique_ptr<GvtAgent> agent_;
};

}  // namespace weft::detail
