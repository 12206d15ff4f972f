#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "cellular/anchored_graph.hpp"
#include "cluster/host_array.hpp"
#include "shapes/shape.hpp"

namespace dhom::detail {

/// The basis of C₂ in either model, with a row for each element that any rank can work out alone.
///
/// An element is given as a walk. In the cellular model that is a Face, with a triangle's last vertex doubled. In the
/// singular model it is a 2-cube's corners 00, 10, 11 and 01.
class FaceRows {
 public:
  FaceRows(const AnchoredGraph& graph, Model model);

  /// The elements whose last vertex is `anchor`, in the order of their rows.
  [[nodiscard]] std::vector<Walk> ending_in(Vertex anchor) const;
  RowId row_of(const Walk& walk);
  /// Collective. Makes the rows 0, 1, …. It costs a list for each anchor that is asked about.
  void number_consecutively(Cluster& cluster);

 private:
  [[nodiscard]] RowId code_of(const Walk& walk) const;
  void add_elements(const Walk& from_anchor, std::vector<Walk>& walks) const;

  const AnchoredGraph& graph_;
  Model model_;
  std::uint64_t slots_ = 1;  // more than any vertex's earlier neighbours
  HostArray<RowId> first_row_;
  std::unordered_map<Vertex, std::vector<RowId>> codes_;
};

}  // namespace dhom::detail
