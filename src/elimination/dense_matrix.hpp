#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "algebra/panel.hpp"
#include "cluster/host_array.hpp"
#include "elimination/dense_core.hpp"
#include "elimination/strip_layout.hpp"

namespace dhom::detail {

/// A dense core in one kind of line.
///
/// The owner of the next strip finds its pivots, and every host gets the rest of the strip, which says how much of each
/// pivot's equation to take from each other equation. The hosts do that on their later strips, as one product of
/// matrices, whose lines their ranks share evenly.
/// So the equations without a pivot are always zero on the strips that are done.
template <class Field, class LineType>
class DenseMatrix final : public DenseCore<Field> {
 public:
  using Line = LineType;

  /// Collective.
  DenseMatrix(Cluster& cluster, Field field, std::size_t equations, std::size_t variables);

  [[nodiscard]] std::size_t strip_count() const override { return layout_.strip_count(); }
  [[nodiscard]] std::size_t strip_width() const override { return Line::width; }
  [[nodiscard]] int owner(std::size_t strip) const override { return layout_.owner(strip); }
  /// Collective. Makes room for the strips, unless there is.
  void allocate(std::size_t more_lines = 0);
  /// For its owner to fill, with a line for each equation.
  std::span<Line> fill_strip(std::size_t index);

  void form(const CoreSource<Field>& source, const std::function<void(double)>& after_pass) override;

  [[nodiscard]] std::size_t eliminated_strips() const override { return pivot_starts_.size() - 1; }
  void eliminate_next_strip() override;
  [[nodiscard]] const std::vector<DensePivot>& pivots() const override { return pivots_; }
  void solve(std::span<typename Field::Lanes> values) const override;

  void save(StateWriter& writer, const std::string& name) const override;

 private:
  [[nodiscard]] std::size_t equation_count() const { return equation_at_.size(); }
  [[nodiscard]] std::span<Line> lines_at(std::size_t place) const {
    return lines_.values().subspan(place * equation_count(), equation_count());
  }
  [[nodiscard]] std::span<Line> strip(std::size_t index) const { return lines_at(layout_.place_of(index)); }
  /// Collective. The owner finds it, and puts its pivots' lines first.
  Panel<Line> next_panel();
  /// Collective. Takes the multiples of the panel's pivots from the other equations, in the later strips.
  void update_later_strips(const Panel<Line>& panel);
  /// Collective. The sums of all ranks' `parts`.
  [[nodiscard]] std::vector<typename Field::Lanes> sum_over_ranks(std::vector<typename Field::Lanes> parts) const;
  void load(const StateReader& reader, const std::string& name) override;

  Cluster* cluster_;
  Field field_;
  StripLayout layout_;
  /// This host's strips. The first lines of one belong to the pivots so far, in their order: each gives its variable in
  /// later ones.
  HostArray<Line> lines_;
  HostArray<Line> scratch_;  // a panel's pivots in each of this host's strips, and then another host's multipliers
  std::optional<Panel<Line>> panel_ahead_;  // of the next strip, if its owner has found it
  bool is_allocated_ = false;
  std::size_t variable_count_;
  std::vector<bool> is_formed_;             // by strip, on its owner
  std::vector<std::uint32_t> equation_at_;  // by line
  std::vector<DensePivot> pivots_;
  std::vector<std::uint64_t> pivot_starts_{0};  // by strip
};

}  // namespace dhom::detail
