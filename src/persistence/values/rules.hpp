#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "persistence/filtration.hpp"

/// This folder turns the user's numbers into a filtration, and refuses those that make none with ExitStatus::bad_input.
namespace dhom::detail {

/// How a weight w becomes a distance: w, 1 / w, 1 − w or 1 − |w|.
enum class Weights { distance, inverse, complement, absolute_complement };
/// What becomes of several weights for one pair, whether from a repeated edge or from the two halves of a matrix.
enum class Combine { refuse, min, max, mean, sum };

/// The names are in the order of the enumerators.
std::vector<std::string> weights_names();
std::vector<std::string> combine_names();
Weights weights_named(std::string_view name);
Combine combine_named(std::string_view name);

/// How messages speak of places and options, in the terms of whoever called. The defaults suit C++.
struct Wording {
  Wording();

  std::function<std::string(std::string_view name, std::string_view value)> option;
  std::function<std::string(Vertex)> vertex;
  /// Of a table.
  std::function<std::string(std::size_t row, std::size_t column)> cell;
  /// Of a list of edges, or of a triangle's values.
  std::function<std::string(std::size_t index)> entry;
  /// The advice for a point or series that cannot be compared with others.
  std::function<std::string(Vertex)> leave_out;
  std::string leave_out_gaps = "leave out the rows that have one";
};

struct ValueRules {
  /// If the user has not chosen, weights are distances, with a warning if they look like similarities.
  std::optional<Weights> weights;
  Combine combine = Combine::refuse;
  /// A pair whose weight is NaN is never joined, and two series are compared where both have values.
  bool skips_missing = false;
  Wording wording;
  /// Values below 0 are kept as they are, as those of a function on the graph.
  bool allows_negative = false;
  /// The caller has a use for a matrix's diagonal, so that one that is not 0 raises no doubt.
  bool keeps_diagonal = false;
};

struct CheckedFiltration {
  Filtration filtration;
  std::vector<std::string> warnings;
  std::vector<double> diagonal;  ///< of a matrix, as it was given, if the rules keep it
};

}  // namespace dhom::detail
