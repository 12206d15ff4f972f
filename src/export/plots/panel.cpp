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

double Scale::share(double value) const { return std::clamp((value - start) / (end - start), 0.0, 1.0); }

Ticks round_ticks(Scale scale, int most, double least_step) {
  const double least = std::min(scale.start, scale.end);
  const double greatest = std::max(scale.start, scale.end);
  const double wanted = std::max((greatest - least) / most, least_step);
  const double power = std::pow(10, std::floor(std::log10(wanted)));
  double step = 10 * power;
  for (const double factor : {5, 2, 1}) step = factor * power >= wanted ? factor * power : step;
  Ticks ticks;
  double offset = 0;
  if (std::min(std::abs(least), std::abs(greatest)) > 1e4 * power) {
    offset = std::floor(std::ceil(least / step) * step / (100 * power)) * 100 * power;
    ticks.offset = fmt::format(" {} {:.15g}", offset < 0 ? "+" : "−", std::abs(offset));
  }
  const double first = std::ceil((least - offset) / step);
  for (int i = 0; i <= most && offset + (first + i) * step <= greatest; ++i) {
    ticks.values.push_back(offset + (first + i) * step);
    ticks.texts.push_back(fmt::format("{:g}", (first + i) * step + 0.0));
  }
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

void Drawing::add_frame(const PlotPanel& panel) {
  add_path(fmt::format("M{} {}h{}v{}H{}z", panel.left, panel.top, panel.across, panel.down, panel.left),
           R"(fill="none" stroke="#666")");
}

void Drawing::add_upright_text(double x, double y, std::string_view words) {
  add_text(x, y, words, "middle", fmt::format("transform=\"rotate(-90 {:.1f} {:.1f})\"", x, y));
}

void Drawing::add_x_ticks(const PlotPanel& panel, const Ticks& ticks, bool has_numbers) {
  for (std::size_t i = 0; i < ticks.values.size(); ++i) {
    const double x = panel.x(ticks.values[i]);
    add_line(x, panel.top, x, panel.bottom(), grid_colour);
    if (has_numbers) add_text(x, panel.bottom() + 15, ticks.texts[i], "middle", tick_style);
  }
}

void Drawing::add_y_ticks(const PlotPanel& panel, const Ticks& ticks) {
  for (std::size_t i = 0; i < ticks.values.size(); ++i) {
    const double y = panel.y(ticks.values[i]);
    add_line(panel.left, y, panel.right(), y, grid_colour);
    add_text(panel.left - 6, y + 4, ticks.texts[i], "end", tick_style);
  }
}

std::string Drawing::finish() && { return std::move(svg_) + "</svg>\n"; }

}  // namespace dhom::detail::plots
