#include "journal.hpp"

#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <utility>

#include <weft/api/errors.hpp>
#include "../formats/json/place.hpp"

namespace weft::detail {
namespace {

constexpr std::uint64_t journal_version = 1;
constexpr std::string_view journal_opening = R"({"weft_journal":)";

// The lines that end in a newline.
std::vector<std::string_view> whole_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    lines.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  return lines;
}

std::string journal_in(const std::string& folder) { return std::filesystem::path(folder) / "journal.jsonl"; }

bool has_field(const Fields& fields, const Field& wanted) {
  const auto found = std::ranges::find(fields, wanted.key, &Field::key);
  // Wrapping text in a list compares its JSON spelling, which is all that the journal has.
  return found != fields.end() && to_text(List{found->value}) == to_text(List{wanted.value});
}

// The first two releases did not store their defaults. Those that have changed since are listed here, and the
// tests of those releases fail if one is missing.
Fields defaults_of_release(const JsonPlace& study) {
  const bool is_first_release = !study.has("--seed-text");
  return is_first_release ? Fields{{"--pin", "compact"}} : Fields{};
}

// A hint on how to give the stored value of an option again. Empty for any other key.
std::string begun_with(const Field& stored) {
  if (!stored.key.starts_with("--")) return "";
  if (std::holds_alternative<std::monostate>(stored.value)) return ", begun without " + stored.key;
  const auto* list = std::get_if<List>(&stored.value);
  std::string values;
  for (const Value& value : list != nullptr ? *list : List{stored.value}) values += "," + to_text(value);
  return fmt::format(", begun with {}={}", stored.key, values.erase(0, 1));
}

}  // namespace

Fields defaults_used_in(const std::string& folder, const std::string& model) try {
  if (std::error_code ignored; folder.empty() || !std::filesystem::is_regular_file(journal_in(folder), ignored))
    return {};
  std::ifstream file(journal_in(folder));
  std::string first;
  std::string second;
  std::getline(file, first);
  const std::optional<Value> value = from_json(first);
  if (!value || !std::getline(file, second).good()) return {};
  const JsonPlace header(*value, "");
  const JsonPlace study = header["study"];
  if (study["model"].text() != model) return {};
  Fields used = header.has("defaults") ? header["defaults"].fields() : defaults_of_release(study);
  std::erase_if(used, [&](const Field& field) { return !has_field(study.fields(), field); });
  return used;
} catch (const ConfigError&) {
  return {};  // Opening the journal will say what is wrong with it.
}

Journal::Journal(std::string folder, const StudyIdentity& identity,
                 const std::function<void(const Value&)>& replay, bool is_fresh)
    : folder_(std::move(folder)), path_(journal_in(folder_)) {
  open_and_lock(identity);
  const std::string text = read_all();
  if (!text.starts_with(journal_opening) && !journal_opening.starts_with(text))
    refuse("has a journal.jsonl that is not Weft's");
  std::vector<std::string_view> lines = whole_lines(text);
  if (text.ends_with('\n') && !from_json(lines.back())) lines.pop_back();
  if (lines.size() == 1 || is_fresh)
    lines.clear();  // A journal without entries may be replaced by another study's.

  const auto refuse_as_damaged = [&](std::size_t line) {
    refuse(fmt::format("has a journal.jsonl that is damaged at line {}", line + 1));
  };
  std::size_t kept = 0;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    try {
      const Value value = from_json(lines[line]).value();
      line == 0 ? check_header(value, identity) : replay(value);
    } catch (const ConfigError&) {
      if (line == 0) throw;
      refuse_as_damaged(line);
    } catch (const std::exception&) {
      refuse_as_damaged(line);
    }
    kept += lines[line].size() + 1;
  }
  if (ftruncate(fileno(file_.get()), static_cast<off_t>(kept)) != 0) fail();
  if (kept == 0)
    append(
        Fields{{"weft_journal", journal_version}, {"study", identity.fields}, {"defaults", identity.defaults}});
}

void Journal::append(const Value& entry) {
  write(entry);
  sync();
}

void Journal::write(const Value& entry) {
  const std::string line = to_text(entry) + "\n";
  if (std::fwrite(line.data(), 1, line.size(), file_.get()) != line.size() || std::fflush(file_.get()) != 0)
    fail();
}

void Journal::sync() {
  if (fdatasync(fileno(file_.get())) != 0 && errno != EINVAL) fail();
}

void Journal::open_and_lock(const StudyIdentity& identity) {
  namespace fs = std::filesystem;
  std::error_code error;
  fs::create_directories(folder_, error);
  if (error) refuse("cannot be made a folder: " + error.message());
  for (const std::string& name : identity.files) {
    if (!fs::exists(path_, error) && fs::exists(fs::path(folder_) / name, error))
      refuse(fmt::format("already has a {}, which this {} would replace", name, identity.noun));
  }
  file_.reset(std::fopen(path_.c_str(), "a+e"));
  if (!file_) refuse("cannot be written to: " + std::generic_category().message(errno));
  // If the file system does not support locks, continue without one.
  if (flock(fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    refuse("is in use by a study that is still running, or by an experiment");
}

std::string Journal::read_all() const {
  std::string text;
  std::array<char, 1U << 16U> block{};
  for (;;) {
    const ssize_t count =
        pread(fileno(file_.get()), block.data(), block.size(), static_cast<off_t>(text.size()));
    if (count < 0) fail();
    if (count == 0) return text;
    text.append(block.data(), static_cast<std::size_t>(count));
  }
}

void Journal::check_header(const Value& header, const StudyIdentity& identity) {
  const auto version = std::get<std::uint64_t>(member_of(header, "weft_journal"));
  if (version != journal_version)
    refuse(fmt::format("has a journal of version {}, and this program reads version {}", version,
                       journal_version));
  const Fields& stored = std::get<Fields>(member_of(header, "study"));
  for (const Field& field : identity.fields) {
    if (has_field(stored, field)) continue;
    const auto found = std::ranges::find(stored, field.key, &Field::key);
    // An option that is newer than the journal may be left out, or be given its default.
    if (found == stored.end() && field.key.starts_with("--") &&
        (!identity.given.contains(field.key) || has_field(identity.defaults, field)))
      continue;
    if (found == stored.end() && field.key == exact_key) continue;
    if (field.key != build_key) {
      refuse(fmt::format("holds a different {} (it differs in: {}){}", identity.noun, field.key,
                         found == stored.end() ? "" : begun_with(*found)));
    }
    is_of_another_build_ = true;
  }
}

void Journal::refuse(const std::string& why) const {
  throw ConfigError(fmt::format("--out: {} {}; choose another folder", folder_, why));
}

void Journal::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "cannot keep the journal " + path_);
}

}  // namespace weft::detail
