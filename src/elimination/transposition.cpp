#include "elimination/transposition.hpp"

#include <utility>

namespace dhom::detail {

template <class Entry>
std::vector<Entry> transposed(Cluster& cluster, std::vector<Entry> columns, Row row_count, std::uint64_t tag) {
  struct MovedEntry {
    Row new_column;  // among those of its rank
    Entry entry;
  };
  const auto ranks = static_cast<Row>(cluster.size());
  std::vector<std::vector<MovedEntry>> outgoing(ranks);
  for (const auto column : columns_of(columns)) {
    const auto number = static_cast<Row>(column.tag());
    for (const Entry& entry : column) outgoing[entry.row % ranks].push_back({entry.row / ranks, {number, entry.value}});
  }
  columns = std::vector<Entry>();
  const std::vector<MovedEntry> arrived = cluster.exchange(std::move(outgoing)).values;

  constexpr std::size_t header_size = PackedColumn<Entry>::header_size;
  std::vector<std::size_t> ends(row_count / ranks + 1);
  for (const MovedEntry& moved : arrived) ++ends[moved.new_column];
  columns.reserve(arrived.size() + header_size * ends.size());
  for (std::size_t& end : ends) {
    if (end == 0) continue;
    const std::size_t start = columns.size();
    columns.resize(start + header_size + end);
    PackedColumn(&columns[start]).set_header(std::exchange(end, start + header_size), tag);
  }
  for (const MovedEntry& moved : arrived) columns[ends[moved.new_column]++] = moved.entry;
  return columns;
}

template std::vector<BinaryEntry> transposed(Cluster&, std::vector<BinaryEntry>, Row, std::uint64_t);
template std::vector<PrimeEntry> transposed(Cluster&, std::vector<PrimeEntry>, Row, std::uint64_t);

}  // namespace dhom::detail
