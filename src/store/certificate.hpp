#pragma once

#include <cstdint>
#include <string>

#include "graph/chains.hpp"
#include "store/hdf5.hpp"

namespace dhom {

/// Writes /cycles/D and /cocycles/D for D = 1 and 2. A vertex is its index into /labels, which the caller writes.
void write_generators(hdf5::Group& root, const Generators& generators);

/// What stored generators must fit.
struct CertificateBounds {
  std::string file_name;
  std::uint64_t vertex_count = 0;
  Scalar field = 2;
  ExitStatus on_misfit = ExitStatus::bad_input;
};

bool has_generators(const hdf5::Group& root);

/// Checks the layout, and that vertices and coefficients are in range. It knows nothing of the graph's edges.
Generators read_generators(const hdf5::Group& root, const CertificateBounds& bounds);

}  // namespace dhom
