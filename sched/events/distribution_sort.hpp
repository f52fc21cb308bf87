// Sorts a bucket of events in about linear time: a counting sort on a fitted scale, then an insertion sort.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "scale.hpp"

namespace weft::detail {

template <class Message>
class DistributionSort {
 public:
  /// Writes the messages of `input` to `output` in order. `input` is used as scratch space.
  void operator()(std::span<Message> input, Message* output) {
    distribute(input, output, 0);
    insertion_sort({output, input.size()});
  }

 private:
  static constexpr std::size_t few = 12;  // Groups of up to this size are left to the insertion sort.
  static constexpr std::size_t slots_per_message = 2;
  static constexpr std::size_t most_slots = 1 << 16;
  static constexpr int deepest = 6;

  // Leaves no message more than `few` places from where it belongs.
  void distribute(std::span<Message> input, Message* output, int depth) {
    if (input.size() <= few) {
      std::ranges::copy(input, output);
      return;
    }
    const std::size_t slot_count = std::min(slots_per_message * input.size(), most_slots);
    const Scale scale = depth < deepest ? fit_scale([&](auto visit) { visit(input); }, slot_count) : Scale{};
    if (scale.axis == Scale::Axis::none) {
      std::ranges::copy(input, output);
      std::sort(output, output + input.size(), before<Message, Message>);
    } else if (counting_sort(input, output, scale, slot_count) > few) {
      refine_crowded_slots(input, output, scale, depth);
    }
  }

  // Returns the size of the fullest slot.
  std::size_t counting_sort(std::span<const Message> input, Message* output, const Scale scale,
                            std::size_t slot_count) {
    starts_.assign(slot_count, 0);
    if (slot_of_.size() < input.size()) slot_of_.resize(input.size());
    std::uint32_t fullest = 0;
    for (std::size_t index = 0; index < input.size(); ++index) {
      slot_of_[index] = slot(scale, input[index]);
      fullest = std::max(fullest, ++starts_[slot_of_[index]]);
    }
    std::exclusive_scan(starts_.begin(), starts_.end(), starts_.begin(), std::uint32_t{0});
    for (std::size_t index = 0; index < input.size(); ++index)
      output[starts_[slot_of_[index]]++] = input[index];
    return fullest;
  }

  void refine_crowded_slots(std::span<Message> spare, Message* output, const Scale& scale, int depth) {
    for (std::size_t begin = 0, end = 0; begin < spare.size(); begin = end) {
      const std::uint16_t current = slot(scale, output[begin]);
      while (end < spare.size() && slot(scale, output[end]) == current) ++end;
      if (end - begin <= few || std::is_sorted(output + begin, output + end, before<Message, Message>))
        continue;
      std::copy(output + begin, output + end, spare.begin());
      distribute(spare.first(end - begin), output + begin, depth + 1);
    }
  }

  static std::uint16_t slot(const Scale& scale, const Message& message) {
    return static_cast<std::uint16_t>(scale.position_of_member(message));
  }

  static void insertion_sort(std::span<Message> messages) {
    for (std::size_t next = 1; next < messages.size(); ++next) {
      if (!before(messages[next], messages[next - 1])) continue;
      const Message moving = messages[next];
      std::size_t hole = next;
      do {
        messages[hole] = messages[hole - 1];
        --hole;
      } while (hole > 0 && before(moving, messages[hole - 1]));
      messages[hole] = moving;
    }
  }

  std::vector<std::uint32_t> starts_;
  std::vector<std::uint16_t> slot_of_;
};

}  // namespace weft::detail
