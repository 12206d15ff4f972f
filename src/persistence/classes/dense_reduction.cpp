#include "persistence/classes/dense_reduction.hpp"

#include <algorithm>

#include "algebra/lines.hpp"
#include "algebra/panel.hpp"
#include "support/narrow.hpp"
#include "support/tuning.hpp"

namespace dhom::detail::barcodes {
namespace {

/// `places` descend, here and below.
template <class T>
void take_out(std::vector<T>& rows, std::span<const std::uint32_t> places) {
  if (places.empty()) return;
  T* next = rows.data() + places.back();
  for (std::size_t k = places.size(); k-- > 0;) {
    next = std::copy(rows.data() + places[k] + 1, rows.data() + (k == 0 ? rows.size() : places[k - 1]), next);
  }
  rows.resize(rows.size() - places.size());
}

template <class T>
void put_back(std::vector<T>& rows, std::span<const std::uint32_t> places, std::span<const T> values) {
  std::size_t end = rows.size();
  rows.resize(end + places.size());
  for (std::size_t k = 0; k < places.size(); ++k) {
    const std::size_t shift = places.size() - k;
    const std::size_t first = places[k] + 1 - shift;
    std::copy_backward(rows.data() + first, rows.data() + end, rows.data() + end + shift);
    rows[places[k]] = values[k];
    end = first;
  }
}

/// All that does not depend on the field: the rows, the waiting relations, and where each panel's pivots are.
class PanelBook : public DenseReduction {
 public:
  PanelBook(Cluster& cluster, std::size_t width) : cluster_(cluster), width_(width) {}

  [[nodiscard]] Symbol top() const override { return top_; }
  void defer(const Relation& relation, Symbol last) override {
    waiting_.push_back(relation);
    top_ = std::max(top_, last);
  }
  [[nodiscard]] std::size_t waiting() const override { return waiting_.size(); }
  [[nodiscard]] bool has_batch(std::size_t alive) const override {
    return waiting_.size() >= std::clamp<std::size_t>(alive, width_, batch_size());
  }
  [[nodiscard]] std::uint64_t work_per_pass() const override { return 8 * (line_count_ + width_ * heads_.size()); }
  [[nodiscard]] std::uint64_t work_per_relation() const override { return work_per_pass() / width_; }

  std::vector<Death> flush(const Definitions& definitions) override {
    const PhaseScope phase(cluster_.context(), Phase::dense);
    for (; scanned_ <= top_; ++scanned_) {
      if (!definitions.is_free(scanned_)) continue;
      rows_.push_back(scanned_);
      living_rows_.push_back(scanned_);
    }
    std::vector<Death> deaths;
    // A batch's last strip may as well be full, but every relation must be taken, so the batches are made even.
    const std::size_t strips = (waiting_.size() + width_ - 1) / width_;
    const std::size_t batches = std::max<std::size_t>(1, waiting_.size() / batch_size());
    const std::size_t step = (strips + batches - 1) / batches * width_;
    for (std::size_t first = 0; first < waiting_.size() && !living_rows_.empty(); first += step) {
      reduce_batch(definitions, std::span(waiting_).subspan(first, std::min(step, waiting_.size() - first)), deaths);
    }
    waiting_.clear();
    return deaths;
  }

  void save(StateWriter& writer) const override {
    writer.put_shared("dense counts", std::array<std::uint64_t, 3>{top_, scanned_, line_count_});
    writer.put_shared("waiting relations", waiting_);
    writer.put_shared("dense rows", rows_);
    writer.put_shared("living rows", living_rows_);
    writer.put_shared("panel heads", heads_);
    writer.put_shared("panel places", places_);
  }

  void restore(const StateReader& reader) override {
    std::vector<std::uint64_t> counts;
    reader.get_shared("dense counts", counts);
    top_ = narrow<Symbol>(counts.at(0));
    scanned_ = narrow<Symbol>(counts.at(1));
    line_count_ = counts.at(2);
    reader.get_shared("waiting relations", waiting_);
    reader.get_shared("dense rows", rows_);
    reader.get_shared("living rows", living_rows_);
    reader.get_shared("panel heads", heads_);
    reader.get_shared("panel places", places_);
  }

 protected:
  struct PanelHead {
    std::uint64_t first_place;
    std::uint64_t pivot_count;
  };

  virtual void reduce_batch(const Definitions& definitions, std::span<const Relation> relations,
                            std::vector<Death>& deaths) = 0;

  /// Of a panel's pivots, among the rows that lived before it.
  [[nodiscard]] std::span<const std::uint32_t> places_of(std::size_t panel) const {
    return std::span(places_).subspan(heads_[panel].first_place, heads_[panel].pivot_count);
  }

  /// The rows of a strip's `pivots` die. Returns the number of its panel.
  std::size_t add_panel(std::span<const PanelPivot> pivots, std::span<const Relation> relations,
                        std::vector<Death>& deaths) {
    const std::size_t panel = heads_.size();
    heads_.push_back({places_.size(), pivots.size()});
    for (const auto& [place, column] : pivots) {
      places_.push_back(place);
      deaths.push_back({living_rows_[place], relations[column].time});
    }
    take_out(living_rows_, places_of(panel));
    return panel;
  }

  Cluster& cluster_;
  std::vector<Symbol> rows_;
  std::vector<Symbol> living_rows_;
  std::vector<PanelHead> heads_;
  std::uint64_t line_count_ = 0;

 private:
  [[nodiscard]] std::size_t batch_size() const {
    return width_ * cluster_.context().tuning->barcodes.strips_per_rank * narrow<std::size_t>(cluster_.size());
  }

  std::size_t width_;  ///< of a strip
  Symbol top_ = 0;
  Symbol scanned_ = 1;  ///< the free symbols before it are rows
  std::vector<Relation> waiting_;
  std::vector<std::uint32_t> places_;
};

template <class Field, class Line>
class StripReduction final : public PanelBook {
 public:
  StripReduction(Cluster& cluster, Field field, const PrimeField& lanes_field)
      : PanelBook(cluster, Line::width), field_(field), lanes_field_(lanes_field) {}

  void substitute(std::span<PrimeField::Lanes> fingerprints) override {
    const PhaseScope phase(cluster_.context(), Phase::dense);
    std::vector<Lanes> values;
    values.reserve(rows_.size());
    for (const Symbol symbol : living_rows_) values.push_back(fingerprints[symbol]);
    for (std::size_t panel = heads_.size(); panel-- > 0;) {
      cluster_.context().poll();
      std::vector<Lanes> dead(heads_[panel].pivot_count);
      if (cluster_.is_dealt(panel)) evaluate_panel(panels_[panel], values, dead);
      cluster_.broadcast_in_place(std::span(dead), cluster_.dealt_to(panel));
      put_back<Lanes>(values, places_of(panel), dead);
    }
    for (std::size_t row = 0; row < rows_.size(); ++row) fingerprints[rows_[row]] = values[row];
  }

  void save(StateWriter& writer) const override {
    PanelBook::save(writer);
    for (std::size_t panel = 0; panel < panels_.size(); ++panel) {
      if (!panels_[panel].empty()) writer.put("panel", panel, panels_[panel]);
    }
  }
  void restore(const StateReader& reader) override {
    PanelBook::restore(reader);
    panels_.resize(heads_.size());
    for (const Piece& piece : reader.pieces("panel")) {
      if (cluster_.is_dealt(piece.index)) panels_.at(piece.index) = reader.get<Line>(piece);
    }
  }

 private:
  using Lanes = PrimeField::Lanes;
  using Strip = std::vector<Line>;
  /// Writes the relations in the rows, by handing each symbol's line down to the terms of its definition. That leaves
  /// `lines` zero, as it must be before.
  Strip form_strip(const Definitions& definitions, std::span<const Relation> relations, Strip& lines) const {
    Symbol last = 0;
    for (unsigned column = 0; column < relations.size(); ++column) {
      Line unit;
      unit.set(column, 1);
      for (const Value value : relations[column].values) {
        const SymbolTerm term = term_of(value, field_.characteristic());
        if (value != 0) add_scaled(field_, lines[term.symbol], unit, term.coefficient);
        last = std::max(last, term.symbol);
      }
    }
    for (Symbol symbol = last; symbol > 0; --symbol) {
      if (definitions.is_free(symbol) || lines[symbol] == Line{}) continue;
      const Line line = std::exchange(lines[symbol], {});
      for (const SymbolTerm& term : definitions.of(symbol))
        add_scaled(field_, lines[term.symbol], line, term.coefficient);
    }
    Strip strip(rows_.size());
    for (std::size_t row = 0; row < rows_.size(); ++row) strip[row] = std::exchange(lines[rows_[row]], {});
    return strip;
  }

  void apply_panel(std::size_t panel, std::span<const Line> lines, Strip& strip) const {
    const std::span places = places_of(panel);
    Strip pivots(Line::width);
    for (std::size_t k = 0; k < places.size(); ++k) pivots[k] = strip[places[k]];
    take_out(strip, places);
    if (std::ranges::all_of(pivots, [](const Line& line) { return line == Line{}; })) return;
    multiply_add(field_, std::span(strip).first(lines.size()), lines, pivots);
  }

  /// The youngest rows come first, and each takes the earliest relation that is left in it.
  std::vector<PanelPivot> eliminate_strip(Strip strip, Strip& lines) const {
    std::ranges::reverse(strip);
    Panel<Line> panel = eliminate_panel<Field, Line>(field_, strip);
    std::ranges::reverse(strip);
    std::vector<std::uint32_t> places;
    for (PanelPivot& pivot : panel.pivots)
      places.push_back(pivot.line = narrow<std::uint32_t>(strip.size() - 1 - pivot.line));
    take_out(strip, places);
    while (!strip.empty() && strip.back() == Line{}) strip.pop_back();
    lines.assign(strip.size(), Line{});
    multiply_add(field_, std::span(lines), strip, panel.transform);
    return std::move(panel.pivots);
  }

  void reduce_batch(const Definitions& definitions, std::span<const Relation> relations,
                    std::vector<Death>& deaths) override {
    Context& context = cluster_.context();
    std::vector<Strip> strips((relations.size() + Line::width - 1) / Line::width);
    const std::size_t own_strips = strips.size() / narrow<std::size_t>(cluster_.size()) + 1;
    context.memory.require((2 * own_strips * rows_.size() + definitions.entries.size()) * sizeof(Line),
                           "the dense reduction", cluster_.size());
    Strip lines(definitions.entries.size());
    for (std::size_t i = 0; i < strips.size(); ++i) {
      const std::span rest = relations.subspan(i * Line::width);
      if (cluster_.is_dealt(i))
        strips[i] = form_strip(definitions, rest.first(std::min<std::size_t>(rest.size(), Line::width)), lines);
    }
    const auto apply_to_strips_from = [&](std::size_t first, std::size_t panel, std::span<const Line> panel_lines) {
      for (std::size_t i = first; i < strips.size(); ++i) {
        context.poll();
        if (cluster_.is_dealt(i)) apply_panel(panel, panel_lines, strips[i]);
      }
    };
    for (std::size_t panel = 0; panel < heads_.size(); ++panel) {
      Strip& panel_lines = cluster_.is_dealt(panel) ? panels_[panel] : lines;
      cluster_.broadcast(panel_lines, cluster_.dealt_to(panel));
      apply_to_strips_from(0, panel, panel_lines);
    }
    for (std::size_t i = 0; i < strips.size(); ++i) {
      std::vector<PanelPivot> pivots;
      if (cluster_.is_dealt(i)) pivots = eliminate_strip(std::move(strips[i]), lines);
      cluster_.broadcast(pivots, cluster_.dealt_to(i));
      if (pivots.empty()) continue;
      cluster_.broadcast(lines, cluster_.dealt_to(i));
      const std::size_t panel = add_panel(pivots, relations.subspan(i * Line::width), deaths);
      panels_.push_back(cluster_.is_dealt(panel) ? lines : Strip());
      line_count_ += lines.size();
      apply_to_strips_from(i + 1, panel, lines);
    }
  }

  /// Multiplies the transposed panel by the values. Most of those are zero by the time that this is worth doing.
  void evaluate_panel(std::span<const Line> lines, std::span<const Lanes> values, std::span<Lanes> dead) const {
    const unsigned lane_count = lanes_field_.lane_count();
    Strip sums(lane_count);
    Strip by_lane(lane_count);
    Strip block(Line::width);
    unsigned filled = 0;
    const auto add_block = [&] {
      multiply_add(field_, std::span(sums), by_lane, block);
      by_lane.assign(lane_count, Line{});
      filled = 0;
    };
    for (std::size_t row = 0; row < lines.size(); ++row) {
      if (values[row].is_zero() || lines[row] == Line{}) continue;
      for (unsigned lane = 0; lane < lane_count; ++lane)
        by_lane[lane].set(filled, lanes_field_.lane(values[row], lane));
      block[filled] = lines[row];
      if (++filled == Line::width) add_block();
    }
    if (filled > 0) add_block();
    for (unsigned k = 0; k < dead.size(); ++k) {
      for (unsigned lane = 0; lane < lane_count; ++lane) lanes_field_.set_lane(dead[k], lane, sums[lane][k]);
    }
  }

  Field field_;
  PrimeField lanes_field_;
  std::vector<Strip> panels_;  ///< empty for those of other ranks
};

}  // namespace

std::unique_ptr<DenseReduction> make_dense_reduction(Cluster& cluster, const PrimeField& field) {
  const Scalar p = field.characteristic();
  if (p == 2) return std::make_unique<StripReduction<BinaryField, BinaryLine>>(cluster, BinaryField{}, field);
  if (p == 3) return std::make_unique<StripReduction<PrimeField, TernaryLine>>(cluster, field, field);
  return std::make_unique<StripReduction<PrimeField, WordLine>>(cluster, field, field);
}

}  // namespace dhom::detail::barcodes
