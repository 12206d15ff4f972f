#include "cli/progress_display.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "cli/log.hpp"
#include "cli/quantities.hpp"
#include "support/meter.hpp"
#include "system/job_host.hpp"
#include "system/process.hpp"

namespace dhom::detail::cli {
namespace {

constexpr double redraw_seconds = 0.1;
constexpr const char* erase_line = "\r\033[K";

/// A rank gets a pipe for standard error, which mpirun copies to its own. MPICH puts a proxy between the two.
bool launcher_writes_to_terminal() {
  const bool behind_proxy = std::getenv("MPI_LOCALRANKID") != nullptr;
  if (!behind_proxy && std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return false;
  const std::int64_t parent = system::facts_of_process(system::process_id()).parent;
  const std::int64_t launcher = behind_proxy ? system::facts_of_process(parent).parent : parent;
  return system::reports_to_terminal(launcher);
}

/// By phase, for the steps that do not name themselves.
constexpr std::array<const char*, phase_names.size()> phase_tasks = {"reading",
                                                                     "sending the input",
                                                                     "ordering the vertices",
                                                                     "counting cells",
                                                                     "removing vertices",
                                                                     "enumerating",
                                                                     "searching",
                                                                     "eliminating",
                                                                     "eliminating a dense core",
                                                                     "finding generators",
                                                                     "saving the work",
                                                                     "working"};

std::size_t terminal_width() {
  const std::size_t columns = system::terminal_columns();
  return columns > 0 ? columns : system::usual_columns;
}

}  // namespace

ProgressDisplay::Style ProgressDisplay::fitting_style() {
  const char* terminal = std::getenv("TERM");
  if (terminal != nullptr && std::string_view(terminal) == "dumb") return Style::lines;
  return system::terminal_columns() > 0 || launcher_writes_to_terminal() ? Style::bar : Style::lines;
}

ProgressDisplay::ProgressDisplay(Context& context, Style style, double line_every_seconds)
    : context_(context),
      style_(style),
      interval_(style == Style::bar ? std::min(redraw_seconds, line_every_seconds) : line_every_seconds),
      start_(meter::wall_seconds()),
      next_time_(start_ + interval_),
      is_cancelled_(context.is_cancelled),
      advanced_at_(start_) {
  context.observer = this;
  context.is_cancelled = [this] {
    tick();
    return is_cancelled_ && is_cancelled_();
  };
  log::set_way_maker([this] { make_way(); });
}

ProgressDisplay::~ProgressDisplay() {
  make_way();
  context_.observer = nullptr;
  context_.is_cancelled = std::move(is_cancelled_);
  log::set_way_maker({});
}

void ProgressDisplay::bound_betti(unsigned degree, std::uint64_t upper_bound) {
  bounded_degree_ = degree;
  bound_ = upper_bound;
}

void ProgressDisplay::advance(std::string_view task, double share_done) {
  if (task != task_) {
    task_ = task;
    pace_ = {};
  }
  share_ = std::isnan(share_done) ? share_done : std::clamp(share_done, 0.0, 1.0);
  phase_ = context_.meter.phase();
  advanced_at_ = meter::wall_seconds();
  if (!std::isnan(share_)) pace_.note(advanced_at_, share_);
  show(advanced_at_);
}

void ProgressDisplay::tick() {
  const double now = meter::wall_seconds();
  if (now < next_time_) return;
  // A caller that has muted its parts is still at its own task.
  if (const Phase phase = context_.meter.phase();
      phase != phase_ && now > advanced_at_ + 1 && context_.observer == this)
    return advance(phase_tasks.at(static_cast<std::size_t>(phase)), unknown_share);
  show(now);
}

void ProgressDisplay::show(double now) {
  if (now < next_time_) return;
  next_time_ = now + interval_;
  if (style_ == Style::bar) return draw_bar(now);
  log::info("{}: {}, {} elapsed", task_, details(now), duration_text(now - start_));
}

std::string ProgressDisplay::details(double now) const {
  std::string text = std::isnan(share_) ? "running" : fmt::format("{:.0f}%", std::floor(100 * share_));
  if (const std::optional<double> left = pace_.seconds_left(now); left && !std::isnan(share_) && has_even_pace(task_))
    text += fmt::format(", {} left in this step", duration_text(*left));
  if (bound_ != no_bound) text += fmt::format(", b{} <= {}", bounded_degree_, bound_);
  return text;
}

void ProgressDisplay::draw_bar(double now) {
  constexpr std::size_t cells = 20;
  std::string line = fmt::format("{}: {}, {}", task_, details(now), duration_text(now - start_));
  if (!std::isnan(share_)) {
    const std::string filled(static_cast<std::size_t>(share_ * cells), '#');
    line = fmt::format("{} [{:-<{}}] {}", task_, filled, cells, details(now));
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
