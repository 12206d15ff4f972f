#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dhom::detail::plots {

/// A rectangle of an SVG picture, with a scale along each side. Both scales start at 0, at the lower left.
struct Panel {
  double left;
  double top;
  double across;  ///< in pixels
  double down;
  double x_end = 1;
  double y_end = 1;

  [[nodiscard]] double right() const { return left + across; }
  [[nodiscard]] double bottom() const { return top + down; }
  /// What lies beyond the scale is drawn at its end.
  [[nodiscard]] double x(double value) const;
  [[nodiscard]] double y(double value) const;
};

/// At most about `most` round numbers from 0 to `end`, at least `least_step` apart.
std::vector<double> round_ticks(double end, int most, double least_step = 0);

/// An SVG picture in the making. Text is escaped here.
class Drawing {
 public:
  Drawing(int across, int down, std::string_view title);

  /// `style` holds further attributes.
  void add_line(double x1, double y1, double x2, double y2, std::string_view colour, std::string_view style = {});
  void add_text(double x, double y, std::string_view words, std::string_view anchor, std::string_view style = {});
  void add_path(std::string_view steps, std::string_view style);

  void add_frame(const Panel& panel);
  /// Grid lines, and if `has_numbers` their values beside the panel.
  void add_x_ticks(const Panel& panel, bool has_numbers);
  void add_y_ticks(const Panel& panel, const std::vector<double>& ticks);

  std::string finish() &&;

 private:
  std::string svg_;
};

}  // namespace dhom::detail::plots
