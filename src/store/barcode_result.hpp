#pragma once

#include <limits>
#include <string>
#include <vector>

#include "graph/labels.hpp"
#include "persistence/barcode.hpp"
#include "store/hdf5.hpp"

/// A result file whose kind is "barcode". docs/reference/result-files.md describes it.
namespace dhom::detail {

inline constexpr const char* barcode_kind = "barcode";

struct BarcodeRecord {
  std::string name;
  std::uint64_t vertices = 0;
  Scalar field = 2;
  double threshold = std::numeric_limits<double>::infinity();
  /// Only the bars with death > `ratio` × birth are kept.
  double ratio = 1;
  Barcode barcode;
  bool has_cycles = false;
  Labels labels;  ///< read back only with the cycles
  /// The options that said how to read the input, each like "format=distance".
  std::vector<std::string> reading;
  std::string how_read;
  std::vector<std::string> warnings;
  double seconds = 0;
};

void write_barcode_result(hdf5::Group& root, const BarcodeRecord& record);

/// Checks the layout, and that the cycles' vertices and coefficients are in range; what is not gets `on_misfit`.
BarcodeRecord read_barcode_result(const hdf5::Group& root, const std::string& file_name, ExitStatus on_misfit);

}  // namespace dhom::detail
