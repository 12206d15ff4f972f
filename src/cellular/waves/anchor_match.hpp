#pragma once

#include <cstdint>
#include <vector>

#include "cellular/basic_shapes.hpp"
#include "cellular/spokes.hpp"

namespace dhom::detail {

/// What became of the wedges of one anchor. It holds no values, so it is the same over every field. A wedge that it
/// does not mention is zero.
struct AnchorMatch {
  /// The cell anchor–spoke–far–root, with the two spokes by their numbers.
  struct ForestCell {
    Spoke spoke;
    Vertex far;
    Spoke root;
  };
  /// The wedge anchor–middle–far, and an embedding whose other wedges all come before it.
  struct Definition {
    Vertex middle;
    Vertex far;
    Embedding embedding;
  };

  /// Cells that span the link. They are pivots of ∂₂, and count as zero in ∂₃.
  std::vector<ForestCell> forest;
  /// The rows for which no such embedding was found. Each starts a class.
  std::vector<RowId> unmatched;
  /// In order, those of the other wedges that may not be zero.
  std::vector<Definition> definitions;
  /// How many wedges were seen to be zero.
  std::uint64_t zero_count = 0;

  /// If so, `checks` and the definitions span all the anchor's embeddings that may not cancel.
  bool is_listed = false;
  std::vector<Embedding> checks;

  /// The anchors of the faces that were read while their values might still change.
  std::vector<Vertex> uncertain;
  /// If so, the diamonds and K₂,₃s were read as if no value would change.
  bool is_optimistic = false;

  /// Keeps the memory.
  void clear() {
    forest.clear();
    unmatched.clear();
    definitions.clear();
    checks.clear();
    uncertain.clear();
    zero_count = 0;
    is_listed = is_optimistic = false;
  }
};

}  // namespace dhom::detail
