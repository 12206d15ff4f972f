#ifdef DHOM_WITH_HDF5
// Reads the values of an HDF5 file, without trusting what a dataset claims.
#include <hdf5.h>

#include <algorithm>
#include <array>

#include "formats/isolation/isolation.hpp"
#include "formats/limits.hpp"
#include "formats/parse/arrays/hdf5_catalogue.hpp"

namespace dhom::detail::formats {
namespace {

using hdf5::Handle;

bool is_written_in_full(hid_t stored, const Dataset& dataset) {
  const Handle creation(H5Dget_create_plist(stored));
  std::array<hsize_t, H5S_MAX_RANK> chunk{};
  if (H5Pget_layout(creation.id()) != H5D_CHUNKED) return H5Dget_storage_size(stored) > 0;
  H5Pget_chunk(creation.id(), H5S_MAX_RANK, chunk.data());
  hsize_t needed = 1;
  for (std::size_t axis = 0; axis < dataset.shape.size(); ++axis) {
    needed *= (dataset.shape[axis] - 1) / std::max<hsize_t>(chunk[axis], 1) + 1;
  }
  hsize_t written = 0;
  return H5Dget_num_chunks(stored, Handle(H5Dget_space(stored)).id(), &written) >= 0 && written >= needed;
}

/// HDF5 converts a bit field only to another.
bool is_bits(hid_t stored) { return H5Tget_class(Handle(H5Dget_type(stored)).id()) == H5T_BITFIELD; }

}  // namespace

Handle Hdf5Catalogue::open_stored(const Dataset& dataset, bool may_have_holes) const {
  const Watchdog watchdog(file_bytes_ / 100);
  Handle stored(check(H5Dopen2(file_.id(), dataset.path.c_str(), H5P_DEFAULT), dataset.path));
  const std::size_t width = std::max<std::size_t>(H5Tget_size(Handle(H5Dget_type(stored.id())).id()), 1);
  const bool packed = H5Pget_layout(Handle(H5Dget_create_plist(stored.id())).id()) == H5D_CHUNKED;
  constexpr std::uint64_t deflate_gain = 1032;
  // A string of variable length is smaller in memory than its reference is in the file, so this holds for it too.
  const std::uint64_t room = file_bytes_ * (packed || may_have_holes ? deflate_gain : 1);
  if (dataset.size() > room / (may_have_holes ? 1 : width)) {
    refuse(dataset.path, fmt::format("claims {} values, more than the file holds", dataset.size()));
  }
  if (!may_have_holes && dataset.size() > 0 && !is_written_in_full(stored.id(), dataset)) {
    refuse(dataset.path, "was not written in full");
  }
  return stored;
}

template <class T>
std::vector<T> Hdf5Catalogue::read(const Dataset& dataset, std::int64_t type, const std::string& field,
                                   std::size_t each) const {
  const Handle stored = open_stored(dataset);
  std::vector<T> values(dataset.size() * each);
  if (values.empty()) return values;
  const Watchdog watchdog(dataset.size());
  const Handle record(field.empty() ? -1 : H5Tcreate(H5T_COMPOUND, H5Tget_size(type)));
  if (record.valid()) check(H5Tinsert(record.id(), field.c_str(), 0, type), dataset.path);
  check(H5Dread(stored.id(), field.empty() ? type : record.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()),
        dataset.path);
  return values;
}

std::vector<std::string> Hdf5Catalogue::strings(const Dataset& dataset, std::int64_t type,
                                                const std::string& field) const {
  std::vector<std::string> result;
  const Handle wanted(H5Tcopy(H5T_C_S1));
  H5Tset_cset(wanted.id(), H5Tget_cset(type));
  if (H5Tis_variable_str(type) > 0) {
    H5Tset_size(wanted.id(), H5T_VARIABLE);
    for (char* text : read<char*>(dataset, wanted.id(), field)) {
      result.emplace_back(text == nullptr ? "" : text);
      H5free_memory(text);
    }
    return result;
  }
  const std::size_t width = H5Tget_size(type) + 1;
  if (width > limits::label_bytes)
    refuse(dataset.path, fmt::format("has strings past the limit of {} bytes", limits::label_bytes));
  H5Tset_size(wanted.id(), width);
  const std::vector<char> text = read<char>(dataset, wanted.id(), field, width);
  for (std::size_t at = 0; at < text.size(); at += width) result.emplace_back(&text[at]);
  return result;
}

Ids Hdf5Catalogue::read_ids(const Dataset& dataset, const std::string& field) const {
  Handle type(check(H5Dget_type(open_stored(dataset).id()), dataset.path));
  if (!field.empty()) {
    const std::int64_t member = check(H5Tget_member_index(type.id(), field.c_str()), dataset.path);
    type = Handle(check(H5Tget_member_type(type.id(), static_cast<unsigned>(member)), dataset.path));
  }
  const H5T_class_t kind = H5Tget_class(type.id());
  if (kind == H5T_STRING) return strings(dataset, type.id(), field);
  if (kind == H5T_FLOAT) {
    std::size_t mantissa = 0;
    check(H5Tget_fields(type.id(), nullptr, nullptr, nullptr, nullptr, &mantissa), dataset.path);
    std::vector<std::int64_t> numbers;
    for (const double value : read<double>(dataset, H5T_NATIVE_DOUBLE, field)) {
      numbers.push_back(whole(value, dataset, std::min<std::size_t>(mantissa + 1, 53)));
    }
    return numbers;
  }
  if (kind != H5T_INTEGER && kind != H5T_ENUM) refuse(dataset.path, "holds neither numbers nor strings");
  if (H5Tget_size(type.id()) > sizeof(std::int64_t)) refuse(dataset.path, "holds integers of more than 64 bits");
  const bool is_unsigned = H5Tget_sign(type.id()) == H5T_SGN_NONE;
  auto numbers = read<std::int64_t>(dataset, is_unsigned ? H5T_NATIVE_UINT64 : H5T_NATIVE_INT64, field);
  return is_unsigned ? ids_of_unsigned(std::move(numbers)) : std::move(numbers);
}

std::vector<double> Hdf5Catalogue::read_reals(const Dataset& dataset, const std::string& field) const {
  if (!is_bits(open_stored(dataset).id())) return read<double>(dataset, H5T_NATIVE_DOUBLE, field);
  const auto bytes = read<std::uint8_t>(dataset, H5T_NATIVE_B8);
  return {bytes.begin(), bytes.end()};
}

void Hdf5Catalogue::for_each_block(const Dataset& matrix,
                                   const std::function<void(std::span<const double>)>& visit) const {
  constexpr hsize_t block_values = hsize_t{1} << 22;
  const Handle stored = open_stored(matrix, true);
  const Handle space(check(H5Dget_space(stored.id()), matrix.path));
  const bool bits = is_bits(stored.id());
  std::vector<double> values;
  std::vector<std::uint8_t> bytes;
  std::array<hsize_t, 2> size = {0, matrix.shape[1]};
  for (std::array<hsize_t, 2> start{}; start[0] < matrix.shape[0]; start[0] += size[0]) {
    size[0] = std::min<hsize_t>(block_values / size[1] + 1, matrix.shape[0] - start[0]);
    values.assign(size[0] * size[1], 0);
    bytes.assign(bits ? values.size() : 0, 0);
    {
      const Watchdog watchdog(values.size());
      const Handle block(H5Screate_simple(2, size.data(), nullptr));
      check(H5Sselect_hyperslab(space.id(), H5S_SELECT_SET, start.data(), nullptr, size.data(), nullptr), matrix.path);
      check(bits ? H5Dread(stored.id(), H5T_NATIVE_B8, block.id(), space.id(), H5P_DEFAULT, bytes.data())
                 : H5Dread(stored.id(), H5T_NATIVE_DOUBLE, block.id(), space.id(), H5P_DEFAULT, values.data()),
            matrix.path);
    }
    std::ranges::copy(bytes, values.begin());
    visit(values);
  }
}

}  // namespace dhom::detail::formats
#endif
