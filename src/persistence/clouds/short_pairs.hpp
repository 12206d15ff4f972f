#pragma once

#include <optional>
#include <vector>

#include "persistence/barcode.hpp"
#include "persistence/clouds/late_pairs.hpp"
#include "persistence/clouds/near_search.hpp"

namespace dhom::detail::barcodes {

/// Ever longer beginnings of a filtration of all pairs, for a barcode up to degree 1. Each has all pairs up to a *cut*
/// after which no class starts, and the later pairs that join components. So one in which no 1-class lives to the end
/// has the bars of the whole.
class ShortPairs {
 public:
  /// It may make the filtration hold its distances.
  ShortPairs(Context& context, Filtration& filtration, int max_degree, double threshold);

  /// Nothing once a beginning would save little.
  std::optional<Filtration> next();
  /// For the barcode of the last beginning.
  bool is_enough(const Barcode& barcode);

 private:
  /// Moves the cut to about that share of all pairs, and says whether that is worth a try.
  bool move_cut(double share);

  Context& context_;
  AllPairs pairs_;
  int max_degree_;
  double threshold_;
  std::vector<double> sample_;  ///< empty once it has given up
  std::optional<NearSearch> search_;
  std::optional<LatePairs> late_;
  double cut_ = 0;
};

}  // namespace dhom::detail::barcodes
