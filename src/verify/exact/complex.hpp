#pragma once

#include <functional>
#include <vector>

#include "cluster/cluster.hpp"
#include "verify/copy_search.hpp"
#include "verify/exact/presented_module.hpp"

namespace dhom::detail::verify {

/// The cells of one degree, and the search for the columns through them.
class Level {
 public:
  Level(const Graph& graph, unsigned degree, CellTable cells)
      : graph_(graph), degree_(degree), cells_(std::move(cells)) {}
  static Level of_vertices(const Graph& graph);

  [[nodiscard]] unsigned degree() const { return degree_; }
  [[nodiscard]] const CellTable& cells() const { return cells_; }
  /// The number of a cell that is here, with the sign of that list of its vertices.
  [[nodiscard]] Multiple number_of(Cell cell) const;

  /// The cells of the next degree, in the order of their last faces. Collective.
  Level next(Cluster& cluster, Budget& budget, std::uint64_t most_cells) const;
  /// Gives `quotient` enough columns of the next boundary map to span them all, without listing them all. `names` says
  /// what each cell is equal to so far. Collective.
  void add_spanning_columns(Cluster& cluster, Budget& budget, std::vector<Multiple> names,
                            PresentedModule& quotient) const;

 private:
  using Words = std::vector<std::uint32_t>;
  /// Appends what it finds through one cell.
  using Task = std::function<void(CopySearch&, std::uint32_t cell, Words&)>;

  /// Deals the cells to ranks and threads. Every rank gets what was found, in the order of the cells.
  Words deal(Cluster& cluster, Budget& budget, const Patterns& patterns, std::span<const std::uint32_t> cells,
             const Task& task) const;
  /// Fills in the column, in the `names` of its faces. Returns the least range with all faces not known to be zero.
  Share read_column(const std::vector<PatternFace>& faces, const Placement& map, const std::vector<Multiple>& names,
                    Relation& column) const;
  void find_leading_column(CopySearch& search, const Patterns& patterns, std::uint32_t cell,
                           const std::vector<Multiple>& names, Words& found) const;
  /// It leaves out those with a face before `searched` that is not known to be zero.
  void find_columns(CopySearch& search, const Patterns::Starts& starts, std::uint32_t cell,
                    const std::vector<Multiple>& names, std::uint32_t searched, bool stops_at_zero, Words& found) const;

  const Graph& graph_;
  unsigned degree_;
  CellTable cells_;
};

}  // namespace dhom::detail::verify
