#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/job_options.hpp"
#include "cli/outputs.hpp"
#include "dhom/method.hpp"
#include "formats/input.hpp"

namespace dhom::detail::cli {

/// The main command's options, checked, and with their defaults filled in.
struct ComputeOptions {
  std::vector<std::string> inputs;
  std::vector<std::string> other_inputs;  ///< files that are read, but are not graphs
  std::string relative;                   ///< the subgraph's file, or nothing
  ReadOptions read;
  std::optional<Shard> shard;
  Method method;
  OutputOptions output;
  JobOptions job;
};

/// Nothing if it printed the help or the version. Collective.
std::optional<ComputeOptions> parse_compute_options(const Invocation& invocation);

}  // namespace dhom::detail::cli
