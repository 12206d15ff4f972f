#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "formats/distances/reading.hpp"
#include "formats/limits.hpp"
#include "persistence/values/matrices.hpp"
#include "support/words.hpp"
#include "system/numbers.hpp"

namespace dhom::detail::formats {
namespace {

/// Reads a number at `at`, and returns its end; or null. The text must go on to some character that is not a digit.
const char* parse_plain_number(const char* at, const char* end, double& value) {
  // Up to 15 digits make an exact double, as does their power of ten, so one division rounds correctly (Clinger).
  static constexpr std::array<double, 16> powers = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const char* const first = at + (*at == '-' ? 1 : 0);
  const char* next = first;
  std::uint64_t digits = 0;
  for (; is_digit(*next); ++next) digits = 10 * digits + static_cast<std::uint64_t>(*next - '0');
  const char* const point = next;
  if (*next == '.') {
    for (++next; is_digit(*next) && next - first < 17; ++next)
      digits = 10 * digits + static_cast<std::uint64_t>(*next - '0');
  }
  if (point > first && next - first < 16 && (*next | 0x20) != 'e') {
    value = static_cast<double>(static_cast<std::int64_t>(digits)) /
            powers[next == point ? 0 : static_cast<std::size_t>(next - point - 1)];
    if (first != at) value = -value;
    return next;
  }
  const auto [after, error] = system::from_chars(at, end, value);
  return error == std::errc() ? after : nullptr;
}

/// Rows of numbers between commas, or between blanks. It gives up at anything else, and at whatever the general reader
/// might take otherwise: an empty cell, or commas among blanks, which may be decimal commas.
class PlainNumbers {
 public:
  explicit PlainNumbers(const FiltrationReading& reading) : bytes_(reading.open()) {
    const ReadOptions& options = reading.options().read;
    gave_up_ = options.header.value_or(false) || !options.encoding.empty() || !options.dataset.empty() ||
               options.header_rows || options.keeps_account || !options.decimal.empty();
  }

  /// Appends the next row that is not blank. False at the end, or on giving up.
  bool append_row(std::vector<double>& values) {
    const std::size_t before = values.size();
    while (!gave_up_ && values.size() == before) {
      const std::string_view text = next_line();
      if (text.empty()) return false;
      gave_up_ = gave_up_ || !append_numbers(text, values);
    }
    return !gave_up_;
  }
  [[nodiscard]] bool gave_up() const { return gave_up_; }
  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] std::uint64_t bytes_read() const { return bytes_read_; }

 private:
  /// With its line feed, which stops every scan.
  std::string_view next_line() {
    std::string_view text;
    std::size_t length = std::string_view::npos;
    while (length == std::string_view::npos) {
      const std::size_t seen = text.size();
      // A binary file may have no line feed at all.
      gave_up_ = seen > limits::line_bytes || text.substr(0, 64).find('\0') != std::string_view::npos;
      text = bytes_->peek(seen + 1);
      if (text.empty() || gave_up_) return {};
      length = text.size() == seen ? seen : text.find('\n', seen);
    }
    ++line_;
    bytes_read_ += length + 1;
    bytes_->skip(std::min(length + 1, text.size()));
    if (length < text.size()) return text.substr(0, length + 1);
    return last_line_ = std::string(text) + '\n';
  }

  bool append_numbers(std::string_view text, std::vector<double>& values) {
    const char* at = text.data();
    const char* const end = at + text.size();
    const auto skip_spaces = [&] {
      while (*at == ' ') ++at;
    };
    const auto is_at_end = [&] { return *at == '\n' || (*at == '\r' && at[1] == '\n'); };
    skip_spaces();
    while (!is_at_end()) {
      double value = 0;
      const char* const after = parse_plain_number(at, end, value);
      if (after == nullptr) return false;
      values.push_back(value);
      at = after;
      skip_spaces();
      const bool is_comma = *at == ',';
      if (is_comma || *at == '\t') ++at;
      skip_spaces();
      if (is_at_end()) break;
      (is_comma ? has_commas_ : has_blanks_) = true;
      if (at == after) return false;
    }
    return !(has_commas_ && has_blanks_);
  }

  std::unique_ptr<Bytes> bytes_;
  std::string last_line_;
  std::uint64_t line_ = 0;
  std::uint64_t bytes_read_ = 0;
  bool has_commas_ = false;
  bool has_blanks_ = false;
  bool gave_up_ = false;
};

/// As does the header that pandas gives to columns without names.
bool counts_columns(std::span<const double> row) {
  for (std::size_t k = 0; k < row.size(); ++k) {
    if (row[k] != static_cast<double>(k)) return false;
  }
  return row.size() > 1;
}

constexpr const char* plain_account = "text of numbers";

}  // namespace

std::optional<InputFiltration> stream_plain_square(const FiltrationReading& reading) {
  const FiltrationOptions& options = reading.options();
  if (!options.metric.empty() || !options.ignore.empty() || options.diagonal) return std::nullopt;
  PlainNumbers rows(reading);
  std::vector<double> first;
  std::vector<double> row;
  if (!rows.append_row(first) || !rows.append_row(row) || row.size() != first.size()) return std::nullopt;
  // Memory is taken on the strength of two rows, so they must be convincing, and the file large enough.
  const std::size_t size = row.size();
  if (size < 2 || first[0] != row[1] || size * size > 16 * reading.stored_bytes()) return std::nullopt;
  const ValueRules rules = reading.rules();
  if (rules.combine != Combine::refuse && (reading.format().empty() || first[1] == 0 || row[0] == 0))
    return std::nullopt;
  try {
    InputFiltration input = reading.checked([&] {
      SquareMatrix matrix(static_cast<Vertex>(size), rules);
      matrix.add_row(first);
      for (std::size_t i = 1; i == 1 || rows.append_row(row); ++i, row.clear()) {
        matrix.add_row(row);
        if (!(std::abs(row[i] - first[0]) < 1e-6)) fail(ExitStatus::bad_input, "the diagonal varies");
      }
      return std::move(matrix).finish();
    });
    if (rows.gave_up()) return std::nullopt;
    if (auto doubt = reading.checked_zeros(input.filtration)) input.warnings.push_back(std::move(*doubt));
    input.how_read = fmt::format("{}; a matrix of the distances among {}", plain_account, counted(size, "point"));
    return input;
  } catch (const Error& error) {
    // The reader of whole tables has the remedies, and knows the lines.
    if (error.status() == ExitStatus::bad_input) return std::nullopt;
    throw;
  }
}

std::optional<NumberTable> read_plain_table(const FiltrationReading& reading) {
  constexpr std::size_t values_to_judge_by = 4096;
  PlainNumbers rows(reading);
  NumberTable table{.file = std::string(reading.file().file)};
  bool has_room = false;
  while (rows.append_row(table.values)) {
    if (table.lines.empty() && reading.format() != "sparse" && counts_columns(table.values)) return std::nullopt;
    table.row_starts.push_back(table.values.size());
    // R prints labels above a triangle, and beside it.
    if (table.row_count() == 2 && table.row(0).size() > 2 && table.row(1).size() == 2 &&
        table.row(1)[0] == table.row(0)[1])
      return std::nullopt;
    table.lines.push_back(rows.line());
    if (has_room || table.values.size() < values_to_judge_by) continue;
    // Growing by doubling would hold the values twice.
    has_room = true;
    const double share = static_cast<double>(rows.bytes_read()) / static_cast<double>(reading.stored_bytes());
    table.values.reserve(static_cast<std::size_t>(1.05 * static_cast<double>(table.values.size()) / share));
  }
  if (rows.gave_up() || table.values.empty()) return std::nullopt;
  table.account.format = plain_account;
  return table;
}

}  // namespace dhom::detail::formats
