#include "python/binding.hpp"

namespace dhom::detail::python {

void bind_topology(py::module_& /*module*/) {}

}  // namespace dhom::detail::python
