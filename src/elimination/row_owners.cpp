#include "elimination/row_owners.hpp"

namespace dhom::detail {

void require_row_count(std::uint64_t count) {
  if (count >= no_row)
    fail(ExitStatus::too_large, "a matrix has {} rows in use, and the limit is {}", count, no_row - 1);
}

RowOwners::RowOwners(Cluster& cluster, std::uint64_t own_count) : starts_{0} {
  std::uint64_t total = 0;
  for (const std::uint64_t count : cluster.roll_call(own_count)) starts_.push_back(static_cast<Row>(total += count));
  require_row_count(total);
  first_ = starts_[static_cast<std::size_t>(cluster.rank())];
  own_count_ = static_cast<Row>(own_count);
}

}  // namespace dhom::detail
