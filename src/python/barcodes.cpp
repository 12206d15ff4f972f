// Barcodes.
#include "dhom/persistence_on.hpp"
#include "persistence/persistence.hpp"
#include "python/watch.hpp"

namespace dhom::detail::python {
namespace {

py::tuple tuple_of_bars(const Barcode& barcode, const BarcodeOptions& options) {
  py::list degrees;
  for (const std::vector<Bar>& bars : barcode.diagrams) {
    std::vector<double> ends;
    py::list cycles;
    py::list cocycles;
    for (const Bar& bar : bars) {
      ends.insert(ends.end(), {bar.birth, bar.death});
      if (options.wants_cycles) cycles.append(terms_of(public_chain(bar.cycle)));
      if (!options.wants_cocycles) continue;
      std::vector<Vertex> rows;
      for (const ChainTerm& term : bar.cocycle) {
        for (const Vertex v : padded<Polygon>(term.cell)) rows.push_back(v);
        rows.push_back(term.coefficient);
      }
      cocycles.append(bytes_of(rows));
    }
    degrees.append(py::make_tuple(bytes_of(ends), cycles, cocycles));
  }
  return py::make_tuple(degrees, barcode.edges_used);
}

/// Unless `keeps` it, the filtration is used up, which frees its memory early.
py::tuple barcode_of(CheckedFiltration& checked, bool keeps, const BarcodeOptions& options, const Watch& watch) {
  const auto values = std::make_shared<Filtration>(keeps ? checked.filtration : std::exchange(checked.filtration, {}));
  const auto compute = [values, options](Cluster& cluster) {
    return compute_barcode(cluster, cluster.is_root() ? std::move(*values) : Filtration(), options);
  };
  return tuple_of_bars(watched(watch, compute), options);
}

}  // namespace

void bind_barcodes(py::module_& module) {
  py::class_<BarcodeOptions>(module, "BarcodeOptions")
      .def(py::init([](int max_degree, std::uint64_t field, double threshold, bool cycles, bool cocycles) {
        return BarcodeOptions{.max_degree = max_degree,
                              .field = PrimeField(field).characteristic(),
                              .threshold = threshold,
                              .wants_cycles = cycles,
                              .wants_cocycles = cocycles};
      }));
  module.def("barcode", barcode_of);
}

}  // namespace dhom::detail::python
