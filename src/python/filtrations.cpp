// Filtrations.
#include <algorithm>

#include "formats/distances/reading.hpp"
#include "persistence/values/edges.hpp"
#include "persistence/values/matrices.hpp"
#include "persistence/values/points.hpp"
#include "python/watch.hpp"

namespace dhom::detail::python {
namespace {

ValueRules value_rules(const std::optional<std::string>& weights, const std::string& combine, bool skips_missing,
                       bool allows_negative, bool keeps_diagonal) {
  ValueRules rules{.combine = combine_named(combine),
                   .skips_missing = skips_missing,
                   .allows_negative = allows_negative,
                   .keeps_diagonal = keeps_diagonal};
  if (weights) rules.weights = weights_named(*weights);
  // Python puts the vertex's label in the place of this mark.
  rules.wording.vertex = [](Vertex v) { return fmt::format("<vertex {}>", v); };
  return rules;
}

/// Without a watch, on the caller's thread: a small input does not repay another.
template <class Step>
CheckedFiltration made(const Watch* watch, const Step& step) {
  if (watch != nullptr) return watched(*watch, [step](Cluster&) { return step(); });
  return step();
}

CheckedFiltration from_edges(std::uint64_t vertex_count, const py::buffer& end_array, const py::buffer& weight_array,
                             const ValueRules& rules, const Watch* watch) {
  const Vertex count = checked_count(vertex_count);
  const std::vector<Vertex> ends = copy_of<Vertex>(end_array);
  const auto edges = std::make_shared<std::vector<ValuedEdge>>();
  edges->reserve(ends.size() / 2);
  for (const double weight : copy_of<double>(weight_array))
    edges->push_back({ends.at(2 * edges->size()), ends.at(2 * edges->size() + 1), weight});
  return made(watch, [=] { return filtration_of_edges(count, std::move(*edges), rules); });
}

/// `blocks` yields the rows some at a time, so the matrix is never copied whole.
CheckedFiltration from_square(std::uint64_t size, const py::iterable& blocks, const ValueRules& rules) {
  SquareMatrix matrix(checked_count(size), rules);
  for (const py::handle block : blocks) {
    const py::buffer_info view = block.cast<py::buffer>().request();
    const std::span<const double> values = items_of<const double>(view);
    const WithoutGil released;
    for (std::size_t at = 0; size > 0 && at + size <= values.size(); at += size)
      matrix.add_row(values.subspan(at, size));
  }
  const WithoutGil released;
  CheckedFiltration checked = std::move(matrix).finish();
  FiltrationOptions told{.read = {.format = "distance", .held = std::make_shared<const std::string>()}};
  if (const auto doubt = rules.weights
                             ? std::nullopt
                             : formats::FiltrationReading("the input", told).checked_zeros(checked.filtration))
    checked.warnings.push_back(formats::worded(*doubt, {Audience::Kind::python_filtration}));
  return checked;
}

CheckedFiltration from_condensed(const py::buffer& array, const ValueRules& rules, const Watch* watch) {
  const auto weights = std::make_shared<std::vector<double>>(copy_of<double>(array));
  return made(watch, [=] { return filtration_of_triangle(std::move(*weights), Triangle::upper, rules); });
}

CheckedFiltration from_measurements(const py::buffer& array, std::size_t width, bool is_series,
                                    const std::string& metric, const ValueRules& rules, const Watch* watch) {
  const auto table = std::make_shared<std::vector<double>>(copy_of<double>(array));
  return made(watch, [=] {
    return filtration_of_measurements(std::move(*table), width, is_series ? Vertices::columns : Vertices::rows,
                                      metric_named(metric), rules);
  });
}

/// A function that fills an array with the distances from one vertex to all.
py::cpp_function distance_rows(const py::buffer& array, std::size_t width, bool is_series, const std::string& metric,
                               const ValueRules& rules) {
  std::vector<double> table = copy_of<double>(array);
  const std::size_t count = is_series || width == 0 ? width : table.size() / width;
  const auto write_row = distances_of_measurements(
      std::move(table), width, is_series ? Vertices::columns : Vertices::rows, metric_named(metric), rules);
  return {[write_row, count](Vertex vertex, const py::buffer& row_array) {
    const py::buffer_info view = row_array.request(true);
    const std::span<double> row = items_of<double>(view);
    if (vertex >= count || row.size() != count) throw py::index_error();
    const WithoutGil released;
    write_row(vertex, row);
  }};
}

}  // namespace

void bind_filtrations(py::module_& module) {
  py::class_<ValueRules>(module, "ValueRules")
      .def(py::init(&value_rules), py::arg("weights"), py::arg("combine"), py::arg("skips_missing"),
           py::arg("allows_negative") = false, py::arg("keeps_diagonal") = false);
  py::class_<CheckedFiltration>(module, "Filtration")
      .def(py::init())
      .def("vertex_count", [](const CheckedFiltration& checked) { return checked.filtration.vertex_count; })
      .def("warnings", [](const CheckedFiltration& checked) { return texts_of(checked.warnings); });
  module.def("filtration_of_edges", from_edges);
  module.def("filtration_of_square", from_square);
  module.def("filtration_of_condensed", from_condensed);
  module.def("filtration_of_measurements", from_measurements);
  module.def("distance_rows", distance_rows);
  module.def("check_metric", [](const std::string& name) { metric_named(name); });
}

}  // namespace dhom::detail::python
