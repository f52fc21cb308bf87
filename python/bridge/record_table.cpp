#include "record_table.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <new>
#include <utility>

#include "../../base/huge_pages.hpp"

namespace weft::detail {

CellArray::CellArray(const CellArray& other) {
  reserve(other.size_);
  size_ = other.size_;
  std::copy_n(other.cells_, size_, cells_);
}

CellArray::CellArray(CellArray&& other) noexcept
    : cells_(std::exchange(other.cells_, nullptr)),
      size_(std::exchange(other.size_, 0)),
      capacity_(std::exchange(other.capacity_, 0)) {}

CellArray::~CellArray() { std::free(cells_); }

void CellArray::reserve(std::size_t capacity) {
  constexpr std::size_t least_capacity = 16;
  capacity = std::max(capacity, least_capacity);
  void* const grown = std::realloc(cells_, capacity * sizeof(std::uint64_t));
  if (grown == nullptr) throw std::bad_alloc();
  prefer_huge_pages(grown, capacity * sizeof(std::uint64_t));
  cells_ = static_cast<std::uint64_t*>(grown);
  capacity_ = capacity;
}

std::uint64_t RecordTable::Dictionary::code_of(std::string_view text) {
  if (const auto found = codes_.find(text); found != codes_.end()) return found->second;
  const std::uint64_t code = texts_.size();
  codes_.emplace(texts_.emplace_back(text), code);
  return code;
}

RecordTable& RecordTable::text(std::string_view cell) {
  if (!dictionaries_.empty()) return add("text", dictionaries_[next_].code_of(cell));
  columns_.push_back({.name = std::string(cell)});
  return *this;
}

RecordTable& RecordTable::real(double cell) { return add("real", std::bit_cast<std::uint64_t>(cell)); }

void RecordTable::end_row() {
  if (dictionaries_.empty()) dictionaries_.resize(columns_.size());
  next_ = 0;
}

void RecordTable::drop_incomplete_row() {
  if (std::exchange(next_, 0) == 0) return;
  const std::size_t rows = columns_.back().cells.size();
  for (RecordColumn& column : columns_) column.cells.truncate(rows);
}

std::vector<RecordColumn> RecordTable::columns(bool clears) {
  std::vector<RecordColumn> taken;
  taken.reserve(columns_.size());
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    RecordColumn& column = columns_[index];
    const std::deque<std::string>& texts = dictionaries_[index].texts();
    taken.push_back({column.name,
                     column.kind,
                     clears ? std::move(column.cells) : CellArray(column.cells),
                     {texts.begin(), texts.end()}});
    if (clears) dictionaries_[index] = {};
  }
  return taken;
}

}  // namespace weft::detail
