// The file from which a study resumes: a line of JSON that identifies the study, and then one for each entry.
// Lines are only ever appended, so a crash can damage none but the last.
#pragma once

#include <cstdio>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "../formats/json/value.hpp"

namespace weft::detail {

/// The one key of an identity that may differ, since a later release must open the journal.
inline constexpr const char* build_key = "build of the program";

/// The key of an identity that lists which of `Config::exact_sync` and `exact_inbox` are set. The journals of
/// earlier releases lack it.
inline constexpr const char* exact_key = "algorithms that are named";

/// What distinguishes one study from another.
struct StudyIdentity {
  Fields fields{};                ///< Equal for two studies only if one may reuse the other's runs.
  Fields defaults{};              ///< The default of each option, under the same key.
  std::set<std::string> given{};  ///< The keys of the options that were not left to their defaults.
  std::string noun = "study";     ///< What messages call it.
  /// The files that it writes next to its journal. A folder that has one of these, and no journal, is refused.
  std::vector<std::string> files{"results.csv", "results.json", "report.html", "points.csv", "workers.csv"};
};

/// The options that the study in `folder` left at their defaults, with the default values from when it began.
/// Empty unless the folder has a valid journal with runs of `model`.
Fields defaults_used_in(const std::string& folder, const std::string& model);

class Journal {
 public:
  /// Creates or opens the journal in `folder`, and locks it. Passes its entries to `replay`, which throws if
  /// one makes no sense. Throws `ConfigError`, with nothing changed, if the folder is in use, holds another
  /// study or has a journal that is damaged before its last line. If `is_fresh`, the entries are discarded,
  /// whatever study they belong to.
  Journal(std::string folder, const StudyIdentity& identity, const std::function<void(const Value&)>& replay,
          bool is_fresh = false);

  [[nodiscard]] bool is_of_another_build() const { return is_of_another_build_; }

  /// The entry is on disk when this returns. Throws `std::system_error`.
  void append(const Value& entry);
  /// The two halves of `append`. A written entry survives the end of the process. After `sync`, it also
  /// survives a power cut.
  void write(const Value& entry);
  void sync();

 private:
  struct Closer {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
  };

  void open_and_lock(const StudyIdentity& identity);
  [[nodiscard]] std::string read_all() const;
  void check_header(const Value& header, const StudyIdentity& identity);
  [[noreturn]] void refuse(const std::string& why) const;
  [[noreturn]] void fail() const;

  std::string folder_;
  std::string path_;
  std::unique_ptr<std::FILE, Closer> file_;
  bool is_of_another_build_ = false;
};

}  // namespace weft::detail
