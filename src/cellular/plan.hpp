#pragma once

#include <cstdint>
#include <memory>

#include "cellular/anchored_graph.hpp"
#include "cellular/boundary_source.hpp"
#include "cellular/job.hpp"
#include "cellular/pipeline.hpp"
#include "cluster/storage.hpp"
#include "prepare/preparation.hpp"

namespace dhom::detail {

/// Collective. Never automatic. Refuses at once to list a matrix that cannot fit. With the `input`, it keeps to the
/// schedule of saved work.
Schedule choose_schedule(Cluster& cluster, const Prepared& core, const PipelineOptions& options,
                         const Graph* input = nullptr);

/// Collective. Whether `core` is to lose its folds. From here on, the options name the schedule that was chosen.
bool wants_folding(Cluster& cluster, const Graph& input, const Prepared& core, const PipelineOptions& asked);

/// What the options come to on a given graph: the source of columns, and a job with its saved work.
class Plan {
 public:
  /// Collective.
  Plan(Cluster& cluster, const Graph& input, const Prepared& core, const PipelineOptions& asked);

  [[nodiscard]] Schedule schedule() const { return options_.schedule; }
  /// The prime of the field or, over the integers, the one that carries them.
  [[nodiscard]] Scalar prime() const { return options_.field; }
  [[nodiscard]] BoundarySource& source() const { return *source_; }
  [[nodiscard]] const Job& job() const { return job_; }

 private:
  /// They name the vertices and the edge rows of kept blocks.
  [[nodiscard]] BlockTables tables(const Prepared& core) const;

  PipelineOptions options_;
  AnchoredGraph graph_;
  SpanningForest in_forest_;
  std::unique_ptr<BoundarySource> source_;
  std::uint64_t identity_;  ///< saved blocks are used only by a run with the same
  Checkpoint checkpoint_;
  BlockStore blocks_;
  Job job_;
};

bool is_singular(const PipelineOptions& options);

}  // namespace dhom::detail
