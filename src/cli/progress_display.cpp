#include "cli/progress_display.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "cli/log.hpp"
#include "cli/quantities.hpp"
#include "support/meter.hpp"
#include "system/process.hpp"

namespace dhom::detail::cli {
namespace {

constexpr double redraw_seconds = 0.1;
constexpr const char* erase_line = "\r\033[K";

/// A rank gets a pipe for standard error, which mpirun copies to its own. MPICH puts a proxy between the two.
bool launcher_writes_to_terminal() {
  const bool behind_proxy = std::getenv("MPI_LOCALRANKID") != nullptr;
  if (!behind_proxy && std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return false;
  const std::int64_t launcher = behind_proxy ? system::facts_of_process(getppid()).parent : getppid();
  return system::reports_to_terminal(launcher);
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressDisplay::Style ProgressDisplay::fitting_style() {
  const char* terminal = std::getenv("TERM");
  if (terminal != nullptr && std::string_view(terminal) == "dumb") return Style::lines;
  return isatty(STDERR_FILENO) != 0 || launcher_writes_to_terminal() ? Style::bar : Style::lines;
}

ProgressDisplay::ProgressDisplay(Context& context, Style style, double line_every_seconds)
    : context_(context),
      style_(style),
      interval_(style == Style::bar ? std::min(redraw_seconds, line_every_seconds) : line_every_seconds),
      start_(meter::wall_seconds()),
      next_time_(start_ + interval_) {
  context.observer = this;
  log::set_way_maker([this] { make_way(); });
}

ProgressDisplay::~ProgressDisplay() {
  make_way();
  context_.observer = nullptr;
  log::set_way_maker({});
}

void ProgressDisplay::bound_betti(unsigned degree, std::uint64_t upper_bound) {
  bounded_degree_ = degree;
  bound_ = upper_bound;
}

void ProgressDisplay::advance(std::string_view task, double share_done) {
  const double now = meter::wall_seconds();
  Pace pace{now, share_done, std::min(share_done, 1.0)};
  if (!std::isnan(share_done)) {
    auto known = paces_.find(task);
    if (known == paces_.end()) known = paces_.emplace(task, pace).first;
    if (pace.share >= known->second.share) pace = {known->second.first_time, known->second.first_share, pace.share};
    known->second = pace;
  }
  if (now < next_time_) return;
  next_time_ = now + interval_;
  if (style_ == Style::bar) return draw_bar(task, pace, now);
  log::info("{}: {}, {} elapsed", task, details(pace, now), duration_text(now - start_));
}

std::string ProgressDisplay::details(const Pace& pace, double now) const {
  std::string text = std::isnan(pace.share) ? "running" : fmt::format("{:.0f}%", std::floor(100 * pace.share));
  if (pace.share > pace.first_share) {
    const double left = (now - pace.first_time) * (1 - pace.share) / (pace.share - pace.first_share);
    text += fmt::format(", {} left", left < 1 ? "under 1 s" : duration_text(left));
  }
  if (bound_ != no_bound) text += fmt::format(", b{} <= {}", bounded_degree_, bound_);
  return text;
}

void ProgressDisplay::draw_bar(std::string_view task, const Pace& pace, double now) {
  constexpr std::size_t cells = 20;
  std::string line = fmt::format("{}: {}", task, duration_text(now - start_));
  if (!std::isnan(pace.share)) {
    const std::string filled(static_cast<std::size_t>(std::max(pace.share, 0.0) * cells), '#');
    line = fmt::format("{} [{:-<{}}] {}", task, filled, cells, details(pace, now));
  }
  line.resize(std::min(line.size(), terminal_width() - 1));  // a line that wraps cannot be erased
  std::fputs((erase_line + line).c_str(), stderr);
  is_drawn_ = true;
}

void ProgressDisplay::make_way() {
  if (std::exchange(is_drawn_, false)) std::fputs(erase_line, stderr);
}

std::optional<ProgressDisplay::Style> progress_style(const std::string& choice) {
  if (choice == "none" || !log::enabled(log::Level::info)) return std::nullopt;
  if (choice == "auto") return ProgressDisplay::fitting_style();
  return choice == "bar" ? ProgressDisplay::Style::bar : ProgressDisplay::Style::lines;
}

}  // namespace dhom::detail::cli
