#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "algebra/packed_columns.hpp"
#include "cluster/host_array.hpp"

namespace dhom::detail {

struct Coordinate {
  std::uint32_t index;
  Scalar value;
  friend bool operator==(const Coordinate&, const Coordinate&) = default;
};

struct RowCoordinate {
  Row row;
  Coordinate coordinate;
};

/// A sparse vector for each row, at first zero: its values under a list of linear forms, by ascending index. Time and
/// memory follow the values that are not zero, however many forms there are.
class Coordinates {
 public:
  Coordinates(std::size_t row_count, std::size_t form_count) : extents_(row_count), sums_(form_count) {}

  [[nodiscard]] std::size_t form_count() const { return sums_.size(); }
  /// Good until the next change.
  [[nodiscard]] std::span<const Coordinate> of(Row row) const {
    const Extent extent = shared_extents_.empty() ? extents_[row] : shared_extents_[row];
    return {(shared_extents_.empty() ? values_.data() : shared_values_.data()) + extent.first, extent.size};
  }
  /// Collective. Every host gets rank 0's, which can then no longer change.
  void share(Cluster& cluster) {
    if (cluster.is_alone()) return;
    shared_extents_ = broadcast_to_hosts<Extent>(cluster, std::exchange(extents_, {}));
    shared_values_ = broadcast_to_hosts<Coordinate>(cluster, std::exchange(values_, {}));
  }
  /// A row's coordinates must be added one after another.
  void add(Row row, Coordinate coordinate) {
    if (extents_[row].size++ == 0) extents_[row].first = values_.size();
    values_.push_back(coordinate);
  }

  /// Gives the row the value of `entries`, whose rows go through `rename`.
  template <class Field, class Entries, class Rename>
  void apply_rule(const Field& field, Row row, const Entries& entries, Rename&& rename) {
    for (const auto& entry : entries) {
      for (const auto [index, value] : of(rename(entry.row))) {
        if (sums_[index] == 0) touched_.push_back(index);
        sums_[index] = field.add(sums_[index], field.multiply(value, entry.value));
      }
    }
    const auto take = [&](std::uint32_t index) {
      if (sums_[index] != 0) add(row, {index, std::exchange(sums_[index], 0)});
    };
    if (16 * touched_.size() > sums_.size()) {
      for (std::uint32_t index = 0; index < sums_.size(); ++index) take(index);
    } else {
      std::ranges::sort(touched_);
      std::ranges::for_each(touched_, take);
    }
    touched_.clear();
  }

 private:
  struct Extent {
    std::size_t first = 0;
    std::size_t size = 0;
  };

  std::vector<Extent> extents_;
  std::vector<Coordinate> values_;
  HostArray<Extent> shared_extents_;
  HostArray<Coordinate> shared_values_;
  std::vector<Scalar> sums_;  // by form; zero between rules
  std::vector<std::uint32_t> touched_;
};

}  // namespace dhom::detail
