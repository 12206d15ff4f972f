#include "elimination/dense_matrix.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "algebra/panel.hpp"
#include "support/invariant.hpp"
#include "system/memory.hpp"

namespace dhom::detail {
namespace {

/// To find a panel takes about as long as to update so many lines for each of its variables.
constexpr std::size_t lines_per_panel = 48;

template <class Line, class Field>
Line to_line(const Field& field, const typename Field::Lanes& lanes) {
  Line line;
  if constexpr (Field::is_binary) {
    std::ranges::copy(lanes.words, line.words.begin());
  } else {
    for (unsigned i = 0; i < field.lane_count(); ++i) line.set(i, field.lane(lanes, i));
  }
  return line;
}

template <class Field, class Line>
typename Field::Lanes to_lanes(const Field& field, const Line& line) {
  typename Field::Lanes lanes;
  if constexpr (Field::is_binary) {
    std::copy_n(line.words.begin(), lanes.words.size(), lanes.words.begin());
  } else {
    for (unsigned i = 0; i < field.lane_count(); ++i) field.set_lane(lanes, i, line[i]);
  }
  return lanes;
}

template <class T>
void move_pivots_to_front(std::span<T> lines, std::span<const PanelPivot> pivots) {
  for (std::size_t i = 0; i < pivots.size(); ++i) std::swap(lines[i], lines[pivots[i].line]);
}

/// The count of strips is saved under a name that tells whether an odd prime is packed.
template <class Line>
constexpr const char* count_name =
    std::is_same_v<Line, TernaryLine> || std::is_same_v<Line, ByteLine> ? "/packed_strips" : "/strips";

template <class Field>
std::unique_ptr<DenseCore<Field>> make_matrix(Cluster& cluster, Field field, std::size_t equations,
                                              std::size_t variables, bool may_pack) {
  if constexpr (Field::is_binary) {
    return std::make_unique<DenseMatrix<Field, BinaryLine>>(cluster, field, equations, variables);
  } else {
    if (may_pack && field.characteristic() == 3)
      return std::make_unique<DenseMatrix<Field, TernaryLine>>(cluster, field, equations, variables);
    if (may_pack && field.characteristic() <= largest_byte_prime)
      return std::make_unique<DenseMatrix<Field, ByteLine>>(cluster, field, equations, variables);
    return std::make_unique<DenseMatrix<Field, WordLine>>(cluster, field, equations, variables);
  }
}

}  // namespace

template <class Field>
std::unique_ptr<DenseCore<Field>> DenseCore<Field>::make(Cluster& cluster, Field field, std::size_t equations,
                                                         std::size_t variables) {
  return make_matrix(cluster, field, equations, variables, true);
}

/// A core that was saved unpacked, as all were before small primes were packed, is finished in that form.
template <class Field>
std::unique_ptr<DenseCore<Field>> DenseCore<Field>::restore(Cluster& cluster, Field field, const StateReader& reader,
                                                            const std::string& name) {
  std::unique_ptr<DenseCore> core = make_matrix(cluster, field, 0, 0, reader.has(name + count_name<ByteLine>));
  core->load(reader, name);
  return core;
}

template <class Field, class LineType>
DenseMatrix<Field, LineType>::DenseMatrix(Cluster& cluster, Field field, std::size_t equations, std::size_t variables)
    : cluster_(&cluster),
      field_(field),
      layout_(cluster, (variables + Line::width - 1) / Line::width, cluster.may_share_memory),
      variable_count_(variables),
      is_formed_(strip_count()),
      equation_at_(equations) {
  std::iota(equation_at_.begin(), equation_at_.end(), 0);
}

template <class Field, class LineType>
void DenseMatrix<Field, LineType>::allocate(std::size_t more_lines) {
  if (std::exchange(is_allocated_, true) || strip_count() == 0) return;
  // If shared memory fails, the strips are laid out again for ranks that have none.
  while (true) {
    const bool share = cluster_->may_share_memory;
    layout_ = StripLayout(*cluster_, strip_count(), share);
    const std::size_t strips = layout_.strips_here().size();
    const auto sharers = static_cast<std::size_t>(share ? cluster_->host().size : 1);
    const std::size_t scratch = strips * Line::width + (strips < strip_count() ? equation_count() : 0);
    cluster_->context().memory.require(((strips * equation_count() + scratch) / sharers + more_lines) * sizeof(Line),
                                       fmt::format("a dense core of {} by {}", equation_count(), variable_count_),
                                       cluster_->size());
    lines_ = {};
    // One block of this size fits none of the holes that the sparse phase has left.
    if (strips * equation_count() * sizeof(Line) > 8 * system::huge_page) system::trim_heap();
    lines_ = HostArray<Line>(*cluster_, strips * equation_count() + 1);
    scratch_ = HostArray<Line>(*cluster_, scratch + 1);
    if (share == cluster_->may_share_memory) return;
  }
}

template <class Field, class LineType>
auto DenseMatrix<Field, LineType>::fill_strip(std::size_t index) -> std::span<Line> {
  DHOM_INVARIANT(is_allocated_ && owner(index) == cluster_->rank());
  is_formed_[index] = true;
  return strip(index);
}

template <class Field, class LineType>
void DenseMatrix<Field, LineType>::form(const CoreSource<Field>& source,
                                        const std::function<void(double)>& after_pass) {
  allocate(source.row_count);
  std::vector<std::size_t> missing;
  for (const std::size_t index : layout_.strips_here()) {
    if (owner(index) == cluster_->rank() && !is_formed_[index]) missing.push_back(index);
  }
  const std::uint64_t passes = cluster_->max(missing.size());
  std::vector<Line> values(missing.empty() ? 0 : source.row_count);
  for (std::size_t pass = 0; pass < passes; ++pass) {
    // A rank with no strip left still serves its share of the columns.
    const bool has_strip = pass < missing.size();
    if (has_strip) {
      const std::size_t first = missing[pass] * Line::width;
      std::fill_n(values.begin(), source.dense_count, Line{});
      for (unsigned i = 0; i < Line::width && first + i < source.dense_count; ++i) values[first + i].set(i, 1);
    }
    source.rules.read_all([&](auto rules) {
      if (has_strip) place_columns(field_, rules, values, {}, values);
    });
    source.equations.read_all([&](auto columns) {
      if (has_strip) place_columns(field_, columns, values, source.compression, fill_strip(missing[pass]));
    });
    after_pass(static_cast<double>(pass + 1) / static_cast<double>(passes));
  }
  cluster_->barrier();
}

template <class Field, class LineType>
auto DenseMatrix<Field, LineType>::next_panel() -> Panel<Line> {
  const std::size_t current = eliminated_strips();
  struct Sent {
    std::array<PanelPivot, Line::width> pivots;
    std::array<Line, Line::width> transform;
    std::size_t count;
  };
  const auto sent = std::make_unique<Sent>();
  Panel<Line> panel;
  panel.pivots.reserve(Line::width);
  panel.transform.reserve(Line::width);
  if (owner(current) == cluster_->rank()) {
    const auto open = strip(current).subspan(pivots_.size());
    panel = panel_ahead_ ? std::move(*panel_ahead_) : eliminate_panel(field_, std::span<const Line>(open));
    panel_ahead_.reset();
    move_pivots_to_front(open, std::span<const PanelPivot>(panel.pivots));
    for (std::size_t i = 0; i < panel.pivots.size(); ++i) open[i] = panel.reduced[panel.pivots[i].variable];
    sent->count = panel.pivots.size();
    std::ranges::copy(panel.pivots, sent->pivots.begin());
    std::ranges::copy(panel.transform, sent->transform.begin());
  }
  cluster_->broadcast_value(*sent, owner(current));
  panel.pivots.assign(sent->pivots.data(), sent->pivots.data() + sent->count);
  panel.transform.assign(sent->transform.begin(), sent->transform.end());
  return panel;
}

template <class Field, class LineType>
void DenseMatrix<Field, LineType>::update_later_strips(const Panel<Line>& panel) {
  const std::size_t current = eliminated_strips();
  const std::size_t done = pivots_.size();
  const std::size_t count = panel.pivots.size();
  const std::size_t others = equation_count() - done - count;
  const std::size_t strips = layout_.strips_here().size();
  const std::size_t first = layout_.place_of(current + 1);
  // The strip's other lines are, as they stand, the multipliers for every later strip.
  const std::span<Line> multipliers = layout_.place_of(current) < first
                                          ? strip(current).last(others)
                                          : scratch_.values().subspan(strips * Line::width, others);
  layout_.pass_on(*cluster_, current, std::as_writable_bytes(multipliers));

  const Sharers& host = lines_.sharers();
  const auto reduced_at = [&](std::size_t place) {
    return scratch_.values().subspan(place * Line::width, Line::width);
  };
  std::vector<Line> chosen(Line::width);
  const Share own_strips = host.share_of(strips - first);
  for (std::size_t place = first + own_strips.first; place < first + own_strips.last; ++place) {
    const auto open = lines_at(place).subspan(done);
    move_pivots_to_front(open, std::span<const PanelPivot>(panel.pivots));
    std::ranges::copy(open.first(count), chosen.begin());
    std::ranges::fill(reduced_at(place), Line{});
    multiply_add(field_, reduced_at(place), panel.transform, chosen);
    for (std::size_t i = 0; i < count; ++i) open[i] = reduced_at(place)[panel.pivots[i].variable];
  }
  cluster_->barrier();

  // The lines of the later strips are numbered end to end.
  const auto update = [&](std::size_t at, std::size_t last) {
    while (at < last) {
      const std::size_t place = first + at / others;
      const std::size_t length = std::min(last - at, others - at % others);
      multiply_add(field_, lines_at(place).last(others).subspan(at % others, length),
                   multipliers.subspan(at % others, length), reduced_at(place));
      at += length;
    }
  };
  const bool has_next = layout_.place_of(current + 2) > first;
  const std::size_t ahead = has_next ? others : 0;
  const Share of_next = host.share_of(ahead);
  update(of_next.first, of_next.last);
  cluster_->barrier();

  // The next panel is found meanwhile, and its owner takes that much less of the rest.
  const int finder = has_next ? layout_.owner_on_host(current + 1) : -1;
  if (host.rank == finder) panel_ahead_ = eliminate_panel(field_, std::span<const Line>(lines_at(first).last(others)));
  const std::size_t rest = (strips - first) * others - ahead;
  const std::size_t relief = has_next && host.size > 1 ? std::min(lines_per_panel * Line::width,
                                                                  rest / static_cast<std::size_t>(host.size - 1))
                                                       : 0;
  const auto start_of = [&](int on_host) {
    return ahead + even_share(rest + relief, on_host, host.size).first - (on_host > finder ? relief : 0);
  };
  // A roll call comes before anything reads these lines: the next panel's, or a checkpoint's.
  update(start_of(host.rank), start_of(host.rank + 1));
}

template <class Field, class LineType>
void DenseMatrix<Field, LineType>::eliminate_next_strip() {
  const std::size_t current = eliminated_strips();
  const std::size_t done = pivots_.size();
  const Panel<Line> panel = next_panel();
  if (!panel.pivots.empty() && current + 1 < strip_count()) update_later_strips(panel);
  move_pivots_to_front(std::span(equation_at_).subspan(done), std::span<const PanelPivot>(panel.pivots));
  for (std::size_t i = 0; i < panel.pivots.size(); ++i) {
    pivots_.push_back(
        {equation_at_[done + i], static_cast<std::uint32_t>(current * Line::width + panel.pivots[i].variable)});
  }
  pivot_starts_.push_back(pivots_.size());
  if (current + 1 == strip_count()) scratch_ = {};
}

/// Each rank adds up a share of the values.
template <class Field, class LineType>
auto DenseMatrix<Field, LineType>::sum_over_ranks(std::vector<typename Field::Lanes> parts) const
    -> std::vector<typename Field::Lanes> {
  if (cluster_->is_alone()) return parts;
  std::vector<decltype(parts)> outgoing;
  for (int rank = 0; rank < cluster_->size(); ++rank) {
    const Share share = even_share(parts.size(), rank, cluster_->size());
    outgoing.emplace_back(parts.data() + share.first, parts.data() + share.last);
    if (std::ranges::all_of(outgoing.back(), [](const auto& value) { return value.is_zero(); }))
      outgoing.back().clear();
  }
  const Share own = cluster_->share_of(parts.size());
  parts.assign(own.last - own.first, {});
  const auto all = cluster_->exchange(std::move(outgoing)).values;
  for (std::size_t i = 0; i < all.size(); ++i) parts[i % parts.size()] = field_.add(parts[i % parts.size()], all[i]);
  return cluster_->all_gather(std::move(parts)).values;
}

/// A strip adds to the earlier pivots a few strips' worth at a time, so that no rank keeps the others waiting long.
template <class Field, class LineType>
void DenseMatrix<Field, LineType>::solve(std::span<typename Field::Lanes> values) const {
  std::vector<Line> sums(pivots_.size());  // by pivot: what this rank's strips have contributed so far
  std::vector<Line> known(Line::width);
  const auto contribute = [&](std::size_t index, std::size_t first, std::size_t last) {
    for (std::size_t i = 0; i < Line::width; ++i) {
      const std::size_t variable = index * Line::width + i;
      known[i] = variable < values.size() ? to_line<Line>(field_, values[variable]) : Line{};
    }
    multiply_add(field_, std::span(sums).subspan(first, last - first), strip(index).subspan(first, last - first),
                 known);
  };
  const std::size_t batch = cluster_->is_alone() ? strip_count() : 1 + 32 / static_cast<std::size_t>(cluster_->size());
  std::vector<std::pair<std::size_t, std::size_t>> owing;  // own strips, and how many pivots still lack them
  for (std::size_t index = strip_count(); index-- > 0;) {
    const std::size_t first = pivot_starts_[index];
    const std::size_t last = pivot_starts_[index + 1];
    for (auto& [later, lacking] : owing) {
      if (lacking <= first) continue;
      const std::size_t from = pivot_starts_[index + 1 - std::min(batch, index + 1)];
      contribute(later, from, std::exchange(lacking, from));
    }
    if (owner(index) == cluster_->rank()) owing.emplace_back(index, first);
    if (first == last) continue;
    if (owner(index) == cluster_->rank()) contribute(index, first, last);
    std::vector<typename Field::Lanes> parts;
    for (std::size_t i = first; i < last; ++i) parts.push_back(to_lanes(field_, sums[i]));
    parts = sum_over_ranks(std::move(parts));
    for (std::size_t i = first; i < last; ++i) values[pivots_[i].variable] = parts[i - first];
  }
}

/// Of a strip that is eliminated, only the pivots' lines matter.
template <class Field, class LineType>
void DenseMatrix<Field, LineType>::save(StateWriter& writer, const std::string& name) const {
  writer.put_shared_value(name + count_name<Line>, std::uint64_t{strip_count()});
  writer.put_shared(name + "/core/equations", equation_at_);
  writer.put_shared(name + "/core/pivots", pivots_);
  writer.put_shared(name + "/core/starts", pivot_starts_);
  for (std::size_t index = 0; index < strip_count(); ++index) {
    const std::size_t lines = index < eliminated_strips() ? pivot_starts_[index + 1] : equation_count();
    if (is_formed_[index] && lines > 0) writer.put(name + "/core/strips", index, strip(index).first(lines));
  }
}

template <class Field, class LineType>
void DenseMatrix<Field, LineType>::load(const StateReader& reader, const std::string& name) {
  std::uint64_t count = 0;
  reader.get_shared_value(name + count_name<Line>, count);
  layout_ = StripLayout(*cluster_, count, cluster_->may_share_memory);
  is_formed_.assign(count, false);
  variable_count_ = count * Line::width;
  reader.get_shared(name + "/core/equations", equation_at_);
  reader.get_shared(name + "/core/pivots", pivots_);
  reader.get_shared(name + "/core/starts", pivot_starts_);
  allocate();
  for (const Piece& piece : reader.pieces(name + "/core/strips")) {
    if (owner(piece.index) == cluster_->rank())
      std::ranges::copy(reader.get<Line>(piece), fill_strip(piece.index).begin());
  }
  cluster_->barrier();
}

template class DenseCore<BinaryField>;
template class DenseCore<PrimeField>;
template class DenseMatrix<BinaryField, BinaryLine>;
template class DenseMatrix<PrimeField, TernaryLine>;
template class DenseMatrix<PrimeField, ByteLine>;
template class DenseMatrix<PrimeField, WordLine>;

}  // namespace dhom::detail
