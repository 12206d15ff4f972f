// NumPy's .npy format (NEP 1), and .npz, a zip archive of such files, which SciPy's save_npz also writes.
#include <algorithm>

#include "formats/limits.hpp"
#include "formats/parse/arrays/held_arrays.hpp"
#include "formats/parse/json/printed.hpp"
#include "formats/unpack/archive.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// Of a description such as "<i8". Its width is 0 if that is not known, as for pickled objects.
ItemField field_described_by(std::string_view type) {
  ItemField field{.big_endian = type.starts_with('>')};
  if (type.size() < 3) return field;
  const char letter = type[1];
  const std::uint64_t size =
      std::min<std::uint64_t>(count_in(type.substr(2, type.find('[') - 2)).value_or(0), limits::line_bytes);
  field.width = letter == 'O' ? 0 : letter == 'U' ? 4 * size : size;
  const bool fits = size == 1 || size == 2 || size == 4 || size == 8;
  if (fits && letter == 'i') field.type = ItemField::Type::signed_integer;
  if (fits && (letter == 'u' || letter == 'b')) field.type = ItemField::Type::unsigned_integer;
  if (fits && letter == 'f' && size > 1) field.type = ItemField::Type::real;
  if (letter == 'S') field.type = ItemField::Type::bytes;
  if (letter == 'U') field.type = ItemField::Type::utf32;
  return field;
}

/// Empty if some field's width is not known.
std::vector<ItemField> fields_described_by(JsonTree::Value description) {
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
  std::size_t length = 0;
  for (std::size_t at = start; at-- > 8;) length = length << 8 | static_cast<unsigned char>(bytes[at]);
  if (length > bytes.size() - start) arrays.refuse(path, "is cut short in its header");
  const JsonTree header = tree_of_printed(std::string_view(bytes).substr(start, length), arrays.place());
  const auto description = header.root().find({"descr"});
  const auto shape = header.root().find({"shape"});
  const auto order = header.root().find({"fortran_order"});
  if (!description || !shape || !order || !shape->is_array()) arrays.refuse(path, "is damaged in its header");
  HeldArray array{.fields = fields_described_by(*description), .column_major = order->text() == "True"};
  if (array.fields.empty()) {
    return arrays.hold_unread(path,
                              "holds Python objects or nested records; a pickle is never loaded, since that could run "
                              "any code, so save plain numbers or strings, as with astype(str), or use save_npz for a "
                              "sparse matrix");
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

std::unique_ptr<Catalogue> open_numpy(Source& source) {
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
      source.file().refuse("this is SciPy's {} format, which dhom does not read: save matrix.tocsr()", name);
  }
  return arrays;
}

}  // namespace dhom::detail::formats
