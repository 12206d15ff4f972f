#include "python/binding.hpp"
#include "support/error.hpp"

namespace dhom::detail::python {
namespace {

void translate_error(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param): pybind11's type
  const auto raise = [](PyObject* type, const std::exception& error) {
    PyErr_SetObject(type, text_of(error.what()).ptr());
  };
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Error& error) {
    raise(error.status() == ExitStatus::bad_input   ? PyExc_ValueError
          : error.status() == ExitStatus::too_large ? PyExc_MemoryError
                                                    : PyExc_RuntimeError,
          error);
  } catch (const TooLarge& error) {
    raise(PyExc_MemoryError, error);
  } catch (const std::invalid_argument& error) {
    raise(PyExc_ValueError, error);
  }
}

}  // namespace

py::str text_of(std::string_view text) {
  auto decoded = py::reinterpret_steal<py::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
  if (!decoded) throw py::error_already_set();
  return decoded;
}

py::list texts_of(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts) list.append(text_of(text));
  return list;
}

py::object labels_of(const Labels& labels) {
  if (!labels.names.empty()) return texts_of(labels.names);
  if (!labels.numbers.empty()) return bytes_of(labels.numbers);
  return py::none();
}

py::list terms_of(const dhom::Chain& chain) {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  py::list terms;
  for (const Term& term : chain) {
    const bool is_large = !term.large_coefficient.empty();
    terms.append(py::make_tuple(term.cell, is_large ? py::cast(term.large_coefficient) : py::cast(term.coefficient)));
  }
  return terms;
}

Vertex checked_count(std::uint64_t vertex_count) {
  constexpr std::uint64_t most = (std::uint64_t{1} << 31) - 1;
  if (vertex_count > most) fail(ExitStatus::bad_input, "a graph has at most {} vertices, not {}", most, vertex_count);
  return static_cast<Vertex>(vertex_count);
}

}  // namespace dhom::detail::python

PYBIND11_MODULE(_core, module) {  // NOLINT: the macro's own code
  namespace python = dhom::detail::python;
  pybind11::register_local_exception_translator(python::translate_error);
  module.attr("version") = dhom::version();
  python::bind_watch(module);
  python::bind_graphs(module);
  python::bind_filtrations(module);
  python::bind_files(module);
  python::bind_barcodes(module);
  python::bind_topology(module);
}
