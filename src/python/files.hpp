#pragma once

#include "formats/distances/filtration_input.hpp"
#include "python/binding.hpp"

namespace dhom::detail::python {

/// The options of reading, from a dict by their names. "audience" and "columns" say how messages are to be worded.
FiltrationOptions options_of(const py::dict& given);
/// The graph, its labels and name, how it was read, the warnings, an error, the attributes and the class.
py::tuple member_of(InputGraph input);

/// The rules' verdicts on objects in memory.
void bind_objects(py::module_& module);

}  // namespace dhom::detail::python
