#include "persistence/job.hpp"

#include <algorithm>

#include "support/narrow.hpp"
#include "support/tuning.hpp"

namespace dhom::detail::barcodes {

std::uint32_t Job::edges_below(std::uint32_t edge) const {
  if (edge == never) return narrow<std::uint32_t>(edges.size());
  return narrow<std::uint32_t>(std::ranges::lower_bound(edges, edges[edge].value, {}, &ValuedEdge::value) -
                               edges.begin());
}

Pauses::Pauses(const Job& job, std::string_view task)
    : job_(job), task_(task), interval_(job.context().tuning->barcodes.pause_work) {}

void Pauses::pause(std::size_t /*edges_done*/) {
  work_ = 0;
  job_.context().advance(task_, unknown_share);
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
