#pragma once

#include <cstdint>
#include <string_view>

/// Where the run stands. The algorithms report here, as often as they like; the command line decides what to show.
namespace dhom::progress {

class Observer {
 public:
  virtual ~Observer() = default;
  virtual void advance(std::string_view task, double share_done) = 0;
  virtual void bound_b2(std::uint64_t upper_bound) = 0;
};

/// Null, the default, discards the reports.
inline Observer* observer = nullptr;

inline void advance(std::string_view task, double share_done) {
  if (observer != nullptr) observer->advance(task, share_done);
}
inline void bound_b2(std::uint64_t upper_bound) {
  if (observer != nullptr) observer->bound_b2(upper_bound);
}

}  // namespace dhom::progress
