#include "python/h5py_catalogue.hpp"

namespace dhom::detail::python {

using formats::Dataset;

H5pyCatalogue::H5pyCatalogue(py::object file, const formats::Place& place)
    : ArrayCatalogue("HDF5", place), file_(std::move(file)) {
  for (const py::handle listed : file_.attr("listing")()) {
    const auto entry = listed.cast<py::tuple>();
    const auto kind = entry[1].cast<std::string>();
    add({.path = entry[0].cast<std::string>(),
         .kind = kind == "integer"  ? Dataset::Kind::integer
                 : kind == "real"   ? Dataset::Kind::real
                 : kind == "text"   ? Dataset::Kind::text
                 : kind == "record" ? Dataset::Kind::record
                                    : Dataset::Kind::other,
         .shape = entry[2].cast<std::vector<std::uint64_t>>(),
         .fields = entry[3].cast<std::vector<std::string>>(),
         .is_alias = entry[4].cast<bool>()});
  }
}

std::optional<std::vector<double>> H5pyCatalogue::attribute(const std::string& path, const std::string& name) const {
  if (!has_attribute(path, name)) return std::nullopt;
  return copy_of<double>(file_.attr("attribute")(path, name));
}

bool H5pyCatalogue::has_attribute(const std::string& path, const std::string& name) const {
  return file_.attr("has_attribute")(path, name).cast<bool>();
}

void H5pyCatalogue::for_each_block(const Dataset& matrix,
                                   const std::function<void(std::span<const double>)>& visit) const {
  for (const py::handle block : file_.attr("blocks")(matrix.path)) visit(copy_of<double>(block.cast<py::buffer>()));
}

formats::Ids H5pyCatalogue::ids(const Dataset& dataset, const std::string& field) const {
  const py::object found = file_.attr("ids")(dataset.path, field);
  if (py::isinstance<py::list>(found)) return found.cast<std::vector<std::string>>();
  return copy_of<std::int64_t>(found);
}

std::vector<double> H5pyCatalogue::reals(const Dataset& dataset, const std::string& field) const {
  return copy_of<double>(file_.attr("reals")(dataset.path, field));
}

}  // namespace dhom::detail::python
