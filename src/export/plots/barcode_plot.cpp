#include "export/plots/barcode_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "export/plots/panel.hpp"

namespace dhom::detail {
namespace plots {
namespace {

/// Okabe and Ito's colours, which the colour-blind can tell apart. The marks differ too, for print.
constexpr std::array<std::string_view, 3> degree_colours = {"#0072b2", "#d55e00", "#009e73"};
constexpr std::array<std::string_view, 3> degree_marks = {"m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z", "m0-4l3.6 6.4h-7.2z",
                                                          "m0-4l4 4-4 4-4-4z"};
constexpr std::array<std::string_view, 3> subscripts = {"₀", "₁", "₂"};

constexpr double panel_top = 70;
constexpr double panel_side = 360;
constexpr double band_gap = 10;
constexpr double pixels_for_a_bar = 2.2;

using Diagram = std::vector<Bar>;

class BarcodePlot {
 public:
  BarcodePlot(const Barcode& barcode, double threshold, std::string_view title)
      : diagrams_(barcode.diagrams), drawing_(1300, 484, title) {
    double last = 0;
    for (const Diagram& diagram : diagrams_) {
      for (const Bar& bar : diagram) last = std::max(last, std::isinf(bar.death) ? bar.birth : bar.death);
    }
    // Nothing is known beyond a threshold, and one far beyond the last event would squeeze the picture.
    const bool is_cut = threshold > 0 && threshold <= 1.5 * last;
    end_ = is_cut ? threshold : last > 0 ? 1.08 * last : 1;
    drawing_.add_text(650, 26, title, "middle", R"(font-size="16" font-weight="bold")");
  }

  std::string draw() && {
    draw_diagram({64, panel_top, panel_side, panel_side, 1.07 * end_, 1.07 * end_});
    const auto bands = static_cast<double>(diagrams_.size());
    const double band = std::floor((panel_side - band_gap * (bands - 1)) / bands);
    for (std::size_t degree = 0; degree < diagrams_.size(); ++degree) {
      const double top = panel_top + panel_side - band - (band + band_gap) * (bands - 1 - static_cast<double>(degree));
      draw_bars({484, top, panel_side, band, end_}, degree);
      draw_betti_curve({920, top, panel_side, band, end_}, degree);
    }
    add_captions(64, "Persistence diagram", "birth");
    add_captions(484, "Barcode", "distance");
    add_captions(920, "Betti curves", "distance");
    return std::move(drawing_).finish();
  }

 private:
  void add_captions(double left, std::string_view above, std::string_view below) {
    drawing_.add_text(left + panel_side / 2, panel_top - 10, above, "middle", R"(font-size="14")");
    drawing_.add_text(left + panel_side / 2, panel_top + panel_side + 36, below, "middle");
  }

  void add_mark(double x, double y, std::size_t degree) {
    drawing_.add_path(fmt::format("M{:.1f} {:.1f}{}", x, y, degree_marks[degree]),
                      fmt::format(R"(fill="{}" opacity=".7")", degree_colours[degree]));
  }

  void draw_diagram(const Panel& panel) {
    drawing_.add_x_ticks(panel, true);
    drawing_.add_y_ticks(panel, round_ticks(end_, 7));
    drawing_.add_line(panel.left, panel.bottom(), panel.right(), panel.top, "#999");
    const double never = panel.top + 9;
    drawing_.add_line(panel.left, never, panel.right(), never, "#999", R"(stroke-dasharray="4 3")");
    drawing_.add_text(panel.left - 6, never + 4, "∞", "end");
    const double middle = panel.top + panel.down / 2;
    drawing_.add_text(14, middle, "death", "middle", fmt::format("transform=\"rotate(-90 14 {})\"", middle));
    drawing_.add_frame(panel);
    for (std::size_t degree = 0; degree < diagrams_.size(); ++degree) {
      std::set<std::pair<long, long>> drawn;
      for (const Bar& bar : diagrams_[degree]) {
        const double x = panel.x(bar.birth);
        const double y = std::isinf(bar.death) ? never : panel.y(bar.death);
        if (drawn.emplace(std::lround(x / 2), std::lround(y / 2)).second) add_mark(x, y, degree);
      }
      const double row = panel.bottom() - 20 * static_cast<double>(diagrams_.size() - degree);
      const std::size_t count = diagrams_[degree].size();
      add_mark(panel.right() - 130, row, degree);
      drawing_.add_text(panel.right() - 120, row + 4,
                        fmt::format("H{}: {} bar{}", subscripts[degree], count, count == 1 ? "" : "s"), "start");
    }
  }

  void add_band(const Panel& panel, std::size_t degree, std::string_view symbol, double indent) {
    drawing_.add_x_ticks(panel, degree + 1 == diagrams_.size());
    drawing_.add_text(panel.left - indent, panel.top + panel.down / 2 + 4,
                      fmt::format("{}{}", symbol, subscripts[degree]), "end",
                      fmt::format(R"(font-size="14" fill="{}")", degree_colours[degree]));
  }

  void draw_bars(const Panel& panel, std::size_t degree) {
    add_band(panel, degree, "H", 8);
    std::vector<std::pair<double, double>> bars;
    for (const Bar& bar : diagrams_[degree]) bars.emplace_back(bar.birth, bar.death);
    const double room = panel.down - 20;
    const std::size_t shown = std::min(bars.size(), static_cast<std::size_t>(room / pixels_for_a_bar));
    const auto is_longer = [&](const auto& one, const auto& other) {
      return std::min(one.second, end_) - one.first > std::min(other.second, end_) - other.first;
    };
    std::stable_sort(bars.begin(), bars.end(), is_longer);
    bars.resize(shown);
    std::stable_sort(bars.begin(), bars.end(),
                     [](const auto& one, const auto& other) { return one.first < other.first; });

    const double pitch = std::min(room / static_cast<double>(std::max<std::size_t>(shown, 1)), 10.0);
    std::string strokes;
    std::string arrows;
    double y = panel.top + 5 + pitch / 2;
    for (const auto& [birth, death] : bars) {
      strokes += fmt::format("M{:.1f} {:.1f}H{:.1f}", panel.x(birth), y, std::max(panel.x(death), panel.x(birth) + 1));
      if (std::isinf(death)) arrows += fmt::format("M{} {:.1f}l7 3-7 3z", panel.right(), y - 3);
      y += pitch;
    }
    drawing_.add_frame(panel);
    drawing_.add_path(strokes, fmt::format(R"(stroke="{}" stroke-width="{:.1f}")", degree_colours[degree],
                                           std::min(0.65 * pitch, 4.0)));
    drawing_.add_path(arrows, fmt::format(R"(fill="{}")", degree_colours[degree]));
    if (shown > 0 && shown == diagrams_[degree].size()) return;
    drawing_.add_text(panel.right() - 5, panel.bottom() - 4,
                      shown == 0 ? "no bars" : fmt::format("the longest {} of {}", shown, diagrams_[degree].size()),
                      "end", R"(font-size="10" fill="#666")");
  }

  void draw_betti_curve(Panel panel, std::size_t degree) {
    std::vector<std::pair<double, double>> changes;
    for (const Bar& bar : diagrams_[degree]) {
      changes.emplace_back(bar.birth, 1);
      if (!std::isinf(bar.death)) changes.emplace_back(bar.death, -1);
    }
    std::sort(changes.begin(), changes.end());
    // Within a column of pixels, only the extremes and the last value can be seen.
    struct Column {
      double x, least, most, last;
    };
    std::vector<Column> columns;
    double betti = 0;
    double peak = 1;
    for (std::size_t i = 0; i < changes.size(); ++i) {
      betti += changes[i].second;
      if (i + 1 < changes.size() && changes[i + 1].first == changes[i].first) continue;
      const double x = std::round(2 * panel.x(changes[i].first)) / 2;
      if (columns.empty() || columns.back().x != x) columns.push_back({x, betti, betti, betti});
      columns.back() = {x, std::min(columns.back().least, betti), std::max(columns.back().most, betti), betti};
      peak = std::max(peak, betti);
    }
    panel.y_end = 1.15 * peak;
    add_band(panel, degree, "b", 46);
    drawing_.add_y_ticks(panel, round_ticks(panel.y_end, 4, 1));
    drawing_.add_frame(panel);
    std::string steps = fmt::format("M{} {}", panel.left, panel.bottom());
    for (const Column& column : columns) {
      steps += fmt::format("H{}", column.x);
      if (column.least < column.most)
        steps += fmt::format("V{:.1f}V{:.1f}", panel.y(column.most), panel.y(column.least));
      steps += fmt::format("V{:.1f}", panel.y(column.last));
    }
    steps += fmt::format("H{}", panel.right());
    drawing_.add_path(fmt::format("{}V{}z", steps, panel.bottom()),
                      fmt::format(R"(fill="{}" opacity=".15")", degree_colours[degree]));
    drawing_.add_path(steps, fmt::format(R"(fill="none" stroke="{}" stroke-width="1.5")", degree_colours[degree]));
  }

  const std::vector<Diagram>& diagrams_;
  Drawing drawing_;
  double end_ = 1;  ///< of the scale of distances
};

}  // namespace
}  // namespace plots

std::string barcode_plot(const Barcode& barcode, double threshold, std::string_view title) {
  return plots::BarcodePlot(barcode, threshold, title).draw();
}

}  // namespace dhom::detail
