#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/account.hpp"
#include "persistence/filtration.hpp"

namespace dhom::detail {

/// What the numbers of a file mean, as the user typed it. Empty means "work it out".
struct FiltrationOptions {
  ReadOptions read;  ///< its format may also be one of `filtration_formats`
  std::string weights;
  std::string metric;
  std::string combine;
  std::string missing;
  std::optional<bool> diagonal;  ///< whether a triangle includes it
  std::string ignore;            ///< columns of measurements, between commas: names, or numbers from 1
  bool allows_negative = false;
  bool allows_no_weights = false;  ///< the caller has values for the vertices, so a mere graph will do
};

struct InputFiltration {
  std::string name;
  Filtration filtration;
  Labels labels;
  std::size_t dimension = 0;  ///< of the points or series, if it came from such
  bool is_graph = false;
  bool is_single_precision = false;
  std::string how_read;
  std::vector<std::string> warnings;
  bool has_weights = true;  ///< if not, every edge has the value 0
  /// With `ReadOptions::keeps_attributes`. That of a matrix is called "diagonal".
  std::vector<VertexAttribute> attributes;
  std::string graph_class;
  std::string error;  ///< of a member of a collection, as for `InputGraph`
  std::shared_ptr<formats::Account> account;
};

/// The filtrations of one input, in order.
class FiltrationStream {
 public:
  virtual ~FiltrationStream() = default;
  virtual std::optional<InputFiltration> next() = 0;
};

/// Points or series before any distance is taken.
struct InputMeasurements {
  InputFiltration about;       ///< all but the filtration itself
  std::vector<double> values;  ///< row by row; NaN where one is missing
  std::size_t rows = 0;
  std::size_t width = 0;
  bool are_series = false;
  std::vector<std::string> row_names;  ///< such as dates; empty if the rows have none
  /// That of so many rows. Several threads may call it at once.
  std::function<InputFiltration(std::vector<double> values, std::size_t first_row)> filtration_of;

  [[nodiscard]] InputFiltration filtration(std::size_t first_row, std::size_t row_count) const {
    const double* const first = values.data() + first_row * width;
    return filtration_of({first, first + row_count * width}, first_row);
  }
};

/// Ripser's formats, and "series". Those of graphs are not among them.
std::vector<std::string> filtration_formats();
/// Ripser knows its formats by their first letters, as in "lower" and "point". Any other name comes back as it is.
std::string full_format_name(const std::string& name);

/// `path` may be "-" for standard input.
std::unique_ptr<FiltrationStream> open_filtrations(const std::string& path, const FiltrationOptions& options);
/// Of an input that must hold exactly one.
InputFiltration read_filtration(const std::string& path, const FiltrationOptions& options);
/// Of one that must hold points or series.
InputMeasurements read_measurements(const std::string& path, const FiltrationOptions& options);

}  // namespace dhom::detail
