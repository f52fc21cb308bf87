// PHOLD's two event types are saved in the same format, so a run may be resumed with or without `--records`.
#pragma once

#include "../../checkpoint/values/containers.hpp"
#include "../../checkpoint/values/structs.hpp"
#include "../../phold/payload.hpp"

namespace weft::detail {

template <>
struct Serializer<Payload> : Serializer<std::vector<std::uint8_t>> {
  static void transfer(auto& archive, Payload& payload) { archive.transfer(payload.bytes()); }
};

template <>
struct Serializer<NoPayload> : Serializer<std::vector<std::uint8_t>> {
  static void transfer(auto& archive, NoPayload& /*event*/) {
    archive.expect(archive.count(0) == 0, "an event has a payload");
  }
};

}  // namespace weft::detail
