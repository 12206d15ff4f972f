#pragma once

#include "formats/parse/arrays.hpp"
#include "python/binding.hpp"

namespace dhom::detail::python {

/// The datasets of an HDF5 file that h5py has open, so that the program's own rules find the graph among them and
/// the module links no HDF5. `file` is a dhom._hdf5.Datasets. It needs the GIL throughout.
class H5pyCatalogue final : public formats::ArrayCatalogue {
 public:
  H5pyCatalogue(py::object file, const formats::Place& place);

  [[nodiscard]] std::optional<std::vector<double>> attribute(const std::string& path,
                                                             const std::string& name) const override;
  [[nodiscard]] bool has_attribute(const std::string& path, const std::string& name) const override;
  void for_each_block(const formats::Dataset& matrix,
                      const std::function<void(std::span<const double>)>& visit) const override;

  [[nodiscard]] formats::Ids ids(const formats::Dataset& dataset, const std::string& field) const override;
  [[nodiscard]] std::vector<double> reals(const formats::Dataset& dataset, const std::string& field) const override;

 private:
  py::object file_;
};

}  // namespace dhom::detail::python
