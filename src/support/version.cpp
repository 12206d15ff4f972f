#include "support/version.hpp"

const char* dhom::version() { return DHOM_VERSION; }
