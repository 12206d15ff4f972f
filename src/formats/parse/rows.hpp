#pragma once

#include <cstdint>
#include <list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/unpack/bytes.hpp"

namespace dhom::detail::formats {

/// Opens an edge list of ours. It tells the reader that there is no header, so that nothing is left to guess.
inline constexpr std::string_view edge_list_banner = "# dhom-mpi edge list";

/// How a table's text splits into fields.
struct Dialect {
  char separator = ' ';           ///< a space stands for any run of blanks
  std::string label_marks;        ///< those of # and % that start labels in this table, and not only comments
  std::size_t width = 0;          ///< the usual number of fields
  bool spaces_if_no_tab = false;  ///< a row without a tab splits at blanks
};

struct Row {
  std::vector<std::string_view> fields;  ///< trimmed, and without their quotes
  std::uint64_t line = 1;
  std::size_t offset = 0;  ///< of its first byte in the text
  bool after_blank_line = false;
  bool indented = false;
  std::list<std::string> unescaped;  ///< holds the fields that differ from their text

  /// Empty past the row's end.
  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < fields.size() ? fields[column] : std::string_view();
  }
  /// The fields that are not empty.
  [[nodiscard]] std::vector<std::string_view> filled() const;
};

/// Splits a table into rows, and skips comments, ruled lines and rows with nothing in them. Quotes are as in RFC 4180.
class RowReader {
 public:
  /// `start` is where `offset` lies.
  RowReader(std::string_view text, Dialect dialect, Place start, std::size_t offset = 0)
      : text_(text), dialect_(std::move(dialect)), place_(start), at_(offset) {}

  bool next(Row& row);

 private:
  void split(Row& row);
  [[nodiscard]] bool starts_label(std::string_view line) const;
  [[nodiscard]] bool separates(char c) const;
  [[nodiscard]] bool ends_field(std::size_t at) const;
  void skip_padding();
  [[nodiscard]] std::size_t closing_quote(bool backslash_escapes) const;
  std::string_view take_quoted(Row& row);
  std::string_view take_plain();
  void skip_group();
  void finish_line();

  std::string_view text_;
  Dialect dialect_;
  Place place_;
  std::size_t at_;
  char separator_ = ' ';
  bool groups_close_ = true;
};

/// The fields of one line, even if it is a comment. Empty if its quotes do not close.
Row split_line(std::string_view line, char separator);

/// Such a row looks like a comment, but is an edge that lost an end.
bool starts_with_spreadsheet_error(std::string_view text);

/// As people write between the two ends of an edge.
bool is_arrow(std::string_view word);

constexpr bool is_comment_mark(char c) { return c == '#' || c == '%'; }
/// As NumPy, pandas, R, SQL and Excel write a missing value.
bool is_missing_value(std::string_view field);

}  // namespace dhom::detail::formats
