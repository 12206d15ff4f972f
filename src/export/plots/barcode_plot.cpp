#include "export/plots/barcode_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "export/plots/panel.hpp"
#include "support/random.hpp"

namespace dhom::detail {
namespace plots {
namespace {

/// The marks differ as the colours do, for print.
constexpr std::array<std::string_view, 3> degree_marks = {"m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z", "m0-4l3.6 6.4h-7.2z",
                                                          "m0-4l4 4-4 4-4-4z"};

constexpr double panel_top = 70;
constexpr double panel_side = 360;
constexpr double band_gap = 10;
constexpr double pixels_for_a_bar = 2.2;

using Diagram = std::vector<Bar>;

/// From the first event to the last, with a margin. It starts at 0 if that is near.
Scale scale_of(const std::vector<Diagram>& diagrams, const PlotSettings& settings) {
  const double sign = settings.superlevel ? -1 : 1;
  double first = std::numeric_limits<double>::infinity();
  double last = -first;
  for (std::size_t degree = 0; degree < diagrams.size(); ++degree) {
    for (const Bar& bar : diagrams[degree]) {
      for (const double end : {bar.birth, bar.death}) {
        // All vertices may be there from 0, long before anything happens.
        if (std::isinf(end) || (degree == 0 && bar.birth == 0 && end == 0 && settings.quantity == "distance")) continue;
        first = std::min(first, sign * end);
        last = std::max(last, sign * end);
      }
    }
  }
  if (first > last) return {0, sign};
  if (first > 0 && (first < 0.5 * last || first == last)) first = 0;
  const double span = last > first ? last - first : std::max(std::abs(first), 1.0);
  // Nothing is known beyond a threshold, and one far beyond the last event would squeeze the picture.
  const double threshold = sign * settings.threshold;
  const bool is_cut = threshold > first && threshold <= last + 0.5 * span;
  return {sign * (first == 0 && settings.quantity == "distance" ? 0 : first - 0.04 * span),
          sign * (is_cut ? threshold : last + 0.08 * span)};
}

/// At most `room` bars: the longest, but of those that never end no more than leaves two thirds to the others.
std::vector<std::pair<double, double>> bars_to_show(const Diagram& diagram, std::size_t room, double sign) {
  std::array<std::vector<std::pair<double, double>>, 2> ending_and_not;
  for (const Bar& bar : diagram) ending_and_not[std::isinf(bar.death) ? 1 : 0].emplace_back(bar.birth, bar.death);
  auto& bars = ending_and_not[0];
  const auto& endless = ending_and_not[1];
  std::stable_sort(bars.begin(), bars.end(), [](const auto& one, const auto& other) {
    return std::abs(one.second - one.first) > std::abs(other.second - other.first);
  });
  const std::size_t endless_shown = std::min(endless.size(), room - std::min(bars.size(), room - room / 3));
  bars.resize(std::min(bars.size(), room - endless_shown));
  for (std::size_t i = 0; i < endless_shown; ++i) bars.push_back(endless[i * endless.size() / endless_shown]);
  std::stable_sort(bars.begin(), bars.end(), [&](const auto& one, const auto& other) {
    return std::pair(sign * one.first, sign * one.second) < std::pair(sign * other.first, sign * other.second);
  });
  return std::move(bars);
}

class BarcodePlot {
 public:
  BarcodePlot(const Barcode& barcode, const PlotSettings& settings)
      : diagrams_(barcode.diagrams),
        settings_(settings),
        drawing_(1300, 484, settings.title),
        scale_(scale_of(diagrams_, settings)),
        ticks_(round_ticks(scale_, 7)) {
    drawing_.add_text(650, 26, settings.title, "middle", R"(font-size="16" font-weight="bold")");
  }

  std::string draw() && {
    const double span = scale_.end - scale_.start;
    const Scale wide = {scale_.start - 0.02 * span, scale_.end + 0.07 * span};
    draw_diagram({64, panel_top, panel_side, panel_side, wide, wide});
    const auto bands = static_cast<double>(diagrams_.size());
    const double band = std::floor((panel_side - band_gap * (bands - 1)) / bands);
    for (std::size_t degree = 0; degree < diagrams_.size(); ++degree) {
      const double top = panel_top + panel_side - band - (band + band_gap) * (bands - 1 - static_cast<double>(degree));
      draw_bars({484, top, panel_side, band, scale_}, degree);
      draw_betti_curve({920, top, panel_side, band, scale_}, degree);
    }
    add_captions(64, "Persistence diagram", "birth");
    add_captions(484, "Barcode", settings_.quantity);
    add_captions(920, settings_.extended ? "Bars that pass a value" : "Betti curves", settings_.quantity);
    return std::move(drawing_).finish();
  }

 private:
  void add_captions(double left, std::string_view above, std::string_view below) {
    drawing_.add_text(left + panel_side / 2, panel_top - 10, above, "middle", R"(font-size="14")");
    drawing_.add_text(left + panel_side / 2, panel_top + panel_side + 36, std::string(below) + ticks_.offset, "middle");
  }

  void add_mark(double x, double y, std::size_t degree) {
    drawing_.add_path(
        fmt::format("M{:.1f} {:.1f}{}", x, y, degree_marks[degree]),
        fmt::format(R"(fill="{}" stroke="white" stroke-width=".4" opacity=".8")", degree_colours[degree]));
  }

  /// In a crowd, most bars are dots, at most one for a few pixels. The degrees take turns there, so none buries
  /// another.
  void draw_points(const PlotPanel& panel, double never) {
    constexpr std::size_t most_marks = 300;
    constexpr double dot_pitch = 2.5;
    std::vector<std::tuple<std::uint64_t, std::size_t, double, double>> marks;
    std::map<std::pair<int, int>, std::array<bool, 3>> dots;
    for (std::size_t degree = 0; degree < diagrams_.size(); ++degree) {
      const auto y_of = [&](double death) { return std::isinf(death) ? never : panel.y(death); };
      const std::size_t room = diagrams_[degree].size() <= most_marks ? most_marks : most_marks / 20;
      std::set<std::pair<int, int>> marked;
      for (const auto& [birth, death] : bars_to_show(diagrams_[degree], room, 1)) {
        if (marked.emplace(static_cast<int>(panel.x(birth) / 2), static_cast<int>(y_of(death) / 2)).second)
          marks.emplace_back(mix(marks.size()), degree, panel.x(birth), y_of(death));
      }
      if (room == most_marks) continue;
      for (const Bar& bar : diagrams_[degree])
        dots[{static_cast<int>(panel.x(bar.birth) / dot_pitch), static_cast<int>(y_of(bar.death) / dot_pitch)}]
            [degree] = true;
    }
    std::array<std::string, 3> paths;
    for (const auto& [place, has_degree] : dots) {
      auto turn = static_cast<std::size_t>(place.first + place.second) %
                  static_cast<std::size_t>(std::count(has_degree.begin(), has_degree.end(), true));
      for (std::size_t degree = 0; degree < paths.size(); ++degree) {
        if (has_degree[degree] && turn-- == 0)
          paths[degree] += fmt::format("M{} {}h2", place.first * dot_pitch, (place.second + 0.5) * dot_pitch);
      }
    }
    for (std::size_t degree = 0; degree < paths.size(); ++degree)
      drawing_.add_path(paths[degree],
                        fmt::format(R"(stroke="{}" stroke-width="2" opacity=".8")", degree_colours[degree]));
    std::sort(marks.begin(), marks.end());
    for (const auto& [turn, degree, x, y] : marks) add_mark(x, y, degree);
  }

  void draw_diagram(const PlotPanel& panel) {
    drawing_.add_x_ticks(panel, ticks_, true);
    drawing_.add_y_ticks(panel, ticks_);
    drawing_.add_line(panel.left, panel.bottom(), panel.right(), panel.top, "#999");
    const double never = panel.top + 9;
    if (!settings_.extended) {
      drawing_.add_line(panel.left, never, panel.right(), never, "#999", R"(stroke-dasharray="4 3")");
      drawing_.add_text(panel.left - 6, never + 4, settings_.superlevel ? "−∞" : "∞", "end");
    }
    drawing_.add_upright_text(14, panel.top + panel.down / 2, "death" + ticks_.offset);
    drawing_.add_frame(panel);
    draw_points(panel, never);
    for (std::size_t degree = 0; degree < diagrams_.size(); ++degree) {
      const std::size_t count = diagrams_[degree].size();
      // Extended persistence has points below the diagonal too.
      const double x = settings_.extended ? panel.left + 10 + 120 * static_cast<double>(degree) : panel.right() - 130;
      const double y = settings_.extended ? panel.bottom() + 46
                                          : panel.bottom() - 20 * static_cast<double>(diagrams_.size() - degree);
      add_mark(x, y, degree);
      drawing_.add_text(x + 10, y + 4, fmt::format("H{}: {} bar{}", subscripts[degree], count, count == 1 ? "" : "s"),
                        "start");
    }
  }

  void add_band(const PlotPanel& panel, std::size_t degree, std::string_view symbol, double indent) {
    drawing_.add_x_ticks(panel, ticks_, degree + 1 == diagrams_.size());
    drawing_.add_text(panel.left - indent, panel.top + panel.down / 2 + 4,
                      fmt::format("{}{}", symbol, subscripts[degree]), "end",
                      fmt::format(R"(font-size="14" fill="{}")", degree_colours[degree]));
  }

  void draw_bars(const PlotPanel& panel, std::size_t degree) {
    add_band(panel, degree, "H", 8);
    const double room = panel.down - 20;
    const auto bars = bars_to_show(diagrams_[degree], static_cast<std::size_t>(room / pixels_for_a_bar),
                                   settings_.superlevel ? -1 : 1);
    const std::size_t shown = bars.size();
    const double pitch = std::min(room / static_cast<double>(std::max<std::size_t>(shown, 1)), 10.0);
    std::string strokes;
    std::string arrows;
    double y = panel.top + 5 + pitch / 2;
    for (const auto& [birth, death] : bars) {
      strokes += fmt::format("M{:.1f} {:.1f}H{:.1f}", std::min(panel.x(birth), panel.x(death)), y,
                             std::max(panel.x(birth), panel.x(death)) + 0.5);
      if (std::isinf(death)) arrows += fmt::format("M{} {:.1f}l7 3-7 3z", panel.right(), y - 3);
      y += pitch;
    }
    drawing_.add_frame(panel);
    drawing_.add_path(strokes, fmt::format(R"(stroke="{}" stroke-width="{:.1f}")", degree_colours[degree],
                                           std::min(0.65 * pitch, 4.0)));
    drawing_.add_path(arrows, fmt::format(R"(fill="{}")", degree_colours[degree]));
    if (shown > 0 && shown == diagrams_[degree].size()) return;
    const auto endless = static_cast<std::size_t>(
        std::ranges::count_if(diagrams_[degree], [](const Bar& bar) { return std::isinf(bar.death); }));
    const auto endless_shown =
        static_cast<std::size_t>(std::ranges::count_if(bars, [](const auto& bar) { return std::isinf(bar.second); }));
    std::string note = shown == 0 ? "no bars" : fmt::format("the longest {} of {}", shown, diagrams_[degree].size());
    if (endless_shown < endless) {
      note = fmt::format("{} of {} endless bars", endless_shown, endless);
      if (shown > endless_shown)
        note += fmt::format("; the longest {} of {} others", shown - endless_shown, diagrams_[degree].size() - endless);
    }
    drawing_.add_text(panel.right() - 5, panel.bottom() - 4, note, "end", R"(font-size="10" fill="#666")");
  }

  void draw_betti_curve(PlotPanel panel, std::size_t degree) {
    std::vector<std::pair<double, double>> changes;
    for (const Bar& bar : diagrams_[degree]) {
      const double birth = panel.x(bar.birth);
      const double death = panel.x(bar.death);
      changes.emplace_back(std::min(birth, death), 1);
      if (!std::isinf(bar.death)) changes.emplace_back(std::max(birth, death), -1);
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
      const double x = std::round(2 * changes[i].first) / 2;
      if (columns.empty() || columns.back().x != x) columns.push_back({x, betti, betti, betti});
      columns.back() = {x, std::min(columns.back().least, betti), std::max(columns.back().most, betti), betti};
      peak = std::max(peak, betti);
    }
    panel.y_scale = {0, 1.15 * peak};
    add_band(panel, degree, "b", 46);
    drawing_.add_y_ticks(panel, round_ticks(panel.y_scale, 4, 1));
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
  const PlotSettings& settings_;
  Drawing drawing_;
  Scale scale_;
  Ticks ticks_;
};

}  // namespace
}  // namespace plots

std::string barcode_plot(const Barcode& barcode, const PlotSettings& settings) {
  return plots::BarcodePlot(barcode, settings).draw();
}

}  // namespace dhom::detail
