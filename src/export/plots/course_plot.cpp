#include "export/plots/course_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "export/plots/panel.hpp"

namespace dhom::detail {
namespace plots {
namespace {

constexpr std::array<std::string_view, 3> course_measures = {"The longest bar that ends",
                                                             "The sum of the bars that end", "The number of bars"};

std::array<double, 3> measures_of(const std::vector<Bar>& bars) {
  std::array<double, 3> measures = {0, 0, static_cast<double>(bars.size())};
  for (const Bar& bar : bars) {
    if (std::isinf(bar.death)) continue;
    measures[0] = std::max(measures[0], std::abs(bar.death - bar.birth));
    measures[1] += std::abs(bar.death - bar.birth);
  }
  return measures;
}

/// If the moments have names, the ticks are at a few of them.
Ticks ticks_in_time(const std::vector<Moment>& moments, Scale scale) {
  if (moments.empty() || moments[0].name.empty()) return round_ticks(scale, 6, 1);
  constexpr std::size_t named = 4;
  constexpr std::size_t longest_name = 19;
  Ticks ticks;
  for (std::size_t i = 0; i < std::min(named, moments.size()); ++i) {
    const Moment& moment = moments[(2 * i + 1) * moments.size() / (2 * std::min(named, moments.size()))];
    ticks.values.push_back(moment.time);
    ticks.texts.push_back(moment.name.size() <= longest_name ? moment.name : fmt::format("{:g}", moment.time));
  }
  return ticks;
}

void draw_course(Drawing& drawing, PlotPanel panel, const std::vector<Moment>& moments,
                 const std::vector<double>& values, std::size_t degree, double least_step) {
  const double peak = values.empty() ? 0 : *std::max_element(values.begin(), values.end());
  panel.y_scale = {0, peak > 0 ? 1.1 * peak : 1};
  drawing.add_y_ticks(panel, round_ticks(panel.y_scale, 4, least_step));
  drawing.add_frame(panel);
  // Within a column of pixels, only the extremes can be seen.
  std::map<double, std::pair<double, double>> columns;
  for (std::size_t i = 0; i < moments.size(); ++i) {
    auto& [least, most] =
        columns.try_emplace(std::round(2 * panel.x(moments[i].time)) / 2, values[i], values[i]).first->second;
    least = std::min(least, values[i]);
    most = std::max(most, values[i]);
  }
  std::string line;
  std::string dots;
  for (const auto& [x, range] : columns) {
    line += fmt::format("{}{} {:.1f}", line.empty() ? 'M' : 'L', x, panel.y(range.first));
    if (range.second > range.first) line += fmt::format("V{:.1f}", panel.y(range.second));
    if (moments.size() <= 60)
      dots += fmt::format("M{} {:.1f}m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0z", x, panel.y(range.first));
  }
  drawing.add_path(line, fmt::format(R"(fill="none" stroke="{}" stroke-width="1.5" stroke-linejoin="round")",
                                     degree_colours[degree]));
  drawing.add_path(dots, fmt::format(R"(fill="{}")", degree_colours[degree]));
}

}  // namespace
}  // namespace plots

std::string course_plot(const std::vector<Moment>& moments, std::string_view title, std::string_view time_name) {
  using namespace plots;
  constexpr double top = 70;
  constexpr double band = 120;
  constexpr double pitch = 130;
  const std::size_t degrees = moments.empty() ? 1 : moments[0].barcode->diagrams.size();
  const double bottom = top + pitch * static_cast<double>(degrees - 1) + band;
  Drawing drawing(1300, static_cast<int>(bottom) + 54, title);
  drawing.add_text(650, 26, title, "middle", R"(font-size="16" font-weight="bold")");
  Scale scale = moments.empty() ? Scale{} : Scale{moments[0].time, moments[0].time};
  for (const Moment& moment : moments) scale = {std::min(scale.start, moment.time), std::max(scale.end, moment.time)};
  const double margin = std::max(0.02 * (scale.end - scale.start), 0.5);
  scale = {scale.start - margin, scale.end + margin};
  const Ticks ticks = ticks_in_time(moments, scale);
  for (std::size_t measure = 0; measure < course_measures.size(); ++measure) {
    const double left = 84 + 416 * static_cast<double>(measure);
    drawing.add_text(left + 180, top - 10, course_measures[measure], "middle", R"(font-size="14")");
    drawing.add_text(left + 180, bottom + 36, std::string(time_name) + ticks.offset, "middle");
    for (std::size_t degree = 0; degree < degrees; ++degree) {
      const PlotPanel panel{left, top + pitch * static_cast<double>(degree), 360, band, scale};
      if (measure == 0) {
        drawing.add_text(30, panel.top + band / 2 + 4, fmt::format("H{}", subscripts[degree]), "end",
                         fmt::format(R"(font-size="14" fill="{}")", degree_colours[degree]));
      }
      std::vector<double> values;
      values.reserve(moments.size());
      for (const Moment& moment : moments) values.push_back(measures_of(moment.barcode->diagrams[degree])[measure]);
      drawing.add_x_ticks(panel, ticks, degree + 1 == degrees);
      draw_course(drawing, panel, moments, values, degree, measure == 2 ? 1 : 0);
    }
  }
  return std::move(drawing).finish();
}

}  // namespace dhom::detail
