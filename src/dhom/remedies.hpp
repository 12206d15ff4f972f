#pragma once

#include "dhom/method.hpp"

namespace dhom::detail {

/// Whether more memory would have helped. Other limits have the same status.
bool is_about_memory(const Error& error);

/// Words a lack of memory for the caller: it adds the options of this run that cost memory, and leaves out the advice
/// that only the program's user can follow. Other errors pass unchanged.
Error with_remedies(const Error& error, const Method& method, Caller caller, const Cluster& cluster);

}  // namespace dhom::detail
