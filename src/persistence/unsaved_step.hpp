#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "support/context.hpp"

namespace dhom::detail::barcodes {

/// Work that no checkpoint holds. Asked to save and stop, a short step goes on, since a checkpoint is near, and a long
/// one stops with ExitStatus::suspended.
class UnsavedStep {
 public:
  UnsavedStep(Context& context, std::string_view task) : context_(context), task_(task) {}

  void advance(double share_done = unknown_share) const;
  /// Cheap enough for every turn of a loop whose turns take a microsecond or less.
  void tick() {
    if (++ticks_ % 65536 == 0) advance();
  }
  void stop_if_asked() const;
  /// Calls `work` with each number below `count`, on as many threads as the `seconds` of one core repay. If the pieces
  /// `are_alike`, the progress is their share, and otherwise it is unknown.
  void for_each_piece(std::size_t count, double seconds, bool are_alike,
                      const std::function<void(std::size_t)>& work) const;

 private:
  Context& context_;
  std::string_view task_;
  double start_ = meter::wall_seconds();
  std::size_t ticks_ = 0;
};

}  // namespace dhom::detail::barcodes
