#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "store/hdf5.hpp"

/// Datasets that are written and read some rows at a time. `T` is std::uint64_t, double or std::string.
namespace dhom::detail::hdf5 {

/// A list, or with `width` > 0 a table of that many columns, that grows at its end. It holds one chunk in memory.
template <class T>
class GrowingDataset {
 public:
  /// The group must outlive it.
  GrowingDataset(Group& group, std::string name, const std::string& description, std::size_t width = 0);

  void append(T value) {
    pending_.push_back(std::move(value));
    if (pending_.size() == chunk_values_) flush();
  }
  /// Call it after the last row.
  void flush();

 private:
  Group* group_;
  std::string name_;
  std::size_t width_;
  std::size_t chunk_values_;
  Handle dataset_;
  std::uint64_t rows_ = 0;
  std::vector<T> pending_;
};

/// A list or table of signed integers, filled from its start and not compressed. It holds one slice in memory.
class SlicedDataset {
 public:
  /// The group must outlive it.
  SlicedDataset(Group& group, std::string name, std::string description, std::size_t width = 0);

  void append(std::int64_t value) {
    pending_.push_back(value);
    if (pending_.size() == slice_rows * std::max<std::size_t>(width_, 1)) write_slice();
  }
  /// Call it after the last row.
  void finish() { write_slice(); }

 private:
  static constexpr std::size_t slice_rows = 1 << 14;

  void write_slice();

  Group* group_;
  std::string name_;
  std::string description_;
  std::size_t width_;
  Handle dataset_;  // made with the first slice; only a full one makes it chunked
  std::uint64_t rows_ = 0;
  std::vector<std::int64_t> pending_;
};

bool holds_text(const Group& group, const std::string& name);

template <class T>
std::vector<T> read_rows(const Group& group, const std::string& name, std::uint64_t first, std::uint64_t count);

/// By default the library lets a file's cache of metadata, strings included, grow to 32 MB.
void fix_cache_size(const File& file);

}  // namespace dhom::detail::hdf5
