#pragma once

#include <functional>
#include <optional>
#include <string>

#include "cli/progress_pace.hpp"
#include "support/context.hpp"

namespace dhom::detail::cli {

/// Shows the run's progress on standard error, for as long as it lives.
class ProgressDisplay final : public ProgressObserver {
 public:
  enum class Style { bar, lines };

  /// A bar if a person seems to be watching standard error.
  static Style fitting_style();

  /// `line_every_seconds` is for Style::lines.
  ProgressDisplay(Context& context, Style style, double line_every_seconds);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() override;

  void advance(std::string_view task, double share_done) override;
  void bound_betti(unsigned degree, std::uint64_t upper_bound) override;

 private:
  /// A step that only polls is shown too.
  void tick();
  void show(double now);
  [[nodiscard]] std::string details(double now) const;
  void make_way();
  void draw_bar(double now);

  Context& context_;
  Style style_;
  double interval_;
  double start_;
  double next_time_;
  std::function<bool()> is_cancelled_;  // the context's own
  std::string task_ = "starting";
  double share_ = unknown_share;
  Phase phase_ = Phase::other;  // in which the task last advanced
  double advanced_at_;
  Pace pace_;
  unsigned bounded_degree_ = 0;
  std::uint64_t bound_ = no_bound;
  bool is_drawn_ = false;
};

/// What a value of --progress asks for. Under --quiet there is none.
std::optional<ProgressDisplay::Style> progress_style(const std::string& choice);

}  // namespace dhom::detail::cli
