#include "formats/parse/arrays/held_arrays.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

using FieldType = ItemField::Type;

bool is_numeric_field(const ItemField& field) { return field.type <= FieldType::real; }

/// `index` counts row by row.
std::string_view bytes_of_value(const HeldArray& array, const ItemField& field, std::uint64_t index) {
  if (array.column_major) {
    std::uint64_t stored = 0;
    for (std::size_t axis = array.shape.size(); axis-- > 0; index /= array.shape[axis])
      stored = stored * array.shape[axis] + index % array.shape[axis];
    index = stored;
  }
  return std::string_view(array.bytes).substr(index * array.item_bytes + field.offset, field.width);
}

std::uint64_t bits_of(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  return bits;
}

std::int64_t integer_of(std::string_view bytes, const ItemField& field) {
  const std::size_t spare = field.type == FieldType::signed_integer ? 64 - 8 * bytes.size() : 0;
  return static_cast<std::int64_t>(bits_of(bytes, field.big_endian) << spare) >> spare;
}

double of_half_precision(std::uint64_t bits) {
  const int exponent = static_cast<int>(bits >> 10 & 31U);
  const auto fraction = static_cast<double>(bits & 1023U);
  double size = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
  if (exponent == 31) size = fraction == 0 ? std::numeric_limits<double>::infinity() : std::nan("");
  return (bits >> 15) != 0 ? -size : size;
}

double real_of(std::string_view bytes, const ItemField& field) {
  if (field.type == FieldType::signed_integer) return static_cast<double>(integer_of(bytes, field));
  const std::uint64_t bits = bits_of(bytes, field.big_endian);
  if (field.type == FieldType::unsigned_integer) return static_cast<double>(bits);
  if (bytes.size() == 2) return of_half_precision(bits);
  return bytes.size() == 4 ? double{std::bit_cast<float>(static_cast<std::uint32_t>(bits))}
                           : std::bit_cast<double>(bits);
}

/// Zeros pad it.
std::string text_of_value(std::string_view bytes, const ItemField& field) {
  if (field.type == FieldType::bytes) return std::string(bytes.substr(0, bytes.find('\0')));
  std::string text;
  for (; bytes.size() >= 4; bytes.remove_prefix(4)) {
    const std::uint64_t code = bits_of(bytes.substr(0, 4), field.big_endian);
    if (code == 0) break;
    append_utf8(text, code > 0x10FFFF ? U'\uFFFD' : static_cast<char32_t>(code));
  }
  return text;
}

}  // namespace

void HeldArrays::hold(const std::string& path, HeldArray array) {
  Dataset dataset{path, Dataset::Kind::record, array.shape};
  const ItemField& first = array.fields[0];
  if (first.name.empty()) {
    dataset.kind = first.type == FieldType::real    ? Dataset::Kind::real
                   : is_numeric_field(first)        ? Dataset::Kind::integer
                   : first.type == FieldType::other ? Dataset::Kind::other
                                                    : Dataset::Kind::text;
  } else {
    for (const ItemField& field : array.fields) dataset.fields.push_back(field.name);
  }
  if (dataset.size() > array.bytes.size() / std::max<std::size_t>(array.item_bytes, 1)) {
    refuse(path, fmt::format("is cut short: it claims {} values, more than the file holds", dataset.size()));
  }
  add(std::move(dataset));
  arrays_.emplace(path, std::move(array));
}

void HeldArrays::hold_unread(const std::string& path, std::string why) {
  add({.path = path, .why_unread = std::move(why)});
}

std::optional<std::vector<double>> HeldArrays::attribute(const std::string& path, const std::string& name) const {
  const auto found = attributes_.find({path, name});
  return found == attributes_.end() ? std::nullopt : std::optional(std::vector{found->second});
}

const ItemField& HeldArrays::field_of(const Dataset& dataset, const std::string& name, bool must_be_numeric) const {
  if (const auto array = arrays_.find(dataset.path); array != arrays_.end()) {
    const auto field = std::ranges::find(array->second.fields, name, &ItemField::name);
    if (field != array->second.fields.end() &&
        (must_be_numeric ? is_numeric_field(*field) : field->type != FieldType::other))
      return *field;
  }
  refuse(dataset.path, must_be_numeric ? "does not hold numbers" : "holds neither numbers nor strings");
}

Ids HeldArrays::read_ids(const Dataset& dataset, const std::string& name) const {
  const ItemField& field = field_of(dataset, name, false);
  const HeldArray& array = arrays_.at(dataset.path);
  if (!is_numeric_field(field)) {
    std::vector<std::string> texts(dataset.size());
    for (std::size_t i = 0; i < texts.size(); ++i) texts[i] = text_of_value(bytes_of_value(array, field, i), field);
    return texts;
  }
  const std::size_t digits = field.width == 2 ? 11 : field.width == 4 ? 24 : 53;
  std::vector<std::int64_t> numbers(dataset.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const std::string_view bytes = bytes_of_value(array, field, i);
    numbers[i] =
        field.type == FieldType::real ? whole(real_of(bytes, field), dataset, digits) : integer_of(bytes, field);
  }
  return field.type == FieldType::unsigned_integer ? ids_of_unsigned(std::move(numbers)) : std::move(numbers);
}

std::vector<double> HeldArrays::read_reals(const Dataset& dataset, const std::string& name) const {
  const ItemField& field = field_of(dataset, name, true);
  const HeldArray& array = arrays_.at(dataset.path);
  std::vector<double> values(dataset.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = real_of(bytes_of_value(array, field, i), field);
  return values;
}

void HeldArrays::for_each_block(const Dataset& matrix,
                                const std::function<void(std::span<const double>)>& visit) const {
  const ItemField& field = field_of(matrix, {}, true);
  const HeldArray& array = arrays_.at(matrix.path);
  std::vector<double> row(matrix.shape[1]);
  for (std::uint64_t i = 0; i < matrix.shape[0]; ++i) {
    for (std::size_t j = 0; j < row.size(); ++j)
      row[j] = real_of(bytes_of_value(array, field, i * row.size() + j), field);
    visit(row);
  }
}

}  // namespace dhom::detail::formats
