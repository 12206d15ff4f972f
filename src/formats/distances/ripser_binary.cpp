#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "formats/distances/reading.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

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
  const std::unique_ptr<Bytes> bytes = reading.open();
  std::uint64_t size = 0;
  for (std::string_view part; !(part = bytes->peek()).empty(); bytes->skip(part.size())) size += part.size();
  return size;
}

template <class T>
void read_numbers(Bytes& bytes, std::span<double> values, const Place& file) {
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

bool starts_like_dipha(std::string_view head) {
  return head.size() >= sizeof(std::int64_t) && number_at<std::int64_t>(head, 0) == dipha_signature;
}

InputFiltration read_dipha(const FiltrationReading& reading) {
  reading.refuse_unused("a DIPHA matrix", false, false);
  const Place file = reading.file();
  const std::unique_ptr<Bytes> bytes = reading.open();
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
  const std::unique_ptr<Bytes> bytes = reading.open();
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
  NumberCase open{.table = table, .options = reading.options(), .format = "lower-distance"};
  if (is_double && !is_told)
    open.doubt(
        "its values make no sense as floats of 32 bits, so they were read as doubles of 64; --format binary64 says so");
  InputFiltration input = read_distances(open, reading);
  input.is_single_precision = !is_double;
  return input;
}

}  // namespace dhom::detail::formats
