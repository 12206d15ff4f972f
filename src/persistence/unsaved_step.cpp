#include "persistence/unsaved_step.hpp"

#include <atomic>

#include "cluster/threads.hpp"
#include "persistence/slow_pace.hpp"

namespace dhom::detail::barcodes {

void UnsavedStep::advance(double share_done) const {
  context_.advance(task_, share_done);
  stop_if_asked();
}

void UnsavedStep::stop_if_asked() const {
  constexpr double short_step_seconds = 0.5;
  if (context_.suspension_requested() && meter::wall_seconds() > start_ + short_step_seconds)
    fail(ExitStatus::suspended, "stopped on a signal, with no new work to save; run the same command again");
}

void UnsavedStep::for_each_piece(std::size_t count, double seconds, bool are_alike,
                                 const std::function<void(std::size_t)>& work) const {
  std::atomic<std::size_t> next = 0;
  SlowPace pace(context_.log, "the remaining pairs of points", ", and no checkpoint holds that work");
  Cluster alone(context_);
  with_threads(alone, seconds, [&](Cluster& workers) {
    for (std::size_t piece = next++; piece < count; piece = next++) {
      work(piece);
      if (workers.is_root()) {
        pace.note(static_cast<double>(piece + 1), static_cast<double>(count), meter::wall_seconds());
        advance(are_alike ? static_cast<double>(piece + 1) / static_cast<double>(count) : unknown_share);
      } else {
        workers.context().poll();
      }
    }
  });
}

}  // namespace dhom::detail::barcodes
