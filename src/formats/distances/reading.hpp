#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/infer/rules.hpp"

/// The readers behind `read_filtration`, and what they share.
namespace dhom::detail::formats {

/// One file on its way to a filtration. The file can be opened more than once, even if it is a pipe.
class FiltrationReading {
 public:
  FiltrationReading(const std::string& path, FiltrationOptions options);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const FiltrationOptions& options() const { return options_; }
  [[nodiscard]] const std::string& format() const { return options_.read.format; }
  /// For the readers of tables and graphs, which do not know this folder's formats.
  [[nodiscard]] ReadOptions general_options() const;
  [[nodiscard]] std::unique_ptr<ByteStream> open() const { return unpacked_bytes(path_, options_.read); }
  /// Of the file as it is stored, which may be packed.
  [[nodiscard]] std::uint64_t stored_bytes() const;
  [[nodiscard]] Place file() const { return {file_}; }
  /// Worded for the command line. A reader adds its own words for places.
  [[nodiscard]] ValueRules rules() const;

  /// Runs a step of persistence/values, and puts the file's name before its refusals.
  [[nodiscard]] InputFiltration checked(const std::function<CheckedFiltration()>& step) const;
  /// The doubt whether the zeros of a square matrix are distances.
  [[nodiscard]] std::optional<std::string> checked_zeros(const Filtration& filtration) const;
  /// Refuses options that say nothing about `what` the file turned out to be, rather than ignore them.
  void refuse_unused(std::string_view what, bool is_measurements, bool is_triangle) const;

 private:
  std::string path_;
  std::string file_;
  FiltrationOptions options_;
};

// plain_rows.cpp: the fast path, for text that is nothing but numbers. Neither refuses anything.

/// Nothing unless the text is a symmetric matrix with no fault. It never holds more than one triangle.
std::optional<InputFiltration> stream_plain_square(const FiltrationReading& reading);
std::optional<NumberTable> read_plain_table(const FiltrationReading& reading);

// filtrations.cpp
/// Leaves only the measurements among the table's values.
void settle_measurements(NumberCase& open);
InputMeasurements measurements_of(NumberCase& open, const FiltrationReading& reading);
InputFiltration read_distances(NumberCase& open, const FiltrationReading& reading);

/// What the name and the values of the weights suggest that they are not. It may settle `rules.weights`.
std::vector<std::string> doubts_about_weights(std::string_view name, std::span<const ValuedEdge> edges,
                                              ValueRules& rules);
InputFiltration read_edges(InputGraph graph, const FiltrationReading& reading);
/// Ripser's "sparse": rows of two indices from 0 and a value.
InputFiltration read_triplets(NumberCase& open, const FiltrationReading& reading);

// Ripser's binary formats.

bool starts_like_dipha(std::string_view head);
InputFiltration read_dipha(const FiltrationReading& reading);
InputFiltration read_binary_triangle(const FiltrationReading& reading);

}  // namespace dhom::detail::formats
