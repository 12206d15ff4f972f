#pragma once

#include <span>
#include <string_view>

#include "cli/arguments.hpp"
#include "support/error.hpp"

namespace dhom::detail::cli {

/// Every rank runs a command. One that needs a single process does its work on rank 0.
struct Command {
  std::string_view name;  ///< empty for the main job
  std::string_view summary;
  ExitStatus (*run)(const Invocation&);
};

std::span<const Command> commands();

ExitStatus run_compute(const Invocation& invocation);
ExitStatus run_persist(const Invocation& invocation);
ExitStatus run_local(const Invocation& invocation);
ExitStatus run_group(const Invocation& invocation);
ExitStatus run_map(const Invocation& invocation);
ExitStatus run_inspect(const Invocation& invocation);
ExitStatus run_count(const Invocation& invocation);
ExitStatus run_generate(const Invocation& invocation);
ExitStatus run_merge(const Invocation& invocation);
ExitStatus run_convert(const Invocation& invocation);
ExitStatus run_experiment(const Invocation& invocation);
ExitStatus run_shapes(const Invocation& invocation);
ExitStatus run_show(const Invocation& invocation);
ExitStatus run_verify(const Invocation& invocation);

}  // namespace dhom::detail::cli
