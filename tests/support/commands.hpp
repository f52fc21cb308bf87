// Runs `weft`, and checks what it prints.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <string>

#include "process.hpp"

namespace weft::test {

using Json = nlohmann::json;
using Words = std::set<std::string>;
using testing::HasSubstr;

inline Finished weft(const std::string& arguments, const Surroundings& surroundings = {}) {
  return Process(WEFT_PROGRAM, arguments, surroundings).finish();
}

inline Json phold_json(const std::string& arguments, const Surroundings& surroundings = {}) {
  const Finished finished = weft("run phold --json " + arguments, surroundings);
  EXPECT_EQ(finished.status, 0);
  EXPECT_EQ(finished.errors, "");
  return Json::parse(finished.output);
}

inline Words keys_of(const Json& object) {
  Words keys;
  for (const auto& item : object.items()) keys.insert(item.key());
  return keys;
}

inline void expect_all(const std::string& text, const Words& parts) {
  for (const std::string& part : parts) EXPECT_THAT(text, HasSubstr(part));
}

inline void expect_failure(const Finished& finished, int status, const Words& parts) {
  EXPECT_EQ(finished.status, status) << finished.errors;
  EXPECT_EQ(finished.output, "");
  EXPECT_EQ(std::ranges::count(finished.errors, '\n'), 1) << finished.errors;
  expect_all(finished.errors, parts);
}

/// Presses Ctrl-C once a run with `--json` on a terminal has shown progress, and returns its report.
inline Json interrupt_under_way(Process& process) {
  EXPECT_TRUE(process.await_error_text(" left"));
  process.interrupt();
  const Finished finished = process.finish();
  EXPECT_EQ(finished.status, 130);
  Json json = Json::parse(finished.output);
  EXPECT_EQ(json.at("stop_reason"), "interrupted");
  return json;
}

}  // namespace weft::test
