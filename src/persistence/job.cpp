#include "persistence/job.hpp"

#include <algorithm>

#include "support/narrow.hpp"
#include "support/tuning.hpp"

namespace dhom::detail::barcodes {

bool BarcodeJob::is_large() const {
  return !cluster.is_alone() && vertex_count > context().tuning->waves.most_vertices_for_arrays;
}

std::uint32_t BarcodeJob::edges_below(std::uint32_t edge) const {
  if (edge == never) return narrow<std::uint32_t>(edges.size());
  return narrow<std::uint32_t>(std::ranges::lower_bound(edges, edges[edge].value, {}, &ValuedEdge::value) -
                               edges.begin());
}

std::uint32_t BarcodeJob::edges_through(std::uint32_t edge) const {
  return narrow<std::uint32_t>(std::ranges::upper_bound(edges, edges[edge].value, {}, &ValuedEdge::value) -
                               edges.begin());
}

Pauses::Pauses(const BarcodeJob& job, std::string_view task)
    : job_(job),
      task_(task),
      interval_(job.context().tuning->barcodes.pause_work),
      pace_(job.context().log, "the remaining edges",
            ", if classes live that long. There are fewer edges with a threshold or neighbours, or for a metric with "
            "epsilon or n_perm") {}

void Pauses::pause(std::size_t edges_done) {
  work_ = 0;
  job_.context().advance(task_, unknown_share);
  if (job_.cluster.is_root())
    pace_.note(static_cast<double>(edges_done), static_cast<double>(job_.edges.size()), meter::wall_seconds());
  if (job_.waiting_ranks != nullptr) job_.waiting_ranks->any(true);
  job_.checkpoint.offer();
}

void Intervals::add_cocycle_term(const PolygonTerm& term) {
  cocycles.push_back({narrow<std::uint32_t>(intervals.size() - 1), term});
}

void Intervals::save(StateWriter& writer, const std::string& name) const {
  writer.put_shared(name, intervals);
  writer.put_shared(name + ": cycles", cycles);
  writer.put_shared(name + ": cocycles", cocycles);
}

void Intervals::restore(const StateReader& reader, const std::string& name) {
  reader.get_shared(name, intervals);
  reader.get_shared(name + ": cycles", cycles);
  reader.get_shared(name + ": cocycles", cocycles);
}

}  // namespace dhom::detail::barcodes
