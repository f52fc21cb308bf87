#include "failure.hpp"

#include <cstdint>
#include <new>

#include <weft/api/errors.hpp>
#include "plain.hpp"

namespace weft::detail {
namespace {

struct FailureHead {
  enum class Type : std::uint32_t { config, model, memory, checkpoint, refused_memory, other, no_exception };

  Type type;
  LpId lp = 0;
  Time time = 0;
};

struct NoException {};

}  // namespace

std::string pack_failure(const std::exception_ptr& failure) {
  using enum FailureHead::Type;
  if (!failure) return "";
  try {
    std::rethrow_exception(failure);
  } catch (const ConfigError& error) {
    return plain_bytes(FailureHead{config}) + error.what();
  } catch (const ModelError& error) {
    return plain_bytes(FailureHead{model, error.lp(), error.time()}) + error.what();
  } catch (const MemoryError& error) {
    return plain_bytes(FailureHead{memory}) + error.what();
  } catch (const CheckpointError& error) {
    return plain_bytes(FailureHead{checkpoint}) + error.what();
  } catch (const std::bad_alloc&) {
    return plain_bytes(FailureHead{refused_memory});
  } catch (const std::exception& error) {
    return plain_bytes(FailureHead{other}) + error.what();
  } catch (...) {
    return plain_bytes(FailureHead{no_exception});
  }
}

std::exception_ptr unpack_failure(std::string_view packed, const std::string& prefix) {
  using enum FailureHead::Type;
  if (packed.empty()) return nullptr;
  const auto head = take_plain<FailureHead>(packed);
  const std::string text = prefix + std::string(packed);
  switch (head.type) {
    case config:
      return std::make_exception_ptr(ConfigError(text));
    case model:
      return std::make_exception_ptr(ModelError(text, head.lp, head.time));
    case memory:
      return std::make_exception_ptr(MemoryError(text));
    case checkpoint:
      return std::make_exception_ptr(CheckpointError(text));
    case refused_memory:
      return std::make_exception_ptr(std::bad_alloc());
    case other:
      return std::make_exception_ptr(std::runtime_error(text));
    case no_exception:
      break;
  }
  return std::make_exception_ptr(NoException());
}

}  // namespace weft::detail
