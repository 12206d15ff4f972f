#pragma once

#include "dhom/method.hpp"

namespace dhom::detail::cli {

/// A refusal knows only what was needed at that moment. This adds what the whole run needs, where that can be
/// estimated within the limit, and the remedies. Other errors pass unchanged. Collective.
Error with_forecast(Cluster& cluster, const Error& error, const Graph& graph, const Method& method);

}  // namespace dhom::detail::cli
