// Named arrays, and those that lie in memory: NumPy's .npy (NEP 1), and .npz, which SciPy's save_npz also writes.
#include "formats/parse/arrays.hpp"

#include <bit>
#include <cmath>
#include <limits>

#include "formats/limits.hpp"
#include "formats/parse/json.hpp"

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

/// Of a description such as "<i8". Its width is 0 if that is not known, as for pickled objects.
ItemField field_described_by(std::string_view type) {
  ItemField field{.big_endian = type.starts_with('>')};
  if (type.size() < 3) return field;
  const char letter = type[1];
  const std::uint64_t size =
      std::min<std::uint64_t>(count_in(type.substr(2, type.find('[') - 2)).value_or(0), limits::line_bytes);
  field.width = letter == 'O' ? 0 : letter == 'U' ? 4 * size : size;
  const bool fits = size == 1 || size == 2 || size == 4 || size == 8;
  if (fits && letter == 'i') field.type = FieldType::signed_integer;
  if (fits && (letter == 'u' || letter == 'b')) field.type = FieldType::unsigned_integer;
  if (fits && letter == 'f' && size > 1) field.type = FieldType::real;
  if (letter == 'S') field.type = FieldType::bytes;
  if (letter == 'U') field.type = FieldType::utf32;
  return field;
}

/// Empty if some field's width is not known.
std::vector<ItemField> fields_described_by(Json description) {
  std::vector<ItemField> fields;
  if (!description.is_array()) fields.push_back(field_described_by(description.text()));
  for (const auto entry : description.members()) {
    if (entry.size() != 2) return {};
    ItemField field = field_described_by(entry.members()[1].text());
    field.name = entry.members()[0].text();
    if (field.name.empty()) field.name = "(padding)";
    field.offset = fields.empty() ? 0 : fields.back().offset + fields.back().width;
    fields.push_back(std::move(field));
  }
  if (std::ranges::count(fields, 0, &ItemField::width) > 0) fields.clear();
  return fields;
}

void hold_npy(std::string bytes, const std::string& path, HeldArrays& arrays) {
  if (bytes.size() < 12 || !bytes.starts_with("\x93NUMPY")) arrays.refuse(path, "is cut short, or is no NumPy array");
  const std::size_t start = bytes[6] == 1 ? 10 : 12;
  const std::size_t length = bits_of(std::string_view(bytes).substr(8, start - 8), false);
  if (length > bytes.size() - start) arrays.refuse(path, "is cut short in its header");
  const JsonTree header = tree_of_printed(std::string_view(bytes).substr(start, length), arrays.place());
  const auto description = Json(header).find({"descr"});
  const auto shape = Json(header).find({"shape"});
  const auto order = Json(header).find({"fortran_order"});
  if (!description || !shape || !order || !shape->is_array()) arrays.refuse(path, "is damaged in its header");
  HeldArray array{.fields = fields_described_by(*description), .column_major = order->text() == "True"};
  if (array.fields.empty()) {
    return arrays.hold_unread(
        path,
        "holds Python objects or nested records; a pickle is never loaded, since that could run any code, so save "
        "plain numbers or strings, as with astype(str), or use save_npz for a sparse matrix");
  }
  for (const auto axis : shape->members()) {
    // Python 2 wrote 16L.
    const auto extent = count_in(axis.text().substr(0, axis.text().find('L')));
    if (!extent) arrays.refuse(path, "is damaged in its header");
    array.shape.push_back(*extent);
  }
  array.item_bytes = array.fields.back().offset + array.fields.back().width;
  array.bytes = std::move(bytes.erase(0, start + length));
  const std::uint64_t room = array.bytes.size() / array.item_bytes;
  arrays.hold(path, std::move(array));
  if (room > arrays.find(path)->size())
    arrays.refuse(path, "is followed by more data; save several arrays with numpy.savez");
}

/// Benchmarks for graph learning flatten a sparse matrix to adj_indptr, adj_indices and so on.
std::string path_of_member(std::string name) {
  name.resize(name.size() - 4);
  for (const std::string_view part : {"indptr", "indices", "data", "shape"}) {
    if (name.starts_with("adj") && name.size() > part.size() + 3 && name.ends_with(part))
      name[name.size() - part.size() - 1] = '/';
  }
  return '/' + name;
}

}  // namespace

std::uint64_t bits_of(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  return bits;
}

std::uint64_t Dataset::size() const {
  std::uint64_t count = 1;
  for (const std::uint64_t extent : shape) {
    if (__builtin_mul_overflow(count, extent, &count)) count = ~std::uint64_t{0};
  }
  return count;
}

const Dataset* ArrayCatalogue::find(const std::string& path) const {
  const auto found = datasets_.find(path);
  return found == datasets_.end() ? nullptr : &found->second;
}

void ArrayCatalogue::add(Dataset dataset) {
  check_objects(datasets_.size() + 1, place_);
  const std::string path = dataset.path;
  if (!datasets_.emplace(path, std::move(dataset)).second) refuse(path, "occurs twice");
}

Ids ArrayCatalogue::ids_of_unsigned(std::vector<std::int64_t> numbers) {
  if (all_of(numbers, [](std::int64_t number) { return number >= 0; })) return numbers;
  std::vector<std::string> spellings;
  spellings.reserve(numbers.size());
  for (const std::int64_t number : numbers) spellings.push_back(std::to_string(static_cast<std::uint64_t>(number)));
  return spellings;
}

std::vector<std::int64_t> ArrayCatalogue::integers(const Dataset& dataset) const {
  Ids values = ids(dataset);
  if (values.index() != 0) refuse(dataset.path, "does not hold indices");
  return std::get<0>(std::move(values));
}

std::int64_t ArrayCatalogue::whole(double value, const Dataset& dataset, std::size_t digits) const {
  if (!is_whole(value)) refuse(dataset.path, "holds {}, which is not a whole number", value);
  if (std::abs(value) >= std::ldexp(1.0, static_cast<int>(digits))) {
    refuse(dataset.path, "holds {}, too large for its floating-point type to keep ids apart", value);
  }
  return static_cast<std::int64_t>(value);
}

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
    refuse(path, "is cut short: it claims {} values, more than the file holds", dataset.size());
  }
  add(std::move(dataset));
  arrays_.emplace(path, std::move(array));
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
  refuse(dataset.path, "{}", must_be_numeric ? "does not hold numbers" : "holds neither numbers nor strings");
}

Ids HeldArrays::ids(const Dataset& dataset, const std::string& name) const {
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

std::vector<double> HeldArrays::reals(const Dataset& dataset, const std::string& name) const {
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

std::unique_ptr<ArrayCatalogue> open_numpy(Source& source) {
  auto arrays = std::make_unique<HeldArrays>("NumPy", source.file());
  if (source.content() == Content::numpy) {
    hold_npy(source.bytes().take_all(), "/array", *arrays);
    return arrays;
  }
  const Archive archive(source.bytes(), "zip");
  std::vector<std::string> contents = archive.extract_all();
  for (std::size_t i = 0; i < contents.size(); ++i)
    hold_npy(std::move(contents[i]), path_of_member(archive.names()[i]), *arrays);
  const Dataset* const format = arrays->find("/format");
  if (format != nullptr && format->kind == Dataset::Kind::text && format->size() == 1) {
    const std::string name = std::get<1>(arrays->ids(*format))[0];
    if (name == "dia" || name == "bsr")
      source.refuse("this is SciPy's {} format, which dhom does not read: save matrix.tocsr()", name);
  }
  return arrays;
}

}  // namespace dhom::detail::formats
