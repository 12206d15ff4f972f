#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/show_options.hpp"
#include "formats/distances/filtration_input.hpp"
#include "store/hdf5.hpp"

/// `show`, `merge` and `verify`, for a result of `persist`.
namespace dhom::detail::cli {

void show_bars(const hdf5::File& file, const ShowOptions& options);

/// False, with nothing done, if the first input holds no barcodes.
bool merge_bars(const Invocation& invocation, const std::vector<std::string>& inputs, const std::string& result,
                const std::string& csv, bool json);

/// The input is read as the run read it, but for the `options` that are set. Only rank 0 works, on its threads.
void verify_bars(Cluster& cluster, const hdf5::File& file, const std::string& result_path,
                 const std::vector<std::string>& inputs, FiltrationOptions options, std::optional<double> threshold,
                 bool json);
/// For a result that is no barcode.
void refuse_options_for_bars(const FiltrationOptions& options, const std::string& result_path);

}  // namespace dhom::detail::cli
