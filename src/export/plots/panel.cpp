#include "export/plots/panel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/escape.hpp"

namespace dhom::detail::plots {
namespace {

constexpr std::string_view grid_colour = "#e8e8e8";
constexpr std::string_view tick_style = R"(font-size="11" fill="#444")";

}  // namespace

double Panel::x(double value) const { return left + across * std::min(value / x_end, 1.0); }
double Panel::y(double value) const { return bottom() - down * std::min(value / y_end, 1.0); }

std::vector<double> round_ticks(double end, int most, double least_step) {
  const double wanted = std::max(end / most, least_step);
  const double power = std::pow(10, std::floor(std::log10(wanted)));
  double step = 10 * power;
  for (const double factor : {5, 2, 1}) step = factor * power >= wanted ? factor * power : step;
  std::vector<double> ticks{0};
  for (int i = 1; i <= most && i * step <= end; ++i) ticks.push_back(i * step);
  return ticks;
}

Drawing::Drawing(int across, int down, std::string_view title)
    : svg_(fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
                       R"(font-family="Helvetica, Arial, sans-serif" font-size="13">)"
                       "\n<title>{2}</title>\n"
                       R"(<rect width="{0}" height="{1}" fill="white"/>)"
                       "\n",
                       across, down, xml_text(title))) {}

void Drawing::add_line(double x1, double y1, double x2, double y2, std::string_view colour, std::string_view style) {
  svg_ += fmt::format(R"(<line x1="{:.1f}" y1="{:.1f}" x2="{:.1f}" y2="{:.1f}" stroke="{}" {}/>)", x1, y1, x2, y2,
                      colour, style) +
          '\n';
}

void Drawing::add_text(double x, double y, std::string_view words, std::string_view anchor, std::string_view style) {
  svg_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" {}>{}</text>)", x, y, anchor, style,
                      xml_text(words)) +
          '\n';
}

void Drawing::add_path(std::string_view steps, std::string_view style) {
  if (!steps.empty()) svg_ += fmt::format(R"(<path d="{}" {}/>)", steps, style) + '\n';
}

void Drawing::add_frame(const Panel& panel) {
  add_path(fmt::format("M{} {}h{}v{}H{}z", panel.left, panel.top, panel.across, panel.down, panel.left),
           R"(fill="none" stroke="#666")");
}

void Drawing::add_x_ticks(const Panel& panel, bool has_numbers) {
  for (const double tick : round_ticks(panel.x_end, 7)) {
    add_line(panel.x(tick), panel.top, panel.x(tick), panel.bottom(), grid_colour);
    if (has_numbers) add_text(panel.x(tick), panel.bottom() + 15, fmt::format("{:g}", tick), "middle", tick_style);
  }
}

void Drawing::add_y_ticks(const Panel& panel, const std::vector<double>& ticks) {
  for (const double tick : ticks) {
    add_line(panel.left, panel.y(tick), panel.right(), panel.y(tick), grid_colour);
    add_text(panel.left - 6, panel.y(tick) + 4, fmt::format("{:g}", tick), "end", tick_style);
  }
}

std::string Drawing::finish() && { return std::move(svg_) + "</svg>\n"; }

}  // namespace dhom::detail::plots
