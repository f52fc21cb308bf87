// Collects a model's records column by column, in the layout of NumPy arrays.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "../../formats/output/row_writer.hpp"

namespace weft::detail {

/// An array of 8-byte cells. It grows with `realloc`, which moves the pages of a large array instead of copying
/// them. A `std::vector` would touch twice as many new pages, and that is most of the cost of a record.
class CellArray {
 public:
  CellArray() = default;
  CellArray(const CellArray& other);
  CellArray(CellArray&& other) noexcept;
  CellArray& operator=(const CellArray&) = delete;
  CellArray& operator=(CellArray&&) = delete;
  ~CellArray();

  [[nodiscard]] std::uint64_t* data() const { return cells_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  void push_back(std::uint64_t cell) {
    if (size_ == capacity_) reserve(2 * capacity_);
    cells_[size_++] = cell;
  }
  void truncate(std::size_t size) { size_ = size < size_ ? size : size_; }

 private:
  void reserve(std::size_t capacity);

  std::uint64_t* cells_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

struct RecordColumn {
  std::string name;
  /// "real", "whole", "integer", "flag" or "text". The cells of text are positions in `categories`.
  const char* kind = "real";
  CellArray cells{};
  std::vector<std::string> categories{};
};

/// The first row that it receives gives the names of the columns.
class RecordTable final : public RowWriter {
 public:
  RecordTable& text(std::string_view cell) override;
  RecordTable& real(double cell) override;
  RecordTable& whole(std::uint64_t cell) override { return add("whole", cell); }
  RecordTable& integer(std::int64_t cell) override { return add("integer", static_cast<std::uint64_t>(cell)); }
  RecordTable& flag(bool cell) override { return add("flag", cell ? 1 : 0); }
  void end_row() override;

  /// Removes the cells of a row that an exception has cut short.
  void drop_incomplete_row();
  /// The rows so far. If `clears`, they are moved out instead of copied.
  std::vector<RecordColumn> columns(bool clears);

 private:
  // Numbers the distinct texts of a column, in the order in which they first appear.
  class Dictionary {
   public:
    std::uint64_t code_of(std::string_view text);
    [[nodiscard]] const std::deque<std::string>& texts() const { return texts_; }

   private:
    std::deque<std::string> texts_;  // A deque, because the keys of `codes_` point into it.
    std::unordered_map<std::string_view, std::uint64_t> codes_;
  };

  RecordTable& add(const char* kind, std::uint64_t bits) {
    RecordColumn& column = columns_[next_++];
    column.kind = kind;
    column.cells.push_back(bits);
    return *this;
  }

  std::vector<RecordColumn> columns_;
  std::vector<Dictionary> dictionaries_;  // One for each column, once the header is complete.
  std::size_t next_ = 0;                  // The column of the next cell.
};

}  // namespace weft::detail
