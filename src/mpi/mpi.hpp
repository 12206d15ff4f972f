/// The calls of <dhom/dhom.hpp> on the ranks of a communicator. Installed as <dhom/mpi.hpp>.
#pragma once

#include <mpi.h>

#include "dhom/dhom.hpp"

namespace dhom {

/// Collective. The graph and any subgraph are rank 0's, and every rank passes the same options. Every rank gets the
/// Betti numbers, and rank 0 the generators. An exception on one rank is thrown on all. A failure of MPI itself goes to
/// the communicator's error handler, which by default ends the job.
Homology homology(MPI_Comm communicator, const Graph& graph, const Options& options = {});

/// Collective, likewise.
LocalHomology local_homology(MPI_Comm communicator, const Graph& graph, const Options& options = {});

/// Collective, likewise. The filtration is that of rank 0, which alone gets the bars.
Persistence persistence(MPI_Comm communicator, Filtration filtration, const PersistenceOptions& options = {});

}  // namespace dhom
