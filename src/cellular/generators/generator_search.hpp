#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "cellular/generators/chain_collector.hpp"
#include "cellular/generators/link_forests.hpp"
#include "cellular/generators/pullback.hpp"
#include "cellular/job.hpp"
#include "elimination/integers/lattice.hpp"
#include "prepare/preparation.hpp"

namespace dhom::detail {

/// Turns summands of the job's cokernels into chains of the input graph. The ranks share the classes, and rank 0 gets
/// the result. Over the integers there is none if `p` cannot carry the numbers. Both searches are collective.
class GeneratorSearch {
 public:
  GeneratorSearch(const Job& job, Scalar p, const Graph& input, const Prepared& core, ChainSink* sink);

  /// The rows are the edges outside the forest.
  std::optional<DualBases> in_degree_one(const SmallSummands& classes);
  /// The rows are wedges, and the other arguments are those of TwoCycles.
  std::optional<DualBases> in_degree_two(const SmallSummands& classes, const std::vector<Walk>& own_pivots,
                                         std::span<const std::vector<WalkTerm>> closers = {});

 private:
  void list_chains(std::string_view task, std::size_t count, ChainList list,
                   const std::function<Chain(std::size_t)>& make);
  void list_cocycles(std::string_view task, const SmallSummands& classes, ChainList list,
                     const std::function<Chain(const std::vector<Term>&)>& as_cochain);
  /// In the input's vertices, and over the integers in codes.
  Chain finished_cycle(Chain cycle);
  std::optional<DualBases> finished(unsigned degree, DualBases bases, const SmallSummands& classes);
  /// A cochain on wedges, as one on triangles and squares.
  Chain on_cells(const std::vector<Term>& form);
  /// Each cell once.
  [[nodiscard]] Chain sum_of(std::vector<PolygonTerm> terms) const;

  const Job& job_;
  Cluster& cluster_;
  const AnchoredGraph& graph_;
  PrimeField field_;
  const Prepared& core_;
  ChainSink* sink_;
  Pullback pull_back_;
  std::vector<Vertex> common_;
  bool has_overflowed_ = false;
};

}  // namespace dhom::detail
