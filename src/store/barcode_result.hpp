#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "dhom/persistence_run.hpp"
#include "graph/labels.hpp"
#include "store/hdf5.hpp"
#include "store/null_result.hpp"
#include "store/table.hpp"

/// A result file of one barcode, or of many. docs/reference/barcode-results.md describes it.
namespace dhom::detail {

inline constexpr const char* barcode_kind = "barcode";
inline constexpr const char* barcodes_kind = "barcodes";
inline bool is_barcode_kind(const std::string& kind) { return kind == barcode_kind || kind == barcodes_kind; }

/// In the order of `BarKind`.
inline constexpr std::array<const char*, 4> bar_kind_names = {"ordinary", "relative", "extended+", "extended-"};

/// What was asked.
struct BarcodeSettings {
  AnalysisOptions analysis;
  /// Only the bars with death > `ratio` × birth are kept. It is 1 with vertex values, and then keeps all.
  double ratio = 1;
  bool has_pairs = false;
  /// Of length 0 for none.
  Windows windows{};
  /// The options that said how to read the input, each like "format=distance".
  std::vector<std::string> reading{};
  /// As typed: a file, an attribute or "degree"; and the file's column.
  std::string vertex_values{};
  std::string vertex_column{};

  [[nodiscard]] bool has_windows() const { return windows.length > 0; }
  [[nodiscard]] bool needs_labels() const {
    return has_pairs || analysis.barcode.wants_cycles || has_windows() || analysis.thinning.n_perm;
  }
  /// All but how the input was read, to compare or to hash.
  [[nodiscard]] std::vector<std::uint64_t> words() const;
};

struct BarcodeRecord {
  std::string name;
  /// Among all the members or windows of the input, from 1.
  std::uint64_t position = 1;
  Finding finding{};
  /// Of the input's vertices. They are read back only if the settings need them.
  std::shared_ptr<const Labels> labels = std::make_shared<const Labels>();
  std::uint64_t label_count = 0;
  std::vector<std::string> warnings{};
  /// A graph's class in its data set, or the name of a window's first row.
  std::string note{};
};

struct BarcodeResult {
  BarcodeSettings settings;
  /// Just one, unless it `is_many`.
  std::vector<BarcodeRecord> records{};
  bool is_many = false;
  Coverage coverage{};
  std::string how_read{};
  std::uint64_t threads = 0;
  /// False for a file from before /max_degree, whose degrees are those that it has.
  bool states_max_degree = true;

  [[nodiscard]] const char* kind() const { return is_many ? barcodes_kind : barcode_kind; }
};

void write_barcode_result(hdf5::Group& root, const BarcodeResult& result);

/// Checks the layout, and that all vertices and coefficients are in range; what is not gets `on_misfit`.
BarcodeResult read_barcode_result(const hdf5::Group& root, const std::string& file_name, ExitStatus on_misfit);

}  // namespace dhom::detail
