// Barcodes.
#include <algorithm>
#include <cmath>

#include "dhom/access.hpp"
#include "dhom/persistence_run.hpp"
#include "persistence/clouds/greedy_order.hpp"
#include "persistence/values/similarity.hpp"
#include "python/watch.hpp"

namespace dhom::detail::python {
namespace {

/// The keywords of `persistence`, where they are not the options' own names.
std::string as_python_keyword(std::string_view name) { return name == "threshold" ? "thresh" : as_keyword(name); }

/// Python puts the vertex's label in the place of the mark.
Wording marked_wording() {
  Wording wording;
  wording.vertex = [](Vertex v) { return fmt::format("<vertex {}>", v); };
  return wording;
}

AnalysisOptions analysis_options(const py::kwargs& given) {
  const auto number = [&](const char* name) { return given[name].cast<std::uint64_t>(); };
  const auto is_set = [&](const char* name) { return given[name].cast<bool>(); };
  const AnalysisOptions options{.barcode = {.max_degree = given["maxdim"].cast<int>(),
                                            .field = PrimeField(number("coeff")).characteristic(),
                                            .threshold = given["thresh"].cast<double>(),
                                            .wants_cycles = is_set("cycles"),
                                            .wants_cocycles = is_set("cocycles"),
                                            .longest = number("longest")},
                                .vertex_values = is_set("by_degree")    ? ValueSource::degrees
                                                 : is_set("has_values") ? ValueSource::given
                                                                        : ValueSource::none,
                                .superlevel = is_set("superlevel"),
                                .extended = is_set("extended"),
                                .shortest_paths = is_set("shortest_paths"),
                                .ignores_weights = is_set("unweighted"),
                                .thinning = {given["neighbours"].cast<std::optional<std::uint64_t>>(),
                                             given["epsilon"].cast<std::optional<double>>(),
                                             given["n_perm"].cast<std::optional<std::uint64_t>>()},
                                .twins = number("null"),
                                .seed = number("seed")};
  if (options.twins > most_twins) fail(ExitStatus::bad_input, "null is {}, but at most {}", options.twins, most_twins);
  options.thinning.check({});
  check_options(options, as_python_keyword);
  return options;
}

/// Unless `keeps` it, the filtration is used up, which frees its memory early.
Sample sample_of_filtration(CheckedFiltration& checked, bool keeps, bool has_weights) {
  return {keeps ? checked.filtration : std::exchange(checked.filtration, {}), {}, has_weights};
}

Sample sample_of_graph(const Graph& graph) {
  Sample sample{{.vertex_count = graph.vertex_count()}, {}, false};
  sample.filtration.edges.reserve(graph.edge_count());
  for (const auto& [u, v] : graph.edges()) sample.filtration.edges.push_back({u, v, 0});
  return sample;
}

/// NaN unless it is a plain float or int.
double plain_number(PyObject* object) {
  if (PyFloat_Check(object) != 0) return PyFloat_AsDouble(object);
  int overflow = 0;
  const std::int64_t number = PyLong_CheckExact(object) != 0 ? PyLong_AsLongLongAndOverflow(object, &overflow) : -1;
  return number >= 0 ? static_cast<double>(number) : std::nan("");
}

/// The short way for NetworkX's dict of each vertex's dict of neighbours. The attribute `weight`, unless that is None,
/// must be missing from all edges, or else be a distance on all that raises no doubt; otherwise this gives nothing.
std::optional<Sample> sample_of_neighbours(const py::dict& neighbours, const py::object& weight) {
  py::dict index;
  for (const auto& [label, unused] : neighbours) index[label] = index.size();
  Sample sample;
  Vertex& u = sample.filtration.vertex_count;
  std::size_t weights = 0;
  for (const auto& [label, near] : neighbours) {
    if (PyDict_Check(near.ptr()) == 0) return std::nullopt;
    for (const auto& [other, attributes] : py::reinterpret_borrow<py::dict>(near)) {
      PyObject* const place = PyDict_GetItem(index.ptr(), other.ptr());
      if (place == nullptr || PyDict_Check(attributes.ptr()) == 0) return std::nullopt;
      const auto v = static_cast<Vertex>(PyLong_AsSize_t(place));
      if (v >= u) continue;
      PyObject* const given = weight.is_none() ? nullptr : PyDict_GetItem(attributes.ptr(), weight.ptr());
      const double value = given == nullptr ? 0 : plain_number(given);
      if (!(value >= 0 && std::isfinite(value))) return std::nullopt;
      weights += given == nullptr ? 0 : 1;
      sample.filtration.edges.push_back({u, v, value});
    }
    ++u;
  }
  sample.has_weights = weights > 0;
  if (sample.has_weights && (weights < sample.filtration.edges.size() || values_rise_with_likeness(sample.filtration)))
    return std::nullopt;
  return sample;
}

void give_table(Sample& sample, const py::buffer& array, std::size_t width, bool is_series, const std::string& metric,
                const ValueRules& rules) {
  const Measurements& table = *(sample.table = std::make_shared<const Measurements>(Measurements{
                                    copy_of<double>(array), width, is_series ? Vertices::columns : Vertices::rows,
                                    metric_named(metric), rules.weights, rules.skips_missing}));
  sample.is_pending = sample.filtration.vertex_count == 0;
  sample.filtration.vertex_count = checked_count(is_series ? width : table.height());
}

template <class T>
py::bytearray writable_bytes_of(const std::vector<T>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)};
}

py::list cocycle_rows(const std::vector<Bar>& bars) {
  py::list cocycles;
  for (const Bar& bar : bars) {
    std::vector<Vertex> rows;
    for (const ChainTerm& term : bar.cocycle) {
      for (const Vertex v : padded<Polygon>(term.cell)) rows.push_back(v);
      rows.push_back(term.coefficient);
    }
    cocycles.append(bytes_of(rows));
  }
  return cocycles;
}

/// The bars' ends, the edges used, and by name whatever else was asked for.
py::tuple tuple_of_finding(const Finding& finding, const AnalysisOptions& options, bool has_pairs) {
  py::list diagrams;
  py::dict more;
  const auto add = [&](const char* name, const py::object& of_degree) {
    more.attr("setdefault")(name, py::list()).attr("append")(of_degree);
  };
  for (const std::vector<Bar>& bars : finding.barcode.diagrams) {
    std::vector<double> ends;
    std::vector<Edge> pairs;
    std::vector<BarKind> kinds;
    ends.reserve(2 * bars.size());
    for (const Bar& bar : bars) {
      ends.insert(ends.end(), {bar.birth, bar.death});
      if (has_pairs) pairs.insert(pairs.end(), {bar.birth_edge, bar.death_edge});
      if (options.extended) kinds.push_back(bar.kind);
    }
    diagrams.append(writable_bytes_of(ends));
    if (has_pairs) add("pairs", bytes_of(pairs));
    if (options.extended) add("kinds", writable_bytes_of(kinds));
    if (options.barcode.wants_cocycles) add("cocycles", cocycle_rows(bars));
    if (!options.barcode.wants_cycles) continue;
    py::list cycles;
    for (const Bar& bar : bars) cycles.append(terms_of(public_chain(bar.cycle)));
    add("cycles", cycles);
  }
  if (options.thinning.n_perm)
    more["landmarks"] = py::make_tuple(finding.landmarks.vertices, finding.landmarks.cover_radius);
  if (const std::optional<NullSummary>& null = finding.null)
    more["null"] = py::make_tuple(null->twins.size(), null->mean, null->deviation, null->p, null->p_below, null->twins);
  if (!finding.left_out.empty()) more["left_out"] = finding.left_out;
  if (!finding.error.empty()) more["error"] = text_of(finding.error);
  return py::make_tuple(diagrams, finding.barcode.edges_used, more);
}

py::list tuples_of_findings(const std::vector<Finding>& findings, const AnalysisOptions& options, bool has_pairs) {
  py::list tuples;
  for (const Finding& finding : findings) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    tuples.append(tuple_of_finding(finding, options, has_pairs));
  }
  return tuples;
}

/// The samples are used up, here and below. Without a watch it gives nothing, unless the call is short.
py::object barcode_of(Sample& sample, const AnalysisOptions& options, bool has_pairs, const Watch* watch) {
  constexpr double seconds_of_short_call = 0.003;
  Finding finding;
  if (watch != nullptr) {
    finding = watched(*watch, [own = std::make_shared<Sample>(std::move(sample)), options](Cluster& cluster) {
      return analyse(cluster, std::move(*own), options, marked_wording());
    });
  } else if (rough_seconds(sample, options) * static_cast<double>(options.twins + 1) < seconds_of_short_call) {
    const WithoutGil released;
    run_controlled({}, nullptr,
                   [&](Cluster& alone) { finding = analyse(alone, std::move(sample), options, marked_wording()); });
  } else {
    return py::none();
  }
  return tuple_of_finding(finding, options, has_pairs);
}

py::list barcodes_of(const std::vector<Sample*>& samples, const AnalysisOptions& options, bool has_pairs,
                     const Watch& watch) {
  const auto own = std::make_shared<std::vector<Sample>>();
  for (Sample* sample : samples) own->push_back(std::move(*sample));
  const auto find = [own, options](Cluster& cluster) { return analyse_list(cluster, std::move(*own), options); };
  return tuples_of_findings(watched(watch, find), options, has_pairs);
}

py::list barcodes_of_windows(const Sample& table, std::uint64_t length, std::uint64_t step,
                             const AnalysisOptions& options, bool has_pairs, const Watch& watch) {
  const auto find = [=](Cluster& cluster) {
    return analyse_windows(cluster, table, {length, step}, options, marked_wording());
  };
  return tuples_of_findings(watched(watch, find), options, has_pairs);
}

/// `row_of` gives an array of the distances from one vertex to all.
py::tuple farthest_vertices(std::uint64_t vertex_count, std::size_t count, const py::function& row_of) {
  Context context;
  const auto write_row = [&](Vertex v, std::span<double> row) {
    const std::vector<double> given = copy_of<double>(row_of(v).cast<py::buffer>());
    std::copy_n(given.begin(), std::min(given.size(), row.size()), row.begin());
  };
  const barcodes::GreedyOrder order = barcodes::greedy_order(context, checked_count(vertex_count), write_row, count);
  return py::make_tuple(order.vertices, order.cover_radius);
}

}  // namespace

void bind_barcodes(py::module_& module) {
  py::class_<AnalysisOptions>(module, "BarcodeOptions").def(py::init(&analysis_options));
  py::class_<Sample>(module, "Sample")
      .def(py::init())
      .def("give_table", give_table)
      .def("give_values",
           [](Sample& sample, const py::buffer& array) { sample.vertex_values = copy_of<double>(array); })
      .def("doubts", [](const Sample& sample, const AnalysisOptions& options) {
        return texts_of(check_sample(sample, options, as_python_keyword));
      });
  module.def("sample_of_filtration", sample_of_filtration);
  module.def("sample_of_graph", sample_of_graph);
  module.def("sample_of_neighbours", sample_of_neighbours);
  module.def("barcode", barcode_of);
  module.def("barcodes", barcodes_of);
  module.def("barcodes_of_windows", barcodes_of_windows);
  module.def("farthest_vertices", farthest_vertices);
}

}  // namespace dhom::detail::python
