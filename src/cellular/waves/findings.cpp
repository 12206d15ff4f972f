#include "cellular/waves/findings.hpp"

#include <string>
#include <type_traits>

#include "graph/graph.hpp"

namespace dhom::detail {
namespace {

constexpr const char* saved_ranges = "waves/findings";

/// Calls `use` with the name and the contents of each array.
template <class AnyFindings, class Use>
void for_each_array(AnyFindings& findings, Use&& use) {
  const auto of_block = [&](const std::string& name, auto& block) {
    use(name + "/indptr", block.columns.indptr);
    use(name + "/indices", block.columns.indices);
    use(name + "/data", block.columns.data);
    use(name + "/next", block.next_rows);
    use(name + "/shapes", block.shapes);
    use(name + "/vertices", block.vertices);
  };
  use("waves/new edges", findings.edge_rows);
  use("waves/new wedges", findings.wedge_rows);
  of_block("waves/d2", findings.boundaries[2]);
  of_block("waves/d3", findings.boundaries[3]);
  of_block("waves/other", findings.candidates[2]);
}

}  // namespace

void Findings::save(StateWriter& writer) const {
  if (is_empty()) return;
  writer.put_whole(saved_ranges, std::span(&anchors, 1));
  for_each_array(*this, [&](const std::string& name, const auto& values) {
    if (!values.empty()) writer.put_whole(name, values);
  });
}

Findings Findings::restored(const StateReader& reader, bool with_tables) {
  Findings all;
  for (const Piece& range : reader.own_pieces(saved_ranges)) {
    Findings part;
    for_each_array(part, [&](const std::string& name, auto& values) {
      for (const Piece& piece : reader.pieces(name)) {
        if (piece.index == range.index) values = reader.get<typename std::decay_t<decltype(values)>::value_type>(piece);
      }
    });
    // The run that saved them may have differed in whether it kept its blocks.
    for (const unsigned degree : {2U, 3U}) {
      for (BoundaryColumns* block : {&part.boundaries[degree], &part.candidates[degree]})
        block->vertices.resize(with_tables ? block->columns.size() << degree : 0, no_vertex);
    }
    const AnchorRange anchors = reader.get<AnchorRange>(range).at(0);
    all.cover(anchors.first);
    all.cover(anchors.last - 1);
    all.edge_rows.insert(all.edge_rows.end(), part.edge_rows.begin(), part.edge_rows.end());
    all.wedge_rows.insert(all.wedge_rows.end(), part.wedge_rows.begin(), part.wedge_rows.end());
    all.boundaries.append(part.boundaries);
    all.candidates.append(part.candidates);
  }
  all.defined_edges.assign(all.boundaries[2].columns.size(), no_row_id);
  all.defined_wedges.assign(all.boundaries[3].columns.size(), no_row_id);
  all.are_restored = !all.is_empty();
  return all;
}

}  // namespace dhom::detail
