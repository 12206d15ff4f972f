#include "store/hdf5_rows.hpp"

#include <hdf5.h>

#include <algorithm>
#include <array>
#include <type_traits>

namespace dhom::detail::hdf5 {
namespace {

using Extent = std::array<hsize_t, 2>;

template <class T>
constexpr bool is_text = std::is_same_v<T, std::string>;

template <class T>
Handle type_of() {
  if constexpr (is_text<T>) return string_type();
  return Handle(H5Tcopy(std::is_same_v<T, double> ? H5T_NATIVE_DOUBLE : H5T_NATIVE_UINT64));
}

/// Some rows of a dataset, as HDF5 wants them described in the file and in memory.
struct RowSelection {
  Handle in_file;
  Handle in_memory;
  std::size_t values = 0;
};

RowSelection select_rows(const Group& group, const Handle& dataset, const std::string& name, hsize_t first,
                         hsize_t count) {
  RowSelection rows{Handle(group.check(H5Dget_space(dataset.id()), "open", name))};
  const int dimensions = H5Sget_simple_extent_ndims(rows.in_file.id());
  group.check(dimensions == 1 || dimensions == 2 ? 0 : -1, "find rows in", name);
  Extent extent = {0, 1};
  H5Sget_simple_extent_dims(rows.in_file.id(), extent.data(), nullptr);
  group.check(first + count <= extent[0] ? 0 : -1, "find enough rows in", name);
  extent[0] = count;
  const Extent start = {first, 0};
  group.check(H5Sselect_hyperslab(rows.in_file.id(), H5S_SELECT_SET, start.data(), nullptr, extent.data(), nullptr),
              "select rows of", name);
  rows.in_memory = Handle(H5Screate_simple(dimensions, extent.data(), nullptr));
  rows.values = extent[0] * extent[1];
  return rows;
}

}  // namespace

template <class T>
GrowingDataset<T>::GrowingDataset(Group& group, std::string name, const std::string& description, std::size_t width)
    : group_(&group), name_(std::move(name)), width_(width) {
  constexpr std::size_t chunk_rows = 4096;
  chunk_values_ = chunk_rows * std::max<std::size_t>(width, 1);
  const int dimensions = width == 0 ? 1 : 2;
  const Extent empty = {0, width};
  const Extent most = {H5S_UNLIMITED, width};
  const Extent chunk = {chunk_rows, width};
  const Handle space(H5Screate_simple(dimensions, empty.data(), most.data()));
  const Handle layout(H5Pcreate(H5P_DATASET_CREATE));
  H5Pset_chunk(layout.id(), dimensions, chunk.data());
  if (H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0) {
    if constexpr (!is_text<T>) H5Pset_shuffle(layout.id());
    H5Pset_deflate(layout.id(), 1);
  }
  // Whole chunks are written once, so a cache would only hold memory, and hide a full disk.
  const Handle access(H5Pcreate(H5P_DATASET_ACCESS));
  H5Pset_chunk_cache(access.id(), 0, 0, 1);
  dataset_ = Handle(group.check(
      H5Dcreate2(group.id(), name_.c_str(), type_of<T>().id(), space.id(), H5P_DEFAULT, layout.id(), access.id()),
      "write", name_));
  group.describe(dataset_.id(), "description", description);
}

template <class T>
void GrowingDataset<T>::flush() {
  if (pending_.empty()) return;
  const std::size_t count = pending_.size() / std::max<std::size_t>(width_, 1);
  const Extent extent = {rows_ + count, width_};
  group_->check(H5Dset_extent(dataset_.id(), extent.data()), "write", name_);
  const RowSelection rows = select_rows(*group_, dataset_, name_, rows_, count);
  const void* values = pending_.data();
  std::vector<const char*> pointers;
  if constexpr (is_text<T>) {
    for (const std::string& text : pending_) pointers.push_back(text.c_str());
    values = pointers.data();
  }
  group_->check(H5Dwrite(dataset_.id(), type_of<T>().id(), rows.in_memory.id(), rows.in_file.id(), H5P_DEFAULT, values),
                "write", name_);
  rows_ += count;
  pending_.clear();
}

SlicedDataset::SlicedDataset(Group& group, std::string name, std::string description, std::size_t width)
    : group_(&group), name_(std::move(name)), description_(std::move(description)), width_(width) {}

void SlicedDataset::write_slice() {
  const std::size_t count = pending_.size() / std::max<std::size_t>(width_, 1);
  const Extent extent = {rows_ + count, width_};
  if (dataset_.valid()) {
    group_->check(H5Dset_extent(dataset_.id(), extent.data()), "write", name_);
  } else {
    const int dimensions = width_ == 0 ? 1 : 2;
    const Extent most = {count == slice_rows ? H5S_UNLIMITED : count, width_};
    const Handle space(H5Screate_simple(dimensions, extent.data(), most.data()));
    const Handle layout(H5Pcreate(H5P_DATASET_CREATE));
    if (count == slice_rows) H5Pset_chunk(layout.id(), dimensions, extent.data());
    const Handle access(H5Pcreate(H5P_DATASET_ACCESS));
    H5Pset_chunk_cache(access.id(), 0, 0, 1);
    dataset_ = Handle(group_->check(
        H5Dcreate2(group_->id(), name_.c_str(), H5T_NATIVE_INT64, space.id(), H5P_DEFAULT, layout.id(), access.id()),
        "write", name_));
    group_->describe(dataset_.id(), "description", description_);
  }
  if (count == 0) return;
  const RowSelection rows = select_rows(*group_, dataset_, name_, rows_, count);
  group_->check(
      H5Dwrite(dataset_.id(), H5T_NATIVE_INT64, rows.in_memory.id(), rows.in_file.id(), H5P_DEFAULT, pending_.data()),
      "write", name_);
  rows_ += count;
  pending_.clear();
}

bool holds_text(const Group& group, const std::string& name) {
  return H5Tget_class(Handle(H5Dget_type(group.open_dataset(name).id())).id()) == H5T_STRING;
}

template <class T>
std::vector<T> read_rows(const Group& group, const std::string& name, std::uint64_t first, std::uint64_t count) {
  if (count == 0) return {};
  const Handle dataset = group.open_dataset(name);
  const RowSelection rows = select_rows(group, dataset, name, first, count);
  const auto read = [&](void* values) {
    group.check(H5Dread(dataset.id(), type_of<T>().id(), rows.in_memory.id(), rows.in_file.id(), H5P_DEFAULT, values),
                "read", name);
  };
  if constexpr (is_text<T>) {
    return take_strings(rows.values, read);
  } else {
    std::vector<T> values(rows.values);
    read(values.data());
    return values;
  }
}

void fix_cache_size(const File& file) {
  H5AC_cache_config_t config{.version = H5AC__CURR_CACHE_CONFIG_VERSION};
  if (H5Fget_mdc_config(file.id(), &config) < 0) return;
  config.set_initial_size = true;
  config.initial_size = config.min_size = config.max_size = std::size_t{1} << 19;
  H5Fset_mdc_config(file.id(), &config);
}

template class GrowingDataset<std::uint64_t>;
template class GrowingDataset<double>;
template class GrowingDataset<std::string>;
template std::vector<std::uint64_t> read_rows(const Group&, const std::string&, std::uint64_t, std::uint64_t);
template std::vector<double> read_rows(const Group&, const std::string&, std::uint64_t, std::uint64_t);
template std::vector<std::string> read_rows(const Group&, const std::string&, std::uint64_t, std::uint64_t);

}  // namespace dhom::detail::hdf5
