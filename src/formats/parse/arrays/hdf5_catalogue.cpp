#ifdef DHOM_WITH_HDF5
#include "formats/parse/arrays/hdf5_catalogue.hpp"

#include <hdf5.h>

#include <algorithm>
#include <array>
#include <exception>

#include "formats/isolation/isolation.hpp"
#include "formats/limits.hpp"
#include "support/escape.hpp"

namespace dhom::detail::formats {
namespace {

using hdf5::Handle;

std::string last_cause() {
  std::string cause = hdf5::innermost_error();
  if (cause.starts_with("truncated file")) return "the file is cut short";
  if (cause.find("version") != std::string::npos) {
    return "it is damaged, or a newer HDF5 library wrote it; save it with h5py's default libver, or pass it through "
           "that library's h5repack --low=0 --high=1";
  }
  if (cause.find("plugin") != std::string::npos || cause.find("filter") != std::string::npos ||
      cause.starts_with("can't open directory")) {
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
  if (file < 0) source.file().refuse("cannot open it as HDF5: {}", last_cause());
  return file;
}

Dataset::Kind kind_of(hid_t type) {
  switch (H5Tget_class(type)) {
    case H5T_INTEGER:
    case H5T_ENUM:      // h5py's bool
    case H5T_BITFIELD:  // Julia's
      return Dataset::Kind::integer;
    case H5T_FLOAT:
      return Dataset::Kind::real;
    case H5T_STRING:
      return Dataset::Kind::text;
    case H5T_COMPOUND:
      return Dataset::Kind::record;
    default:
      return Dataset::Kind::other;
  }
}

std::vector<std::string> fields_of(hid_t type) {
  std::vector<std::string> fields;
  const int count = H5Tget_class(type) == H5T_COMPOUND ? H5Tget_nmembers(type) : 0;
  for (int i = 0; i < count; ++i) {
    char* name = H5Tget_member_name(type, static_cast<unsigned>(i));
    fields.emplace_back(name == nullptr ? "" : name);
    H5free_memory(name);
  }
  return fields;
}

}  // namespace

Hdf5Catalogue::Hdf5Catalogue(Source& source) : Catalogue("HDF5", source.file()), file_(open_file(source)) {
  hsize_t bytes = 0;
  check(H5Fget_filesize(file_.id(), &bytes), "/");
  file_bytes_ = bytes;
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
      catalogue.check_link(links.back().first, link->type, links.size());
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

void Hdf5Catalogue::check_link(const std::string& path, int type, std::size_t count) const {
  if (type != H5L_TYPE_HARD && type != H5L_TYPE_SOFT) {
    refuse(path, "is an external link; a graph file must hold all its own data");
  }
  if (count > limits::objects) place().refuse("it has more than the limit of {} objects", limits::objects);
  if (static_cast<std::size_t>(std::ranges::count(path, '/')) > limits::nesting) {
    place().refuse("its groups are nested deeper than the limit of {}", limits::nesting);
  }
}

void Hdf5Catalogue::add_object(const std::string& path, bool is_alias) {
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
  Dataset dataset{path, kind_of(type.id()), {extents.begin(), extents.begin() + axes}, fields_of(type.id()), is_alias};
  if (H5Sget_simple_extent_type(space.id()) == H5S_NULL) dataset.shape = {0};
  add(std::move(dataset));
}

bool Hdf5Catalogue::has_attribute(const std::string& path, const std::string& name) const {
  const Watchdog watchdog;
  return check(H5Aexists_by_name(file_.id(), path.empty() ? "/" : path.c_str(), name.c_str(), H5P_DEFAULT), path) > 0;
}

std::optional<std::vector<double>> Hdf5Catalogue::attribute(const std::string& path, const std::string& name) const {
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

std::int64_t Hdf5Catalogue::check(std::int64_t result, const std::string& path) const {
  if (result < 0) refuse(path, "cannot be read: " + last_cause());
  return result;
}

std::unique_ptr<Catalogue> open_hdf5(Source& source) { return std::make_unique<Hdf5Catalogue>(source); }

}  // namespace dhom::detail::formats
#endif
