#include "cli/progress_pace.hpp"

#include <algorithm>
#include <array>

namespace dhom::detail::cli {

bool has_even_pace(std::string_view task) {
  constexpr std::array<std::string_view, 12> beginnings = {"answering ",
                                                           "checking cocycles",
                                                           "comparing",
                                                           "counting 3-cells",
                                                           "eliminating the dense core",
                                                           "enumerating embeddings",
                                                           "finding 1-",
                                                           "finding 2-",
                                                           "finding 3-",
                                                           "forming the dense core",
                                                           "listing cubes",
                                                           "shortest paths"};
  return std::ranges::any_of(beginnings, [&](std::string_view beginning) { return task.starts_with(beginning); });
}

void Pace::note(double time, double share) {
  if (!points_.empty() && share < points_.back().share) points_.clear();
  if (!points_.empty() && share == points_.back().share) return;
  const std::size_t size = points_.size();
  // The last point only stays once it is a fiftieth of the course beyond the one before.
  if (size >= 2 && points_[size - 1].time - points_[size - 2].time < (time - points_[0].time) / 50) points_.pop_back();
  points_.push_back({time, share});
}

double Pace::share_at(double time) const {
  const auto after =
      std::find_if(points_.begin() + 1, points_.end() - 1, [&](Point point) { return point.time >= time; });
  const Point before = *(after - 1);
  return before.share + (after->share - before.share) * (time - before.time) / (after->time - before.time);
}

std::optional<double> Pace::seconds_left(double now) const {
  if (points_.size() < 6) return std::nullopt;
  const Point first = points_.front();
  const Point last = points_.back();
  const double length = last.time - first.time;
  if (length < 1 || now - last.time > length / 3) return std::nullopt;
  const double early = share_at(first.time + length / 3);
  const double late = share_at(first.time + 2 * length / 3);
  const auto [slowest, fastest] = std::minmax({early - first.share, late - early, last.share - late});
  if (!(fastest <= 1.5 * slowest)) return std::nullopt;
  const double left = length * (1 - last.share) / (last.share - first.share) - (now - last.time);
  // A short course says little of a long one, and the last moments are all noise.
  if (left < std::max(1.0, length / 30) || left > length * std::max(8.0, length)) return std::nullopt;
  return left;
}

}  // namespace dhom::detail::cli
