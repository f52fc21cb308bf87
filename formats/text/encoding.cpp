#include "encoding.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "input_error.hpp"

namespace weft::detail {
namespace {

using namespace std::string_view_literals;
using Signature = std::pair<std::string_view, const char*>;

constexpr std::array<Signature, 5> byte_order_marks{{{utf8_mark, "UTF-8"},
                                                     {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                     {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                     {"\xFF\xFE", "UTF-16LE"},
                                                     {"\xFE\xFF", "UTF-16BE"}}};

constexpr std::array<Signature, 5> containers{
    {{"PK\3\4", "a zip archive or a workbook; unpack it, or export the sheet as CSV"},
     {"\xD0\xCF\x11\xE0", "a workbook; export the sheet as CSV"},
     {"BZh91AY", "packed with bzip2; unpack it, or pack it with gzip"},
     {"\xFD\x37zXZ", "packed with xz; unpack it, or pack it with gzip"},
     {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it, or pack it with gzip"}}};

// Counts the 16-bit units that are ASCII text, assuming that their low byte is at offset `low`.
std::size_t ascii_units(std::string_view bytes, std::size_t low) {
  std::size_t count = 0;
  for (std::size_t unit = 0; unit + 1 < bytes.size(); unit += 2) {
    const auto letter = static_cast<unsigned char>(bytes[unit + low]);
    if (bytes[unit + 1 - low] == 0 && letter >= '\t' && letter <= '~') ++count;
  }
  return count;
}

}  // namespace

std::string evident_encoding(std::string_view start) {
  for (const auto& [mark, name] : byte_order_marks) {
    if (start.starts_with(mark)) return name;
  }
  for (const auto& [magic, verdict] : containers) {
    if (start.starts_with(magic)) throw InputError(no_line, std::string("the file is ") + verdict);
  }
  // In any writing system, separators and line ends are ASCII.
  const std::size_t little = ascii_units(start, 0);
  const std::size_t big = ascii_units(start, 1);
  if (std::max(little, big) <= start.size() / 32 || little == big) return "";
  return little > big ? "UTF-16LE" : "UTF-16BE";
}

bool has_byte_order_mark(std::string_view start) {
  return std::ranges::any_of(byte_order_marks,
                             [&](const Signature& mark) { return start.starts_with(mark.first); });
}

std::string declared_encoding(std::string_view start) {
  const std::string_view declaration =
      start.starts_with("<?xml") ? start.substr(0, start.find_first_of(">\r\n")) : "";
  const std::size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (quote == std::string_view::npos) return "";
  const std::string_view name =
      declaration.substr(quote + 1, declaration.find(declaration[quote], quote + 1) - quote - 1);
  const bool is_a_name = std::ranges::all_of(name, [](char letter) { return letter > ' ' && letter <= '~'; });
  return !is_a_name || name.starts_with("UTF") || name.starts_with("utf") ? "" : std::string(name);
}

Converter::Converter(const std::string& encoding) {
  // Drop any suffix after a slash, which would tell iconv to ignore or replace invalid characters.
  iconv_t state = iconv_open("UTF-8", encoding.substr(0, encoding.find('/')).c_str());
  if (reinterpret_cast<std::intptr_t>(state) == -1) {
    throw InputError(no_line,
                     "the encoding " + excerpt(encoding) + " is unknown; `iconv --list` shows the known ones");
  }
  state_.reset(state);
}

bool Converter::convert(std::string& bytes, std::string& text) {
  char* input = bytes.data();
  std::size_t unread = bytes.size();
  int stop = E2BIG;
  while (stop == E2BIG) {
    std::size_t room = 2 * unread + 16;
    text.resize(text.size() + room);
    char* output = &text[text.size() - room];
    stop = iconv(state_.get(), &input, &unread, &output, &room) == static_cast<std::size_t>(-1) ? errno : 0;
    text.resize(text.size() - room);
  }
  bytes.erase(0, bytes.size() - unread);
  return stop != EILSEQ;
}

void Converter::flush(std::string& text) {
  std::array<char, 32> held{};
  char* output = held.data();
  std::size_t room = held.size();
  iconv(state_.get(), nullptr, nullptr, &output, &room);
  text.append(held.data(), output);
}

}  // namespace weft::detail
