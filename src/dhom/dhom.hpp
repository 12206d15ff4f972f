/// Discrete (cubical) homology of graphs, by the basic-shapes method of Ender and Kapulkin.
///
/// The library never prints, exits, writes a file or installs a signal handler, and any number of threads may call it
/// at once. Bad arguments throw std::invalid_argument. Nothing in dhom::detail is part of the interface.
#pragma once

#include "dhom/constructions.hpp"
#include "dhom/graph.hpp"
#include "dhom/homology.hpp"
#include "dhom/persistence.hpp"
#include "dhom/topology.hpp"
