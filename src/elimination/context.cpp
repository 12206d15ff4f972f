#include "elimination/context.hpp"

#include <numeric>

namespace dhom::detail {

HostArray<Row> saved_rows(Cluster& cluster, const StateReader& reader, const std::string& name) {
  std::vector<Row> rows;
  if (cluster.is_root()) reader.get_shared(name, rows);
  return broadcast_to_hosts<Row>(cluster, rows);
}

std::uint64_t saved_count(const StateReader& reader, const std::string& name) {
  std::vector<std::uint64_t> counts;
  reader.get_own(name, counts);
  return std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
}

Columns saved_columns(const StateReader& reader, const std::string& name, Scalar p) {
  std::vector<std::uint64_t> words;
  reader.get_own(name, words);
  return Columns::from_flattened(words, p);
}

}  // namespace dhom::detail
