// Reads the datasets of an HDF5 file, without trusting what one claims.
#include <array>
#include <exception>
#include <functional>

#include "formats/isolation/isolation.hpp"
#include "formats/limits.hpp"
#include "formats/parse/arrays.hpp"

#ifdef DHOM_WITH_HDF5
#include <hdf5.h>

#include "store/hdf5.hpp"
#endif

namespace dhom::detail::formats {
#ifdef DHOM_WITH_HDF5
namespace {

using hdf5::Handle;

std::string last_cause() {
  std::string cause = hdf5::innermost_error();
  if (cause.starts_with("truncated file")) return "the file is cut short";
  if (holds(cause, "version")) {
    return "it is damaged, or a newer HDF5 library wrote it; save it with h5py's default libver, or pass it through "
           "that library's h5repack --low=0 --high=1";
  }
  if (holds(cause, "plugin") || holds(cause, "filter") || cause.starts_with("can't open directory")) {
    return "it is damaged, or compressed with a filter that this HDF5 library lacks; gzip always works";
  }
  return cause.empty() ? "the file is damaged" : terminal_text(cause.substr(0, 120));
}

/// A pipe or a gzipped file is read into memory, as HDF5 needs to seek.
hid_t open_file(Source& source) {
  hdf5::initialise();
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
  H5Pset_file_locking(access.id(), false, true);
#endif
  std::string name = source.origin().location;
  if (name.empty()) {
    std::string image = source.bytes().take_all();
    H5Pset_fapl_core(access.id(), head_bytes, false);
    H5Pset_file_image(access.id(), image.data(), image.size());
    name = "/dev/null/image";  // the library insists on a name that no file has
  }
  const Watchdog watchdog;
  const hid_t file = H5Fopen(name.c_str(), H5F_ACC_RDONLY, access.id());
  if (file < 0) source.refuse("cannot open it as HDF5: {}", last_cause());
  return file;
}

Dataset dataset_of_type(const std::string& path, hid_t type) {
  Dataset dataset{path};
  const H5T_class_t kind = H5Tget_class(type);
  // The bool of h5py is an enumeration, and Julia's is a bit field.
  if (kind == H5T_INTEGER || kind == H5T_ENUM || kind == H5T_BITFIELD) dataset.kind = Dataset::Kind::integer;
  if (kind == H5T_FLOAT) dataset.kind = Dataset::Kind::real;
  if (kind == H5T_STRING) dataset.kind = Dataset::Kind::text;
  if (kind == H5T_COMPOUND) dataset.kind = Dataset::Kind::record;
  for (int i = 0; kind == H5T_COMPOUND && i < H5Tget_nmembers(type); ++i) {
    char* name = H5Tget_member_name(type, static_cast<unsigned>(i));
    dataset.fields.emplace_back(name == nullptr ? "" : name);
    H5free_memory(name);
  }
  return dataset;
}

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

class Hdf5Catalogue : public ArrayCatalogue {
 public:
  explicit Hdf5Catalogue(Source& source) : ArrayCatalogue("HDF5", source.file()), file_(open_file(source)) {
    check(H5Fget_filesize(file_.id(), &file_bytes_), "/");
    // Links are listed before any is followed, as a soft link may lead through an external one.
    struct Listing {
      Hdf5Catalogue& catalogue;
      std::vector<std::pair<std::string, H5L_type_t>> links;
      std::exception_ptr failure;
    } listing{*this};
    const auto list = [](hid_t /*group*/, const char* name, const H5L_info_t* link, void* out) -> herr_t {
      auto& [catalogue, links, failure] = *static_cast<Listing*>(out);
      try {
        Watchdog::feed();
        links.emplace_back(std::string("/") + name, link->type);
        const std::string& path = links.back().first;
        if (link->type != H5L_TYPE_HARD && link->type != H5L_TYPE_SOFT)
          catalogue.refuse(path, "is an external link; a graph file must hold all its own data");
        check_objects(links.size(), catalogue.place());
        check_nesting(static_cast<std::size_t>(std::ranges::count(path, '/')), catalogue.place());
      } catch (...) {
        failure = std::current_exception();
      }
      return failure ? 1 : 0;
    };
    const Watchdog watchdog;
    const herr_t status = H5Lvisit(file_.id(), H5_INDEX_NAME, H5_ITER_NATIVE, list, &listing);
    if (listing.failure) std::rethrow_exception(listing.failure);
    check(status, "/");
    for (const auto& [path, type] : listing.links) add_object(path, type == H5L_TYPE_SOFT);
  }

  bool has_attribute(const std::string& path, const std::string& name) const override {
    const Watchdog watchdog;
    return check(H5Aexists_by_name(file_.id(), path.empty() ? "/" : path.c_str(), name.c_str(), H5P_DEFAULT), path) > 0;
  }

  std::optional<std::vector<double>> attribute(const std::string& path, const std::string& name) const override {
    if (!has_attribute(path, name)) return std::nullopt;
    const Watchdog watchdog;
    const char* object = path.empty() ? "/" : path.c_str();
    const Handle stored(check(H5Aopen_by_name(file_.id(), object, name.c_str(), H5P_DEFAULT, H5P_DEFAULT), path));
    const hssize_t count = H5Sget_simple_extent_npoints(Handle(H5Aget_space(stored.id())).id());
    std::vector<double> values(static_cast<std::size_t>(std::clamp<hssize_t>(count, 0, 2)));
    if (count < 1 || count > 2 || H5Aread(stored.id(), H5T_NATIVE_DOUBLE, values.data()) < 0) {
      place().refuse("the attribute {} is not a number", name);
    }
    return values;
  }

  Ids ids(const Dataset& dataset, const std::string& field) const override {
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

  std::vector<double> reals(const Dataset& dataset, const std::string& field) const override {
    if (!is_bits(open_stored(dataset).id())) return read<double>(dataset, H5T_NATIVE_DOUBLE, field);
    const auto bytes = read<std::uint8_t>(dataset, H5T_NATIVE_B8);
    return {bytes.begin(), bytes.end()};
  }

  void for_each_block(const Dataset& matrix, const std::function<void(std::span<const double>)>& visit) const override {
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
        check(H5Sselect_hyperslab(space.id(), H5S_SELECT_SET, start.data(), nullptr, size.data(), nullptr),
              matrix.path);
        check(bits ? H5Dread(stored.id(), H5T_NATIVE_B8, block.id(), space.id(), H5P_DEFAULT, bytes.data())
                   : H5Dread(stored.id(), H5T_NATIVE_DOUBLE, block.id(), space.id(), H5P_DEFAULT, values.data()),
              matrix.path);
      }
      std::copy(bytes.begin(), bytes.end(), values.begin());
      visit(values);
    }
  }

 private:
  void add_object(const std::string& path, bool is_alias) {
    Watchdog::feed();
    const Handle object(H5Oopen(file_.id(), path.c_str(), H5P_DEFAULT));
    if (is_alias && !object.valid()) return;
    if (H5Iget_type(check(object.id(), path)) != H5I_DATASET) return;
    const Handle creation(check(H5Dget_create_plist(object.id()), path));
    if (H5Pget_layout(creation.id()) == H5D_VIRTUAL) {
      refuse(path, "is a virtual dataset, with external sources; a graph file must hold all its own data");
    }
    if (H5Pget_external_count(creation.id()) != 0) {
      refuse(path, "has external storage; a graph file must hold all its own data");
    }
    const Handle type(check(H5Dget_type(object.id()), path));
    const Handle space(check(H5Dget_space(object.id()), path));
    std::array<hsize_t, H5S_MAX_RANK> extents{};
    const std::int64_t axes = check(H5Sget_simple_extent_dims(space.id(), extents.data(), nullptr), path);
    Dataset dataset = dataset_of_type(path, type.id());
    dataset.shape.assign(extents.begin(), extents.begin() + axes);
    dataset.is_alias = is_alias;
    if (H5Sget_simple_extent_type(space.id()) == H5S_NULL) dataset.shape = {0};
    add(std::move(dataset));
  }

  std::int64_t check(std::int64_t result, const std::string& path) const {
    if (result < 0) refuse(path, "cannot be read: {}", last_cause());
    return result;
  }

  /// Refuses one that claims more than the file holds, or that was not written in full unless it `may_have_holes`.
  Handle open_stored(const Dataset& dataset, bool may_have_holes = false) const {
    const Watchdog watchdog(file_bytes_ / 100);
    Handle stored(check(H5Dopen2(file_.id(), dataset.path.c_str(), H5P_DEFAULT), dataset.path));
    const std::size_t width = std::max<std::size_t>(H5Tget_size(Handle(H5Dget_type(stored.id())).id()), 1);
    const bool packed = H5Pget_layout(Handle(H5Dget_create_plist(stored.id())).id()) == H5D_CHUNKED;
    constexpr std::uint64_t deflate_gain = 1032;
    // A string of variable length is smaller in memory than its reference is in the file, so this holds for it too.
    const std::uint64_t room = file_bytes_ * (packed || may_have_holes ? deflate_gain : 1);
    if (dataset.size() > room / (may_have_holes ? 1 : width)) {
      refuse(dataset.path, "claims {} values, more than the file holds", dataset.size());
    }
    if (!may_have_holes && dataset.size() > 0 && !is_written_in_full(stored.id(), dataset)) {
      refuse(dataset.path, "was not written in full");
    }
    return stored;
  }

  template <class T>
  std::vector<T> read(const Dataset& dataset, std::int64_t type, const std::string& field = {},
                      std::size_t each = 1) const {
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

  std::vector<std::string> strings(const Dataset& dataset, std::int64_t type, const std::string& field) const {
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
      refuse(dataset.path, "has strings past the limit of {} bytes", limits::label_bytes);
    H5Tset_size(wanted.id(), width);
    const std::vector<char> text = read<char>(dataset, wanted.id(), field, width);
    for (std::size_t at = 0; at < text.size(); at += width) result.emplace_back(&text[at]);
    return result;
  }

  Handle file_;
  hsize_t file_bytes_ = 0;
};

}  // namespace

std::unique_ptr<ArrayCatalogue> open_hdf5(Source& source) { return std::make_unique<Hdf5Catalogue>(source); }
#else
std::unique_ptr<ArrayCatalogue> open_hdf5(Source& source) { refuse_without("HDF5", "an HDF5 file", source.file()); }
#endif

}  // namespace dhom::detail::formats
