#include "helpers/interrupted_run.hpp"

#include <array>
#include <set>

#include "cluster/memory_storage.hpp"
#include "cluster/threads.hpp"

namespace dhom::detail::testing {

InterruptedRun run_with_stops(const Graph& graph, const PipelineOptions& options, const Tuning& tuning,
                              const Tuning* first_tuning) {
  MemoryBlocks blocks;
  MemoryStates states;
  for (InterruptedRun run;; ++run.stops) {
    Context context;
    context.tuning = run.stops == 0 && first_tuning != nullptr ? first_tuning : &tuning;
    context.wants_suspension = [left = run.stops * run.stops / 64]() mutable { return left-- <= 0; };
    try {
      run_on_threads(context, std::array{1, 3, 2}.at(static_cast<std::size_t>(run.stops % 3)), [&](Cluster& cluster) {
        PipelineOptions own = options;
        own.workspace = {.blocks = &blocks, .states = &states, .checkpoint_every_seconds = 0};
        Report report = compute_homology(cluster, graph, own);
        if (cluster.is_root()) run.report = std::move(report);
      });
      return run;
    } catch (const Error& error) {
      if (error.status() != ExitStatus::suspended) throw;
    }
    std::set<std::uint64_t> names;
    const Manifest manifest = states.read_manifest().value_or(Manifest());
    for (const Piece& piece : manifest.pieces) names.insert(piece.name);
    for (const std::uint64_t name : names) ++run.stops_by_name[name];
  }
}

}  // namespace dhom::detail::testing
