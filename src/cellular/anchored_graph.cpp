#include "cellular/anchored_graph.hpp"

#include <bit>

#include "cluster/host_array.hpp"
#include "cluster/host_gather.hpp"
#include "prepare/counting.hpp"
#include "support/error.hpp"

namespace dhom::detail {

AnchoredGraph::AnchoredGraph(const Graph& graph) : graph_(graph) {
  const auto first_edge = std::make_shared<std::vector<std::uint64_t>>(std::size_t{graph.vertex_count()} + 1);
  std::size_t most_earlier = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const std::size_t earlier = position(graph.neighbours(v), v);
    (*first_edge)[v + 1] = (*first_edge)[v] + earlier;
    most_earlier = std::max(most_earlier, earlier);
  }
  first_edge_ = *first_edge;
  first_edge_owner_ = first_edge;
  choose_names_and_rows(most_earlier);
}

void AnchoredGraph::choose_names_and_rows(std::size_t most_earlier) {
  const std::uint64_t count = vertex_count();
  // Rows go to the longest prefix in which they take at most 16 times the memory of the lists.
  std::uint64_t row_count = std::min(count, graph_.targets().size() * 512 / std::max<std::uint64_t>(count, 1));
  while (graph_.offsets()[row_count] * 512 < row_count * count) --row_count;
  const std::uint64_t budget_bits = std::max<std::uint64_t>(std::uint64_t{1} << 28, 128 * graph_.edge_count());
  bit_rows_.resize(std::min(row_count, budget_bits / (count + 1)));
  vertex_bits_ = static_cast<unsigned>(std::bit_width(count));
  spoke_bits_ = static_cast<unsigned>(std::bit_width(most_earlier));
  if (2 * vertex_bits_ + spoke_bits_ > 62) {
    fail(ExitStatus::too_large, "the wedges of a graph with {} vertices and degeneracy {} cannot be named in 62 bits",
         count, most_earlier);
  }
}

AnchoredGraph::AnchoredGraph(Cluster& cluster, const Graph& graph, BitRows bit_rows)
    : graph_(graph), hashes_marks_(hashes_marks(cluster, graph)) {
  std::size_t most_earlier = 0;
  const HostArray<std::uint64_t> first_edge = prefix_sums_on_hosts(cluster, graph.vertex_count(), [&](std::size_t v) {
    const std::size_t earlier = position(graph.neighbours(static_cast<Vertex>(v)), static_cast<Vertex>(v));
    most_earlier = std::max(most_earlier, earlier);
    return earlier;
  });
  first_edge_ = first_edge;
  first_edge_owner_ = first_edge.owner();
  choose_names_and_rows(cluster.max(most_earlier));
  if (cluster.is_alone() || bit_rows_.empty() || bit_rows == BitRows::on_demand) return;
  const HostArray<std::uint64_t> rows(cluster, bit_rows_.size() * row_words());
  const Sharers& host = rows.sharers();
  for (Vertex v = 0; v < bit_rows_.size(); ++v) {
    std::uint64_t* const row = &rows[v * row_words()];
    if (static_cast<int>(v / 16 % static_cast<Vertex>(host.size)) == host.rank) fill_bit_row(v, row);
    bit_rows_[v] = row;
  }
  shared_rows_ = rows.owner();
  cluster.barrier();
}

void AnchoredGraph::fill_bit_row(Vertex v, std::uint64_t* row) const {
  row[v / 64] = std::uint64_t{1} << (v % 64);
  for (const Vertex x : neighbours(v)) row[x / 64] |= std::uint64_t{1} << (x % 64);
}

const std::uint64_t* AnchoredGraph::make_bit_row(Vertex v) const {
  std::uint64_t* const row = own_rows_.emplace_back(row_words()).data();
  fill_bit_row(v, row);
  return bit_rows_[v] = row;
}

std::size_t AnchoredGraph::append_common(Vertex u, Vertex v, Vertex end, std::vector<Vertex>& out) const {
  if (degree(u) > degree(v)) std::swap(u, v);
  if (u < end && near(u, v)) out.push_back(u);
  const std::uint64_t* const long_row = bit_row(v);
  const std::size_t words = (std::size_t{end} + 63) / 64;
  if (long_row != nullptr && 2 * words < degree(u) && u < bit_rows_.size()) {
    const std::uint64_t* const short_row = bit_row(u);
    for (std::size_t word = 0; word < words; ++word) {
      for (std::uint64_t bits = short_row[word] & long_row[word]; bits != 0; bits &= bits - 1) {
        const auto x = static_cast<Vertex>(64 * word + static_cast<unsigned>(std::countr_zero(bits)));
        if (x != u && x < end) out.push_back(x);
      }
    }
    return words;
  }
  const auto list = neighbours_before(u, end);
  std::size_t size = out.size();
  out.resize(size + list.size());
  for (const Vertex x : list) {
    out[size] = x;
    size += (long_row != nullptr ? has_bit(long_row, x) : near(v, x)) ? 1U : 0U;
  }
  out.resize(size);
  return list.size() + 1;
}

}  // namespace dhom::detail
