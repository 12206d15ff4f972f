#include <algorithm>
#include <bit>
#include <cstring>

#include "formats/distances/reading.hpp"
#include "persistence/values/matrices.hpp"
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
  if (!holds_triangle(sizeof(float))) {
    file.refuse("its {} bytes are not a triangle of n (n - 1) / 2 floats of 32 bits; is it cut short{}?", size,
                holds_triangle(sizeof(double)) ? ", or of 64-bit floats, which can be read as .npy" : "");
  }
  NumberTable table{.name = input_name(reading.path()), .file = std::string(file.file), .how_read = "32-bit floats"};
  table.values.resize(size / sizeof(float));
  table.row_starts.push_back(table.values.size());
  read_numbers<float>(*bytes, table.values, file);
  InputFiltration input = read_distance_table(std::move(table), "lower-distance", reading);
  input.is_single_precision = true;
  return input;
}

}  // namespace dhom::detail::formats
