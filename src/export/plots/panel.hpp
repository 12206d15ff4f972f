#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace dhom::detail::plots {

/// By degree. They are Okabe and Ito's colours, which the colour-blind can tell apart.
inline constexpr std::array<std::string_view, 3> degree_colours = {"#0072b2", "#d55e00", "#009e73"};
inline constexpr std::array<std::string_view, 3> subscripts = {"₀", "₁", "₂"};

/// The values at the two ends of a side. They may fall.
struct Scale {
  double start = 0;
  double end = 1;

  /// From 0 to 1. What lies beyond the scale is at its end.
  [[nodiscard]] double share(double value) const;
};

struct Ticks {
  std::vector<double> values;
  std::vector<std::string> texts;
  /// Like " − 1480000000", for after the axis's name, if the texts leave out digits that all values share.
  std::string offset;
};

/// At most about `most` round numbers, at least `least_step` apart.
Ticks round_ticks(Scale scale, int most, double least_step = 0);

/// A rectangle of an SVG picture, with a scale along each side. Both scales start at the lower left.
struct PlotPanel {
  double left;
  double top;
  double across;  ///< in pixels
  double down;
  Scale x_scale{};
  Scale y_scale{};

  [[nodiscard]] double right() const { return left + across; }
  [[nodiscard]] double bottom() const { return top + down; }
  [[nodiscard]] double x(double value) const { return left + across * x_scale.share(value); }
  [[nodiscard]] double y(double value) const { return bottom() - down * y_scale.share(value); }
};

/// An SVG picture in the making. Text is escaped here.
class Drawing {
 public:
  Drawing(int across, int down, std::string_view title);

  /// `style` holds further attributes.
  void add_line(double x1, double y1, double x2, double y2, std::string_view colour, std::string_view style = {});
  void add_text(double x, double y, std::string_view words, std::string_view anchor, std::string_view style = {});
  void add_path(std::string_view steps, std::string_view style);
  /// Reads upwards, with its middle there.
  void add_upright_text(double x, double y, std::string_view words);

  void add_frame(const PlotPanel& panel);
  /// Grid lines, and if `has_numbers` their values beside the panel.
  void add_x_ticks(const PlotPanel& panel, const Ticks& ticks, bool has_numbers);
  void add_y_ticks(const PlotPanel& panel, const Ticks& ticks);

  std::string finish() &&;

 private:
  std::string svg_;
};

}  // namespace dhom::detail::plots
