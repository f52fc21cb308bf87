// Text and numbers as they appear in a page or a chart.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace weft::detail {

/// Escapes any bytes for HTML and XML, for use between tags or in a quoted attribute. Control characters and
/// invalid UTF-8, which XML or HTML forbids, become U+FFFD.
std::string escaped(std::string_view text);

/// At most `characters` long. An ellipsis replaces the middle, because names tend to differ at their ends.
std::string shortened(std::string_view text, std::size_t characters);

/// Three significant digits, with an SI prefix from 10,000 on: "0.0123", "4,567", "89.1 M". A dash if not
/// finite.
std::string figure_text(double value);

/// "12.3%" for 0.123.
std::string percent_text(double share);

/// The letters and digits of the start of `title`, with a hyphen for each gap.
std::string file_stem(std::string_view title);

std::string joined(const std::vector<std::string>& parts, std::string_view separator);

}  // namespace weft::detail
