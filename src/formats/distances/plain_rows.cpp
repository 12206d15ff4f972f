// Files that hold nothing but numbers: text by the fast path, and Ripser's binary formats.
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>

#include "formats/distances/reading.hpp"
#include "formats/limits.hpp"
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
               options.header_rows || options.last_line || options.keeps_account || !options.decimal.empty() ||
               !(options.source + options.weight).empty();
  }

  /// Appends the next row that is not blank. False at the end, or on giving up.
  bool append_row(std::vector<double>& values) {
    const std::size_t before = values.size();
    while (!gave_up_ && values.size() == before) {
      const std::string_view text = next_line();
      if (text.empty()) return false;
      gave_up_ = !append_numbers(text, values);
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

  std::unique_ptr<ByteStream> bytes_;
  std::string last_line_;
  std::uint64_t line_ = 0;
  std::uint64_t bytes_read_ = 0;
  bool has_commas_ = false;
  bool has_blanks_ = false;
  bool gave_up_ = false;
};

/// As does the header that pandas gives to columns without names.
bool counts_columns(std::span<const double> row) {
  double next = 0;
  return row.size() > 1 && all_of(row, [&](double value) { return value == next++; });
}

constexpr const char* plain_account = "text of numbers";

static_assert(std::endian::native == std::endian::little, "both formats are little-endian");

/// DIPHA's files open with this number and their type; a matrix of distances goes on with its size.
constexpr std::int64_t dipha_signature = 8067171840;
constexpr std::int64_t dipha_distances = 7;
constexpr std::size_t dipha_header_bytes = 24;

template <class T>
T number_at(std::string_view bytes, std::size_t index) {
  T value;
  std::memcpy(&value, bytes.data() + index * sizeof(T), sizeof(T));
  return value;
}

/// Known before any memory is taken, so that a damaged header cannot ask for more than the file holds.
std::uint64_t unpacked_size(const FiltrationReading& reading) {
  const std::unique_ptr<ByteStream> bytes = reading.open();
  std::uint64_t size = 0;
  for (std::string_view part; !(part = bytes->peek()).empty(); bytes->skip(part.size())) size += part.size();
  return size;
}

template <class T>
void read_numbers(ByteStream& bytes, std::span<double> values, const Place& file) {
  for (std::size_t done = 0; done < values.size();) {
    const std::string_view part = bytes.peek(sizeof(T));
    const std::size_t count = std::min(part.size() / sizeof(T), values.size() - done);
    if (count == 0) file.refuse("it changed while it was being read");
    for (std::size_t i = 0; i < count; ++i) values[done++] = number_at<T>(part, i);
    bytes.skip(count * sizeof(T));
  }
}

/// Read as floats, the low halves of doubles are all zero, or have any sign and size.
bool are_doubles(std::string_view bytes) {
  std::array<std::size_t, 2> zeros{};
  std::array<std::size_t, 2> wild{};
  const std::size_t count = bytes.size() / sizeof(double);
  for (std::size_t at = 0; at < 2 * count; ++at) {
    const float value = number_at<float>(bytes, at);
    zeros[at % 2] += value == 0 ? 1U : 0U;
    wild[at % 2] += value != 0 && !(value > 1e-12F && value < 1e12F) && !std::isinf(value) ? 1U : 0U;
  }
  return count > 2 && zeros[1] < count && 8 * wild[1] < count && 2 * (zeros[0] + wild[0]) > count + zeros[1];
}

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
    table.end_row(rows.line());
    // R prints labels above a triangle, and beside it.
    if (table.row_count() == 2 && table.row(0).size() > 2 && table.row(1).size() == 2 &&
        table.row(1)[0] == table.row(0)[1])
      return std::nullopt;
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

bool starts_like_dipha(std::string_view head) {
  return head.size() >= sizeof(std::int64_t) && number_at<std::int64_t>(head, 0) == dipha_signature;
}

InputFiltration read_dipha(const FiltrationReading& reading) {
  reading.refuse_unused("a DIPHA matrix", false, false);
  const Place file = reading.file();
  const std::unique_ptr<ByteStream> bytes = reading.open();
  const std::string_view header = bytes->peek(dipha_header_bytes);
  if (!starts_like_dipha(header)) file.refuse("it does not start with DIPHA's signature; is --format dipha right?");
  if (header.size() < dipha_header_bytes) file.refuse("it is cut short, within DIPHA's header");
  if (const auto type = number_at<std::int64_t>(header, 1); type != dipha_distances)
    file.refuse("it is a DIPHA file of type {}, but only type 7, a matrix of distances, can be read", type);
  const auto size = number_at<std::uint64_t>(header, 2);
  const std::uint64_t held = unpacked_size(reading) - dipha_header_bytes;
  if (size == 0 || size > (1U << 30) || held != size * size * sizeof(double))
    file.refuse("it declares {}, but holds {} bytes of distances", counted(size, "point"), held);
  bytes->skip(dipha_header_bytes);

  const ValueRules rules = reading.rules();
  InputFiltration input = reading.checked([&] {
    SquareMatrix matrix(static_cast<Vertex>(size), rules);
    std::vector<double> row(size);
    for (std::uint64_t i = 0; i < size; ++i) {
      read_numbers<double>(*bytes, row, file);
      matrix.add_row(row);
    }
    return std::move(matrix).finish();
  });
  input.how_read = fmt::format("DIPHA; a matrix of the distances among {}", counted(size, "point"));
  return input;
}

InputFiltration read_binary_triangle(const FiltrationReading& reading) {
  const Place file = reading.file();
  const std::uint64_t size = unpacked_size(reading);
  const auto holds_triangle = [&](std::size_t each) { return size % each == 0 && triangle_side(size / each); };
  const std::unique_ptr<ByteStream> bytes = reading.open();
  if (size == 0) file.refuse("the file is empty");
  if (bytes->peek(8).starts_with("\x93NUMPY")) file.refuse("it is a NumPy array; give --format lower-distance");
  const bool is_told = reading.format() == "binary64";
  const bool is_double = is_told || (holds_triangle(sizeof(double)) && are_doubles(bytes->peek(4096).substr(0, 4096)));
  const std::size_t each = is_double ? sizeof(double) : sizeof(float);
  if (!holds_triangle(each)) {
    file.refuse("its {} bytes are not a triangle of n (n - 1) / 2 floats of {} bits; is it cut short{}?", size,
                8 * each, holds_triangle(sizeof(double)) ? ", or of 64-bit floats (--format binary64)" : "");
  }
  NumberTable table{.file = std::string(file.file),
                    .values = std::vector<double>(size / each),
                    .account = {fmt::format("{}-bit floats", 8 * each)}};
  table.set_width(table.values.size());
  is_double ? read_numbers<double>(*bytes, table.values, file) : read_numbers<float>(*bytes, table.values, file);
  NumberCase open(table, reading.options());
  open.format = "lower-distance";
  if (is_double && !is_told)
    open.doubt(
        "its values make no sense as floats of 32 bits, so they were read as doubles of 64; --format binary64 says so");
  InputFiltration input = read_distances(open, reading);
  input.is_single_precision = !is_double;
  return input;
}

}  // namespace dhom::detail::formats
