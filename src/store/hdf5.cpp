#include "store/hdf5.hpp"

#include <hdf5.h>

#include <array>
#include <type_traits>

namespace dhom::detail::hdf5 {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>, "HDF5 1.10 or later is needed");

template <class T>
hid_t native_type() {
  if constexpr (std::is_same_v<T, double>) return H5T_NATIVE_DOUBLE;
  if constexpr (sizeof(T) == 1) return std::is_signed_v<T> ? H5T_NATIVE_INT8 : H5T_NATIVE_UINT8;
  if constexpr (sizeof(T) == 4) return std::is_signed_v<T> ? H5T_NATIVE_INT32 : H5T_NATIVE_UINT32;
  return std::is_signed_v<T> ? H5T_NATIVE_INT64 : H5T_NATIVE_UINT64;
}

Handle dataspace(std::size_t count, std::size_t width) {
  const std::array<hsize_t, 2> sizes = {width == 0 ? count : count / width, width};
  return Handle(H5Screate_simple(width == 0 ? 1 : 2, sizes.data(), nullptr));
}

/// The innermost message on the error stack, cut down to the system's own words where it quotes them.
std::string last_cause() {
  const std::string cause = innermost_error();
  constexpr std::string_view quote = "error message = '";
  if (const auto at = cause.find(quote); at != std::string::npos) {
    const auto first = at + quote.size();
    return cause.substr(first, cause.find('\'', first) - first);
  }
  return cause.empty() ? "the file is damaged" : cause;
}

}  // namespace

Handle string_type(bool utf8) {
  Handle type(H5Tcopy(H5T_C_S1));
  H5Tset_size(type.id(), H5T_VARIABLE);
  H5Tset_cset(type.id(), utf8 ? H5T_CSET_UTF8 : H5T_CSET_ASCII);
  return type;
}

std::vector<std::string> take_strings(std::size_t count, const std::function<void(char**)>& read) {
  std::vector<char*> pointers(count);
  read(pointers.data());
  std::vector<std::string> strings;
  strings.reserve(count);
  for (char* pointer : pointers) {
    strings.emplace_back(pointer == nullptr ? "" : pointer);
    H5free_memory(pointer);
  }
  return strings;
}

Handle::~Handle() {
  if (valid()) H5Idec_ref(id_);
}

std::string innermost_error() {
  std::string cause;
  const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* out) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(out) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &cause);
  return cause;
}

void initialise() {
  // The library's exit handler crashes on a file whose close failed, as on a full disk.
  [[maybe_unused]] static const bool done = (H5dont_atexit(), true);
  // A thread-safe build prints errors unless each thread says otherwise.
  [[maybe_unused]] thread_local const bool is_quiet = (H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr), true);
}

std::int64_t Group::check(std::int64_t result, std::string_view action, std::string_view name) const {
  if (result < 0)
    fail(on_error_, "{}: cannot {}{}{}: {}", file_name_, action, name.empty() ? "" : " ", name, last_cause());
  return result;
}

Group Group::child(Handle handle) const {
  Group group(file_name_, on_error_);
  group.handle_ = std::move(handle);
  return group;
}

bool Group::has(const std::string& name) const { return H5Lexists(id(), name.c_str(), H5P_DEFAULT) > 0; }

bool Group::has_attribute(const std::string& name) const { return H5Aexists(id(), name.c_str()) > 0; }

Group Group::open_group(const std::string& name) const {
  return child(Handle(check(H5Gopen2(id(), name.c_str(), H5P_DEFAULT), "open the group", name)));
}

void Group::remove(const std::string& name) { check(H5Ldelete(id(), name.c_str(), H5P_DEFAULT), "remove", name); }

Group Group::create_group(const std::string& name, const std::string& description) {
  Handle group(check(H5Gcreate2(id(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT), "create the group", name));
  if (!description.empty()) describe(group.id(), "description", description);
  return child(std::move(group));
}

void Group::describe(std::int64_t object, const std::string& name, const std::string& text) const {
  const Handle type = string_type();
  const Handle space(H5Screate(H5S_SCALAR));
  const Handle attribute(check(H5Acreate2(object, name.c_str(), type.id(), space.id(), H5P_DEFAULT, H5P_DEFAULT),
                               "write the attribute", name));
  const char* pointer = text.c_str();
  check(H5Awrite(attribute.id(), type.id(), &pointer), "write the attribute", name);
}

void Group::write_dataset(const std::string& name, std::int64_t type, const Handle& space, const void* values,
                          const std::string& description) {
  const Handle dataset(
      check(H5Dcreate2(id(), name.c_str(), type, space.id(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT), "write", name));
  // To convert texts, HDF5 would clear a buffer of a megabyte, which is much of a small run's memory.
  const Handle transfer(H5Pcreate(H5P_DATASET_XFER));
  H5Pset_buffer(transfer.id(), std::size_t{1} << 16, nullptr, nullptr);
  if (values != nullptr) check(H5Dwrite(dataset.id(), type, H5S_ALL, H5S_ALL, transfer.id(), values), "write", name);
  if (!description.empty()) describe(dataset.id(), "description", description);
}

template <class T>
void Group::write(const std::string& name, std::span<const T> values, const std::string& description,
                  std::size_t width) {
  write_dataset(name, native_type<T>(), dataspace(values.size(), width), values.data(), description);
}

template <class T>
void Group::write_scalar(const std::string& name, T value, const std::string& description) {
  write_dataset(name, native_type<T>(), Handle(H5Screate(H5S_SCALAR)), &value, description);
}

void Group::write_strings(const std::string& name, std::span<const std::string> values,
                          const std::string& description) {
  std::vector<const char*> pointers;
  pointers.reserve(values.size());
  for (const std::string& value : values) pointers.push_back(value.c_str());
  write_dataset(name, string_type().id(), dataspace(values.size(), 0), pointers.data(), description);
}

template <class T>
void Group::set_attribute(const std::string& name, T value) {
  const Handle space(H5Screate(H5S_SCALAR));
  const Handle attribute(check(H5Acreate2(id(), name.c_str(), native_type<T>(), space.id(), H5P_DEFAULT, H5P_DEFAULT),
                               "write the attribute", name));
  check(H5Awrite(attribute.id(), native_type<T>(), &value), "write the attribute", name);
}

void Group::set_text_attribute(const std::string& name, const std::string& value) { describe(id(), name, value); }

Handle Group::open_dataset(const std::string& name) const {
  return Handle(check(H5Dopen2(id(), name.c_str(), H5P_DEFAULT), "open the dataset", name));
}

std::vector<std::uint64_t> Group::dimensions(const std::string& name) const {
  const Handle space(check(H5Dget_space(open_dataset(name).id()), "read", name));
  std::array<hsize_t, H5S_MAX_RANK> sizes{};
  const auto count = check(H5Sget_simple_extent_dims(space.id(), sizes.data(), nullptr), "read", name);
  return {sizes.begin(), sizes.begin() + count};
}

std::size_t Group::stored_elements(const Handle& dataset, const std::string& name) const {
  const Handle space(check(H5Dget_space(dataset.id()), "read", name));
  const auto count = static_cast<std::size_t>(check(H5Sget_simple_extent_npoints(space.id()), "read", name));
  // Deflate gains at most 1032 times, so a larger claim is damage, and must not be allocated.
  const Handle file(H5Iget_file_id(dataset.id()));
  hsize_t file_size = 0;
  check(H5Fget_filesize(file.id(), &file_size), "read", name);
  if (count / 1032 > file_size)
    fail(on_error_, "{}: {} claims {} values, more than the file holds", file_name_, name, count);
  return count;
}

template <class T>
std::vector<T> Group::read(const std::string& name) const {
  const Handle dataset = open_dataset(name);
  std::vector<T> values(stored_elements(dataset, name));
  if (!values.empty())
    check(H5Dread(dataset.id(), native_type<T>(), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()), "read", name);
  return values;
}

std::vector<std::string> Group::read_strings(const std::string& name) const {
  const Handle dataset = open_dataset(name);
  const std::size_t count = stored_elements(dataset, name);
  if (count == 0) return {};
  const Handle type = string_type(H5Tget_cset(Handle(H5Dget_type(dataset.id())).id()) == H5T_CSET_UTF8);
  return take_strings(count, [&](char** pointers) {
    check(H5Dread(dataset.id(), type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, pointers), "read", name);
  });
}

namespace {

Handle open_single_attribute(const Group& group, const std::string& name) {
  Handle attribute(group.check(H5Aopen(group.id(), name.c_str(), H5P_DEFAULT), "read the attribute", name));
  const Handle space(H5Aget_space(attribute.id()));
  group.check(H5Sget_simple_extent_npoints(space.id()) == 1 ? 0 : -1, "read a single value from the attribute", name);
  return attribute;
}

}  // namespace

template <class T>
T Group::attribute(const std::string& name) const {
  T value{};
  check(H5Aread(open_single_attribute(*this, name).id(), native_type<T>(), &value), "read the attribute", name);
  return value;
}

std::string Group::text_attribute(const std::string& name) const {
  const Handle attribute = open_single_attribute(*this, name);
  const Handle type = string_type(H5Tget_cset(Handle(H5Aget_type(attribute.id())).id()) == H5T_CSET_UTF8);
  return take_strings(
      1, [&](char** pointers) { check(H5Aread(attribute.id(), type.id(), pointers), "read the attribute", name); })[0];
}

namespace {

/// HDF5's own locks fail on many cluster file systems, and we never share a file that is being written.
Handle access_without_locks() {
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
  H5Pset_file_locking(access.id(), false, true);
#endif
  return access;
}

}  // namespace

File File::create(const std::filesystem::path& path) {
  initialise();
  File file(path.string(), ExitStatus::failure);
  const Handle access = access_without_locks();
  // Buffered values are written as their dataset closes, where a failure goes unseen and later crashes the library.
  H5Pset_sieve_buf_size(access.id(), 0);
  file.handle() =
      Handle(file.check(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access.id()), "create the file"));
  return file;
}

File File::open(const std::filesystem::path& path, ExitStatus on_error) {
  initialise();
  File file(path.string(), on_error);
  const Handle access = access_without_locks();
  file.handle() = Handle(file.check(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.id()), "open it as HDF5"));
  return file;
}

void File::close() { check(H5Fclose(handle().release()), "finish writing"); }

// NOLINTBEGIN(bugprone-macro-parentheses)
#define DHOM_INSTANTIATE(T)                                                                            \
  template void Group::write(const std::string&, std::span<const T>, const std::string&, std::size_t); \
  template void Group::write_scalar(const std::string&, T, const std::string&);                        \
  template void Group::set_attribute(const std::string&, T);                                           \
  template std::vector<T> Group::read(const std::string&) const;                                       \
  template T Group::attribute(const std::string&) const;
// NOLINTEND(bugprone-macro-parentheses)
DHOM_INSTANTIATE(std::int8_t)
DHOM_INSTANTIATE(std::uint8_t)
DHOM_INSTANTIATE(std::int32_t)
DHOM_INSTANTIATE(std::uint32_t)
DHOM_INSTANTIATE(std::int64_t)
DHOM_INSTANTIATE(std::uint64_t)
DHOM_INSTANTIATE(double)

}  // namespace dhom::detail::hdf5
