#include "cubical/job.hpp"

namespace dhom::detail::cubical {

void CubicalJob::advance(std::string_view verb, unsigned degree, double share_done) {
  Context& context = cluster.context();
  context.advance(context.observer != nullptr ? fmt::format("{} {}-cubes", verb, degree) : "", share_done);
  // To stop with nothing saved would lose the time that is left, and a requeued job would start afresh for ever.
  if (context.suspension_requested() && !has_answered_signal) {
    has_answered_signal = true;
    context.log.warning("SIGUSR1: the cubical method saves no checkpoint, so it goes on with this graph");
  }
}

}  // namespace dhom::detail::cubical
