#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "persistence/analysis/sample.hpp"

namespace dhom::detail {

/// What is drawn afresh in a sample's random twins.
enum class TwinKind : std::uint8_t { vertex_values, edges, series, points, weights };

TwinKind twin_kind_of(const Sample& sample, const AnalysisOptions& options);
/// As in "each series is shifted in time".
std::string_view twin_description(TwinKind kind);

/// For `TwinKind::edges` it only shuffles the weights, and the caller must move the edges.
Sample shuffled(const Sample& sample, TwinKind kind, std::uint64_t seed);

/// By degree, the length of the longest bar that ends; 0 if there is none.
std::vector<double> longest_finite_bars(const Barcode& barcode);

}  // namespace dhom::detail
