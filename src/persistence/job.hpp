#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cluster/checkpoint.hpp"
#include "cluster/cluster.hpp"
#include "persistence/barcode.hpp"
#include "persistence/filtration.hpp"
#include "persistence/links/departure.hpp"
#include "persistence/links/growing_graph.hpp"
#include "persistence/slow_pace.hpp"

namespace dhom::detail::barcodes {

inline constexpr std::uint32_t never = ~std::uint32_t{0};

/// What the stages of a run have in common. It is the same on all ranks.
struct BarcodeJob {
  Cluster& cluster;
  Checkpoint& checkpoint;
  const BarcodeOptions& options;
  Vertex vertex_count;
  std::span<const ValuedEdge> edges;
  std::span<const Departure> departures{};
  /// If rank 0 works alone, all the ranks. The others wait for its offers of a checkpoint.
  Cluster* waiting_ranks = nullptr;

  [[nodiscard]] Context& context() const { return cluster.context(); }
  /// Whether the ranks must not each have an array over the vertices.
  [[nodiscard]] bool is_large() const;
  [[nodiscard]] bool wants_generators() const { return options.wants_cycles || options.wants_cocycles; }
  /// Whether a class that is born with one edge and dies with another, or `never`, has a bar.
  [[nodiscard]] bool is_positive(std::uint32_t birth, std::uint32_t death) const {
    return death == never || edges[birth].value < edges[death].value;
  }
  /// How many edges have a smaller value than this one, or than `never`.
  [[nodiscard]] std::uint32_t edges_below(std::uint32_t edge) const;
  /// How many have at most the value of this one.
  [[nodiscard]] std::uint32_t edges_through(std::uint32_t edge) const;
};

/// Now and then in a sweep, reports progress and offers a checkpoint.
class Pauses {
 public:
  Pauses(const BarcodeJob& job, std::string_view task);

  /// Collective, with the same `work` on all ranks.
  void after(std::uint64_t work, std::size_t edges_done) {
    work_ += work;
    if (work_ >= interval_) pause(edges_done);
  }

 private:
  void pause(std::size_t edges_done);

  const BarcodeJob& job_;
  std::string_view task_;
  std::uint64_t interval_;
  std::uint64_t work_ = 0;
  SlowPace pace_;
};

/// An edge whose link is empty, or a cell from one of the components of a link that has several. Every other edge
/// pairs with a cell at once, and is no event in degree 0 or 1, nor a birth in degree 2.
struct CriticalCell {
  std::uint32_t edge;
  std::uint32_t component;
  Path path;  ///< of `no_vertex` for an edge

  [[nodiscard]] bool is_edge() const { return path.x == no_vertex; }
};

/// The classes of one degree.
struct Intervals {
  struct Interval {
    std::uint32_t birth;  ///< a critical cell
    std::uint32_t death;  ///< an edge, or `never`
  };
  /// A term of the cycle of an interval, which is a sum of the cycles that critical cells close.
  struct CycleTerm {
    std::uint32_t interval;
    std::uint32_t cell;
    Scalar coefficient;
  };
  struct CocycleTerm {
    std::uint32_t interval;
    PolygonTerm term;
  };

  /// For the last interval.
  void add_cocycle_term(const PolygonTerm& term);
  void save(StateWriter& writer, const std::string& name) const;
  void restore(const StateReader& reader, const std::string& name);

  /// Those of positive length.
  std::vector<Interval> intervals;
  /// On request, on rank 0. The first only in degree 2.
  std::vector<CycleTerm> cycles;
  std::vector<CocycleTerm> cocycles;
};

}  // namespace dhom::detail::barcodes
