#include "elimination/components.hpp"

#include <utility>

#include "cluster/host_gather.hpp"

namespace dhom::detail {
namespace {

/// Disjoint sets of rows, which all the ranks of a host join at once. A parent is never above its child, so each set
/// ends with its least row as its root, in whatever order the ranks come.
class SharedSets {
 public:
  struct Node {
    Row parent;
    std::uint64_t entries;  // of the columns that begin with this row
  };

  SharedSets(Cluster& cluster, std::size_t count)
      : nodes_(host_array_of<Node>(cluster, count, [](std::size_t row) {
          return Node{static_cast<Row>(row), 0};
        })) {}

  [[nodiscard]] const HostArray<Node>& nodes() const { return nodes_; }
  void add_entries(Row row, std::uint64_t count) { __atomic_fetch_add(&nodes_[row].entries, count, __ATOMIC_RELAXED); }

  void unite(Row first, Row second) {
    while (true) {
      first = root_of(first);
      second = root_of(second);
      if (first == second) return;
      if (first < second) std::swap(first, second);
      Row still_root = first;
      if (__atomic_compare_exchange_n(&nodes_[first].parent, &still_root, second, false, __ATOMIC_RELAXED,
                                      __ATOMIC_RELAXED))
        return;
    }
  }

 private:
  [[nodiscard]] Row parent_of(Row row) const { return __atomic_load_n(&nodes_[row].parent, __ATOMIC_RELAXED); }

  /// Only a row that is no root is moved up, and only to an ancestor, so this undoes no other rank's joining.
  Row root_of(Row row) {
    while (true) {
      const Row parent = parent_of(row);
      const Row grandparent = parent_of(parent);
      if (parent == grandparent) return parent;
      __atomic_store_n(&nodes_[row].parent, grandparent, __ATOMIC_RELAXED);
      row = grandparent;
    }
  }

  HostArray<Node> nodes_;
};

/// Collective. Rank 0's sets are then those of the whole matrix.
void join_hosts(Cluster& cluster, SharedSets& sets) {
  using Node = SharedSets::Node;
  const std::vector<int> leaders = ranks_where(cluster, sets.nodes().sharers().is_leader());
  fold_on_root<Node>(cluster, leaders, sets.nodes().values(), [&](std::span<const Node> others) {
    for (Row row = 0; row < others.size(); ++row) {
      sets.unite(row, others[row].parent);
      sets.nodes()[row].entries += others[row].entries;
    }
  });
}

struct PartSize {
  std::uint64_t rows;
  std::uint64_t entries;
};

/// A row that is in no column gets no part.
template <class Place>
std::vector<PartSize> bundle(std::span<SharedSets::Node> nodes, std::uint64_t bundle_entries,
                             std::vector<Place>& places) {
  for (SharedSets::Node& node : nodes) {
    node.parent = nodes[node.parent].parent;
    const std::uint64_t entries = std::exchange(node.entries, 0);
    nodes[node.parent].entries += entries;
  }
  std::vector<PartSize> sizes;
  places.assign(nodes.size(), {no_row, 0});
  std::size_t open = 0;
  for (Row row = 0; row < nodes.size(); ++row) {
    const Row root = nodes[row].parent;
    const std::uint64_t entries = nodes[root].entries;
    if (entries == 0) continue;
    if (root == row) {
      const bool fits = open < sizes.size() && sizes[open].entries + entries <= bundle_entries;
      if (!fits && entries <= bundle_entries) open = sizes.size();
      places[row].part = static_cast<Row>(fits ? open : sizes.size());
      if (!fits) sizes.push_back({});
      sizes[places[row].part].entries += entries;
    }
    places[row] = {places[root].part, static_cast<Row>(sizes[places[root].part].rows++)};
  }
  return sizes;
}

}  // namespace

template <class Field>
MatrixParts<Field> split_components(Cluster& cluster, Packed<Field> columns, std::span<const Row> names,
                                    std::uint64_t bundle_entries) {
  using Place = typename MatrixParts<Field>::Place;
  std::vector<Place> places;
  std::vector<PartSize> sizes;
  {
    SharedSets sets(cluster, names.size());
    for (const auto column : columns_of(columns)) {
      sets.add_entries(column.begin()->row, column.size());
      for (const auto& entry : column) sets.unite(column.begin()->row, entry.row);
    }
    join_hosts(cluster, sets);
    if (cluster.is_root()) sizes = bundle(sets.nodes().values(), bundle_entries, places);
  }
  cluster.broadcast(sizes);
  std::vector<std::size_t> starts{0};
  for (const PartSize& size : sizes) starts.push_back(starts.back() + size.rows);
  std::vector<Row> by_part(cluster.is_root() ? starts.back() : 0);
  for (std::size_t row = 0; row < places.size(); ++row) {
    if (places[row].part != no_row) by_part[starts[places[row].part] + places[row].position] = names[row];
  }

  MatrixParts<Field> split{{}, broadcast_to_hosts<Place>(cluster, places), broadcast_to_hosts<Row>(cluster, by_part)};
  for (std::size_t part = 0; part < sizes.size(); ++part)
    split.parts.push_back({split.names.values().subspan(starts[part], sizes[part].rows), {}, sizes[part].entries});
  for (const auto column : columns_of(columns))
    append_column(split.parts[split.places[column.begin()->row].part].columns, column, column.tag());
  return split;
}

template MatrixParts<BinaryField> split_components<BinaryField>(Cluster&, Packed<BinaryField>, std::span<const Row>,
                                                                std::uint64_t);
template MatrixParts<PrimeField> split_components<PrimeField>(Cluster&, Packed<PrimeField>, std::span<const Row>,
                                                              std::uint64_t);

}  // namespace dhom::detail
