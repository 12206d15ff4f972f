#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <span>
#include <string>
#include <vector>

#include "dhom/graph.hpp"
#include "dhom/homology.hpp"
#include "graph/graph.hpp"
#include "graph/labels.hpp"
#include "persistence/values/rules.hpp"

/// The module dhom._core, whose interface is dhom/_core.pyi. Arrays cross as plain buffers, so that one build serves
/// every version of NumPy. Python checks the arguments and words the results.
namespace dhom::detail::python {

namespace py = pybind11;

void bind_watch(py::module_& module);
void bind_graphs(py::module_& module);
void bind_filtrations(py::module_& module);
void bind_files(py::module_& module);
void bind_barcodes(py::module_& module);
void bind_topology(py::module_& module);

/// The items of a contiguous array whose type the caller has made T.
template <class T>
std::span<T> items_of(const py::buffer_info& array) {
  if (array.itemsize != sizeof(T) || PyBuffer_IsContiguous(array.view(), 'C') == 0)
    throw py::type_error("the array is not contiguous, or has items of another size");
  return {static_cast<T*>(array.ptr), static_cast<std::size_t>(array.size)};
}

template <class T>
std::vector<T> copy_of(const py::buffer& array) {
  const py::buffer_info view = array.request();
  const std::span<const T> items = items_of<const T>(view);
  return {items.begin(), items.end()};
}

template <class T>
py::bytes bytes_of(const std::vector<T>& items) {
  auto bytes = py::reinterpret_steal<py::bytes>(PyBytes_FromStringAndSize(reinterpret_cast<const char*>(items.data()),
                                                                          std::ssize(items) * py::ssize_t{sizeof(T)}));
  if (!bytes) throw py::error_already_set();
  return bytes;
}

/// A file's name, and so a message, need not be UTF-8.
py::str text_of(std::string_view text);
py::list texts_of(const std::vector<std::string>& texts);
/// A list of names, the bytes of 64-bit numbers, or None for the indices.
py::object labels_of(const Labels& labels);
/// Pairs of a cell and its coefficient, which is in decimal if it is large.
py::list terms_of(const dhom::Chain& chain);
py::tuple tuple_of_homology(const dhom::Homology& found);
Vertex checked_count(std::uint64_t vertex_count);

}  // namespace dhom::detail::python
