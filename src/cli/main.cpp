#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "cli/allocation.hpp"
#include "cli/commands.hpp"
#include "cli/log.hpp"
#include "cli/read_options.hpp"
#include "formats/isolation/isolation.hpp"
#include "mpi/launch.hpp"
#include "system/memory.hpp"
#include "system/signals.hpp"

namespace dhom::detail::cli {
namespace {

/// The word as a shell would need it.
std::string quoted_for_shell(const std::string& word) {
  if (!word.empty() && word.find_first_of(" \t\n\"'\\$&|;<>()*?[]#~`{}!") == std::string::npos) return word;
  std::string text = "'";
  for (const char character : word) text += character == '\'' ? "'\\''" : std::string(1, character);
  return text + "'";
}

ExitStatus dispatch(Cluster& cluster, std::span<char*> words) {
  Invocation invocation{cluster, {words.begin(), words.end()}, "dhom-mpi"};
  for (const std::string& word : invocation.words) invocation.command_line.append(" ").append(quoted_for_shell(word));
  const auto named = std::ranges::find(commands().subspan(1), words.empty() ? "" : words[0], &Command::name);
  if (named == commands().end()) return commands().front().run(invocation);
  invocation.words.erase(invocation.words.begin());
  return named->run(invocation);
}

ExitStatus run(Cluster& cluster, std::span<char*> words) {
  try {
    const ExitStatus status = dispatch(cluster, words);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      fail(ExitStatus::failure, "cannot write to standard output: {}", std::strerror(errno));
    }
    return static_cast<ExitStatus>(cluster.max(static_cast<std::uint64_t>(status)));
  } catch (...) {
    const Error error = cluster.agree_on(current_error());
    std::fflush(stdout);
    if (cluster.is_root()) log::write(log::Level::error, error.what());
    // The launcher kills every rank as soon as one exits with an error, so all wait for the message.
    cluster.barrier();
    return error.status();
  }
}

}  // namespace
}  // namespace dhom::detail::cli

int main(int argc, char** argv) {
  using namespace dhom::detail;
  install_signal_handlers();
  Context context;
  context.loaded_bytes = system::resident_bytes();
  context.wants_suspension = suspension_requested;
  context.attach_thread = cli::charge_allocations_to;
  cli::charge_allocations_to(&context);
  ExitStatus status = ExitStatus::done;
  {
    // Nothing may fork once MPI has started. Only rank 0 reads the files that need a process of their own.
    const formats::ReadingHelper helper(has_launcher() && may_be_first_rank(), context.memory);
    cli::read_through(has_launcher() ? &helper : nullptr);
    Launch launch(context);
    Cluster& cluster = launch.cluster();
    if (!cluster.is_root()) end_silently_on_signals();
    context.meter = {};
    cli::log::configure(context.log, LogLevel::info, cluster.rank(), false);
    status = cli::run(cluster, std::span(argv, static_cast<std::size_t>(argc)).subspan(1));
  }
  cli::charge_allocations_to(nullptr);
  return static_cast<int>(status);
}
