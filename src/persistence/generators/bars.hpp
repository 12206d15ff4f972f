#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "persistence/first_degree.hpp"
#include "persistence/job.hpp"

/// From what the sweeps found to bars, with their edges and on request their cycles.
namespace dhom::detail::barcodes {

std::vector<Bar> bars_of_components(const BarcodeJob& job);

/// `degrees` and the diagrams start with degree 1.
std::vector<std::vector<Bar>> diagrams_of(const BarcodeJob& job, std::span<const CriticalCell> cells,
                                          std::span<const Role> roles, std::span<const Intervals> degrees);

/// The places, ascending, of the `most` greatest lengths that are not negative; of all those if `most` is 0. Among
/// equal lengths the first come first.
std::vector<std::uint32_t> places_of_longest(std::span<const double> lengths, std::uint64_t most);

/// Each vertex v becomes `names[v]`.
void rename_vertices(Barcode& barcode, std::span<const Vertex> names);

}  // namespace dhom::detail::barcodes
