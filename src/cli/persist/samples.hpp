#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/distances/filtration_input.hpp"
#include "store/barcode_result.hpp"

namespace dhom::detail::cli {

/// As in "--vertex-values".
std::string as_option(std::string_view name);
/// How messages speak of a record's vertices, and of options.
Wording wording_of(const BarcodeRecord& record);

/// An input of `persist`, with its record still to be filled in. If that has an error, there is no sample.
struct InputSample {
  BarcodeRecord record;
  Sample sample{};
  std::string how_read{};
  std::size_t dimension = 0;  ///< of points or series
  bool is_graph = false;
  bool is_single_precision = false;
};

/// The samples of several files as one stream, with their vertex values, and checked. A file that cannot be read, or
/// read further, counts as one bad member.
class InputSamples {
 public:
  /// `settings` must outlive it. With `keeps_tables`, a lone table of points or series is kept for its twins.
  InputSamples(std::vector<std::string> paths, FiltrationOptions options, const BarcodeSettings& settings,
               bool keeps_tables);

  /// The one sample of an input that has no other. Ask before `next`. It throws if that is bad.
  std::optional<InputSample> take_if_single();
  /// Null at the end. Good until the next call.
  const InputSample* peek();
  std::optional<InputSample> next();
  /// The table that windows slide over, and its rows' names, in place of all those calls.
  InputSample whole_table(std::vector<std::string>& row_names);

 private:
  std::optional<InputSample> read();
  [[nodiscard]] InputSample sample_of(InputFiltration input, bool is_for_windows = false) const;
  void add_vertex_values(InputFiltration& input, Sample& sample) const;
  [[nodiscard]] std::shared_ptr<const Measurements> table_of(InputMeasurements& input) const;
  void add_doubt(InputFiltration& input, const std::string& doubt) const;

  std::vector<std::string> paths_;
  FiltrationOptions options_;
  const BarcodeSettings& settings_;
  bool keeps_tables_;
  bool has_value_file_ = false;
  std::size_t file_ = 0;
  std::uint64_t position_ = 0;
  std::uint64_t members_of_file_ = 0;
  std::unique_ptr<FiltrationStream> stream_;
  std::vector<std::string> last_warnings_;  ///< the members of a collection often share them
  std::deque<InputSample> read_ahead_;
};

}  // namespace dhom::detail::cli
