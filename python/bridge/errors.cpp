#include "errors.hpp"

#include <system_error>

#include <weft/api/context.hpp>
#include <weft/api/errors.hpp>
#include "../../study/sweep.hpp"

namespace weft::detail {
namespace {

Value cause_of(const ModelError& error) {
  if (!error.nested_ptr()) return {};
  try {
    error.rethrow_nested();
  } catch (const ModelError& inner) {  // A study adds the setting to the message.
    return cause_of(inner);
  } catch (const std::exception& cause) {
    return std::string(cause.what());
  } catch (...) {
    return {};
  }
}

Fields kind_and_message(const std::string& kind, const std::exception& error) {
  return {{"kind", kind}, {"message", std::string(error.what())}};
}

}  // namespace

Fields error_fields(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const ConfigError& caught) {
    return kind_and_message("config", caught);
  } catch (const MemoryError& caught) {
    return kind_and_message("memory", caught);
  } catch (const CheckpointError& caught) {
    return kind_and_message("checkpoint", caught);
  } catch (const ChecksumError& caught) {
    return kind_and_message("checksum", caught);
  } catch (const ModelError& caught) {
    Fields fields = kind_and_message("model", caught);
    fields.push_back({"lp", caught.lp() == outside ? Value() : Value(std::uint64_t{caught.lp()})});
    fields.push_back({"time", caught.time()});
    fields.push_back({"cause", cause_of(caught)});
    return fields;
  } catch (const std::system_error& caught) {
    Fields fields = kind_and_message("system", caught);
    fields.push_back({"errno", plain_value(caught.code().value())});
    return fields;
  }
}

}  // namespace weft::detail
