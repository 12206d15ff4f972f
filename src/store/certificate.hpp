#pragma once

#include <string>

#include "graph/chains.hpp"
#include "graph/labels.hpp"
#include "store/hdf5.hpp"
#include "store/record.hpp"

namespace dhom::detail {

/// Writes /cycles/D and /cocycles/D from D = 1 on. A vertex is its index into /labels, which the caller writes.
void write_generators(hdf5::Group& root, const Generators& generators, std::uint64_t field = 2);

/// A result's generators, with what is needed to read them.
struct Certificate {
  Labels labels;
  Scalar field = 2;
  Generators generators;
};

bool has_generators(const hdf5::Group& root);

/// Checks the layout, and that vertices and coefficients are in range; what is not gets the status `on_misfit`.
/// It knows nothing of the graph's edges. A result without generators gives only the empty bases of degree 0.
Certificate read_certificate(const hdf5::Group& root, const Answer& answer, const std::string& file_name,
                             ExitStatus on_misfit);

}  // namespace dhom::detail
