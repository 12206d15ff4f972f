#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "graph/chains.hpp"

namespace dhom::detail {

/// In place of a field's size.
inline constexpr Scalar the_integers = 0;

struct ShapeCount {
  std::string shape;
  std::uint64_t columns = 0;
};

/// b₃ = nullity ∂₃ − rank ∂₄.
struct ThirdRanks {
  std::uint64_t nullity_d3 = 0;
  std::uint64_t rank_d4 = 0;
  /// 0 if they are those of the input graph. 1 if it has too many 3-cells to count, and they are the reduced complex's.
  std::uint64_t is_reduced = 0;

  friend bool operator==(const ThirdRanks&, const ThirdRanks&) = default;
};

/// What is true of a graph, however the work was done.
struct Answer {
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
  std::uint64_t triangles = 0;
  std::uint64_t squares = 0;
  std::uint64_t field = 2;  ///< or `the_integers`, when `betti` holds the ranks
  std::vector<std::uint64_t> betti;
  std::uint64_t nullity_d2 = 0;  ///< of the input graph, in the complex that the report's `model` names
  std::uint64_t rank_d3 = 0;
  /// Over the integers, by degree: the invariant factors above 1, ascending, in decimal. Empty over a field.
  std::vector<std::vector<std::string>> torsion{};
  std::optional<ThirdRanks> third{};  ///< if the basic shapes gave b₃

  friend bool operator==(const Answer&, const Answer&) = default;
};

inline bool has_torsion(const Answer& answer) {
  return std::ranges::any_of(answer.torsion, [](const auto& factors) { return !factors.empty(); });
}

/// Of ∂ₖ, in a complex that has these `dimensions` in the degrees 0 to k, and these Betti numbers below k.
inline std::uint64_t nullity(std::initializer_list<std::uint64_t> dimensions, const std::vector<std::uint64_t>& betti) {
  std::uint64_t cycles = *dimensions.begin();
  for (std::size_t degree = 1; degree < dimensions.size(); ++degree)
    cycles = dimensions.begin()[degree] - (cycles - betti[degree - 1]);
  return cycles;
}

/// Fills in the nullity and the rank, as far as the Betti numbers go, for a complex with these numbers of cells.
inline void derive_ranks(Answer& answer, std::uint64_t one_cells, std::uint64_t two_cells) {
  if (answer.betti.size() > 1) answer.nullity_d2 = nullity({answer.vertices, one_cells, two_cells}, answer.betti);
  if (answer.betti.size() > 2) answer.rank_d3 = answer.nullity_d2 - answer.betti[2];
}

/// An answer, and how it was found. It is the same on every rank, except where a field says otherwise.
struct Report : Answer {
  [[nodiscard]] const Answer& answer() const { return *this; }

  std::string method = "shapes";    ///< or "cubical"
  std::string model = "cellular";   ///< or "singular"
  std::string schedule;             ///< how the columns were found
  std::uint64_t core_vertices = 0;  ///< left after the removal of dominated vertices, and in waves of folds
  std::uint64_t core_edges = 0;
  std::vector<ShapeCount> columns_by_shape;  ///< the columns of ∂₃ᵁ that were written
  std::uint64_t own_columns = 0;             ///< written by this rank
  std::uint64_t own_pivots = 0;              ///< taken by this rank
  double resumed_seconds = 0;                ///< the run time that the saved state stood for
  std::optional<Generators> generators;      ///< on rank 0 only
};

}  // namespace dhom::detail
