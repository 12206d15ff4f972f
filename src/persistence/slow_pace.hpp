#pragma once

#include <string_view>

#include "support/context.hpp"

namespace dhom::detail::barcodes {

/// Warns, once, when the pace of the last few seconds would make the rest of a step very long.
class SlowPace {
 public:
  /// `what` is the rest of the step, and `ending` follows the forecast.
  SlowPace(const Log& log, std::string_view what, std::string_view ending) : log_(log), what_(what), ending_(ending) {}

  void note(double done, double total, double now);

 private:
  const Log& log_;
  std::string_view what_;
  std::string_view ending_;
  double since_ = 0;
  double done_then_ = -1;  // negative until the first note
  bool has_warned_ = false;
};

}  // namespace dhom::detail::barcodes
