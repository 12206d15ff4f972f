#include "prepare/gather_graph.hpp"

#include <memory>
#include <utility>
#include <vector>

#include "cluster/host_gather.hpp"

namespace dhom::detail {

Graph graph_over(const HostArray<std::uint64_t>& offsets, const HostArray<Vertex>& targets) {
  return {offsets.values(), targets.values(),
          std::make_shared<std::pair<HostArray<std::uint64_t>, HostArray<Vertex>>>(offsets, targets)};
}

Graph gather_graph(Cluster& cluster, Lists own) {
  if (cluster.is_alone()) return graph_of(std::move(own));
  const PhaseScope phase(cluster.context(), Phase::receive);
  std::uint64_t end = starts_of_ranks(cluster, own.targets.size())[static_cast<std::size_t>(cluster.rank())];
  std::vector<std::uint64_t> ends(cluster.is_root() ? 1 : 0);
  for (const Vertex size : own.sizes) ends.push_back(end += size);
  const auto offsets = gather_on_hosts<std::uint64_t>(cluster, ends);
  return graph_over(offsets, gather_on_hosts<Vertex>(cluster, own.targets));
}

}  // namespace dhom::detail
