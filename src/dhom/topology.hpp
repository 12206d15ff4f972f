/// Fundamental groups, maps and local homology. Part of dhom/dhom.hpp.
#pragma once

#include "dhom/graph.hpp"
