#include "persistence/slow_pace.hpp"

#include <algorithm>

namespace dhom::detail::barcodes {

void SlowPace::note(double done, double total, double now) {
  constexpr double least_stretch_seconds = 5;
  // Late edges mostly cost several times as much as early ones.
  constexpr double long_seconds = 20 * 60;
  if (has_warned_ || (done_then_ >= 0 && now < since_ + least_stretch_seconds)) return;
  const double seconds = (now - since_) * (total - done) / std::max(done - done_then_, 1.0);
  if (done_then_ >= 0 && seconds >= long_seconds) {
    log_.warning("at the present pace, {} would take {:.1f} h{}", what_, seconds / 3600, ending_);
    has_warned_ = true;
  }
  since_ = now;
  done_then_ = done;
}

}  // namespace dhom::detail::barcodes
