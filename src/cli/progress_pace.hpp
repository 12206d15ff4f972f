#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace dhom::detail::cli {

/// Whether the task's share is meant to be one of its time. That of an elimination or a search is not.
bool has_even_pace(std::string_view task);

/// The course of one task. It gives a time left only while that deserves belief.
class Pace {
 public:
  /// A share that falls starts it anew.
  void note(double time, double share);
  /// Nothing unless each third of the course so far went at about the same pace, and that pace has lasted until now.
  [[nodiscard]] std::optional<double> seconds_left(double now) const;

 private:
  struct Point {
    double time;
    double share;
  };

  [[nodiscard]] double share_at(double time) const;

  std::vector<Point> points_;  // the first, some spread between, and the last
};

}  // namespace dhom::detail::cli
