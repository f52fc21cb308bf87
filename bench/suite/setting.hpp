// The settings in which the suite and the family run their models.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include <weft/weft.hpp>

namespace weft::suite {

/// What is not set keeps its default.
struct Setting {
  std::string_view name;
  std::optional<Sync> sync{};
  std::optional<unsigned> threads{};
  std::optional<Placement> placement{};

  [[nodiscard]] Config applied_to(Config config) const {
    config.sync = sync.value_or(config.sync);
    config.threads = threads.value_or(config.threads);
    config.placement = placement.value_or(config.placement);
    return config;
  }
};

inline constexpr std::array settings{
    Setting{"default"},
    Setting{"sequential", Sync::sequential},
    Setting{"optimistic", Sync::optimistic, 2},
    Setting{"optimistic-spread", Sync::optimistic, 2, Placement::round_robin},
    Setting{"window", Sync::window, 2},
    Setting{"window-spread", Sync::window, 2, Placement::round_robin},
};

/// Returns null if no setting has that name.
inline const Setting* find_setting(std::string_view name) {
  const auto found = std::ranges::find(settings, name, &Setting::name);
  return found != settings.end() ? &*found : nullptr;
}

}  // namespace weft::suite
