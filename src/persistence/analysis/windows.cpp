#include "persistence/analysis/windows.hpp"

#include <cmath>

#include "support/error.hpp"
#include "support/narrow.hpp"

namespace dhom::detail {
namespace {

/// Why the `count` values from `first` on, `stride` apart, cannot be compared with others; or null.
const char* fault_in_window(const Measurements& table, const double* first, std::size_t count, std::size_t stride) {
  bool has_gap = false;
  bool varies = false;
  double last = table.metric.is_correlation() ? std::nan("") : 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double value = first[i * stride];
    has_gap = has_gap || std::isnan(value);
    if (std::isnan(value)) continue;
    varies = varies || (!std::isnan(last) && value != last);
    last = value;
  }
  if (has_gap && !(table.skips_missing && table.metric.is_correlation())) return "has a missing value";
  if (varies || !table.metric.is_on_sphere()) return nullptr;
  return table.metric.is_correlation() ? "is constant" : "is zero";
}

}  // namespace

std::uint64_t Windows::count_in(const Measurements& table, OptionName named) const {
  if (length == 0 || step == 0) fail(ExitStatus::bad_input, "{} is 0", named(length == 0 ? "window" : "step"));
  if (length > table.height())
    fail(ExitStatus::bad_input, "{} is {}, but the table has only {} rows", named("window"), length, table.height());
  return (table.height() - length) / step + 1;
}

Window window_of(const Sample& whole, std::size_t first_row, std::size_t length, const Wording& wording) {
  const Measurements& table = *whole.table;
  const bool are_series = table.vertices == Vertices::columns;
  const double* const rows = table.values.data() + first_row * table.width;
  Window window;
  for (std::size_t i = 0; i < (are_series ? table.width : length); ++i) {
    const auto vertex = narrow<Vertex>(are_series ? i : first_row + i);
    const char* const fault = are_series ? fault_in_window(table, rows + i, length, table.width)
                                         : fault_in_window(table, rows + i * table.width, table.width, 1);
    if (fault != nullptr && !table.skips_missing) {
      fail(ExitStatus::bad_input, "the {} {} {} in the rows {} to {}, from 0; {} lets that pass",
           are_series ? "series" : "point", wording.vertex(vertex), fault, first_row, first_row + length - 1,
           wording.option("missing", "skip"));
    }
    (fault == nullptr ? window.vertices : window.left_out).push_back(vertex);
    if (fault == nullptr && !whole.vertex_values.empty())
      window.sample.vertex_values.push_back(whole.vertex_values[vertex]);
  }
  Measurements part{{},
                    are_series ? window.vertices.size() : table.width,
                    table.vertices,
                    table.metric,
                    table.weights,
                    table.skips_missing};
  part.values.reserve(length * part.width);
  for (std::size_t row = 0; row < (are_series ? length : window.vertices.size()); ++row) {
    for (std::size_t column = 0; column < part.width; ++column) {
      part.values.push_back(are_series ? rows[row * table.width + window.vertices[column]]
                                       : table.values[window.vertices[row] * table.width + column]);
    }
  }
  window.sample.filtration.vertex_count = narrow<Vertex>(window.vertices.size());
  window.sample.table = std::make_shared<const Measurements>(std::move(part));
  window.sample.is_pending = true;
  return window;
}

}  // namespace dhom::detail
