#include "block_net.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "html/text.hpp"

namespace weft::detail {
namespace {

using BlockCount = std::uint64_t Blocks::*;

struct NetBlock {
  std::string_view name;
  BlockCount count;
  Spot middle;
};

constexpr Spot block_extent{104, 40};
constexpr double first_column = 64;
constexpr double second_column = 230;
constexpr double third_column = 420;

constexpr NetBlock receiving_block{"Receiving", &Blocks::receiving, {first_column, 166}};
constexpr std::array after_receiving{NetBlock{"Cancel Anti", &Blocks::cancel_anti, {second_column, 62}},
                                     NetBlock{"Store Anti", &Blocks::store_anti, {second_column, 114}},
                                     NetBlock{"Cancel Msg", &Blocks::cancel_message, {second_column, 166}},
                                     NetBlock{"Rollback", &Blocks::rollback, {second_column, 218}},
                                     NetBlock{"Store Msg", &Blocks::store_message, {second_column, 270}}};
constexpr NetBlock running_block{"Local Running", &Blocks::local_running, {second_column, 374}};
constexpr std::array after_running{NetBlock{"Send Msg", &Blocks::send_message, {third_column, 322}},
                                   NetBlock{"Store New", &Blocks::store_new, {third_column, 374}},
                                   NetBlock{"Next Msg", &Blocks::next_message, {third_column, 426}}};

class NetPainter {
 public:
  NetPainter(Drawing& drawing, std::span<const WorkerResult> workers) : drawing_(drawing), workers_(workers) {}

  [[nodiscard]] double firings(BlockCount count) const {
    std::uint64_t sum = 0;
    for (const WorkerResult& worker : workers_) sum += worker.blocks.*count;
    return static_cast<double>(sum);
  }

  // An arrow is thicker if it was taken more often, and dashed if it was never taken.
  void flow(const std::vector<Spot>& spots, BlockCount count) {
    const double share = firings(count) / (1 + firings(&Blocks::local_running) + firings(&Blocks::receiving));
    drawing_.arrow(spots,
                   share > 0 ? Pen{series_colour(0), 1 + 2.5 * std::sqrt(share)} : Pen{"#999", 1, "4 3"});
  }

  void block(const NetBlock& block) {
    const auto [x, y] = block.middle;
    const double count = firings(block.count);
    drawing_.box({x - block_extent.x / 2, y - block_extent.y / 2}, block_extent, count > 0 ? "#e3f1fa" : "#fff",
                 count > 0 ? series_colour(0) : "#999");
    drawing_.text({x, y - 8}, block.name, Drawing::Anchor::middle);
    drawing_.text({x, y + 9}, figure_text(count), Drawing::Anchor::middle);
  }

  void fan_out(const NetBlock& source, std::span<const NetBlock> targets) {
    const Spot start{source.middle.x + block_extent.x / 2, source.middle.y};
    for (const NetBlock& target : targets) {
      const Spot end{target.middle.x - block_extent.x / 2, target.middle.y};
      const double bend = (start.x + end.x) / 2;
      flow({start, {bend, start.y}, {bend, end.y}, end}, target.count);
      block(target);
    }
    block(source);
  }

 private:
  Drawing& drawing_;
  std::span<const WorkerResult> workers_;
};

}  // namespace

Drawing draw_block_net(std::string title, std::span<const WorkerResult> workers) {
  constexpr Spot half{block_extent.x / 2, block_extent.y / 2};
  Drawing drawing(std::move(title));
  NetPainter painter(drawing, workers);
  drawing.text({first_column, 86}, "from other workers", Drawing::Anchor::middle);
  painter.flow({{first_column, 98}, {first_column, receiving_block.middle.y - half.y}}, &Blocks::receiving);
  painter.fan_out(receiving_block, after_receiving);

  const double rollback = after_receiving[3].middle.y;
  const double stored = after_receiving[4].middle.y;
  painter.flow({{second_column + half.x, rollback}, {third_column - half.x, rollback}}, &Blocks::send_anti);
  drawing.text({third_column - half.x + 6, rollback - 8}, figure_text(painter.firings(&Blocks::send_anti)));
  drawing.text({third_column - half.x + 6, rollback + 8}, "anti-messages sent");
  painter.flow({{second_column, stored + half.y}, {second_column, running_block.middle.y - half.y}},
               &Blocks::store_message);
  painter.fan_out(running_block, after_running);

  drawing.text({third_column, stored - 4}, "to other workers", Drawing::Anchor::middle);
  painter.flow({{third_column, after_running[0].middle.y - half.y}, {third_column, stored + 6}},
               &Blocks::send_message);
  const double right = third_column + half.x;
  const double queued = after_running[1].middle.y;
  const double below = after_running[2].middle.y + half.y + 16;
  painter.flow({{right, queued},
                {right + 20, queued},
                {right + 20, below},
                {second_column, below},
                {second_column, running_block.middle.y + half.y}},
               &Blocks::store_new);
  drawing.text({second_column - 8, below - 4}, "pending events", Drawing::Anchor::end);
  return drawing;
}

}  // namespace weft::detail
