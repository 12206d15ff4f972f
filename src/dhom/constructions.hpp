/// Graphs that are built from others, and named families. Part of dhom/dhom.hpp.
#pragma once

#include "dhom/graph.hpp"
