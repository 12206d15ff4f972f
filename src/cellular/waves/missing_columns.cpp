#include "cellular/waves/missing_columns.hpp"

#include <algorithm>
#include <array>

#include "cellular/basic_sources.hpp"
#include "cellular/cells.hpp"
#include "elimination/fingerprint_filter.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

constexpr std::uint32_t all_cells = ~std::uint32_t{0};

}  // namespace

template <class Field>
MissingColumns<Field>::MissingColumns(const Job& job, Field field, const WedgeValues<Field>& values)
    : job_(job), field_(field), values_(values) {}

template <class Field>
std::vector<RowValue<Field>> MissingColumns<Field>::own_wedges(Vertex end) const {
  std::vector<RowValue<Field>> own;
  for (Vertex anchor = 0; anchor < end; ++anchor) {
    values_.for_each_row(anchor, [&](RowId row, const typename Field::Lanes& value) {
      if (job_.cluster.is_dealt(mix(row))) own.push_back({row, value});
    });
  }
  std::ranges::sort(own, {}, [](const RowValue<Field>& wedge) { return wedge.value.words[0] ^ mix(~wedge.row); });
  return own;
}

template <class Field>
auto MissingColumns<Field>::search(const Round& round, Findings& findings) -> Verdict {
  const PhaseScope phase(job_.context(), Phase::search);
  const std::vector<RowValue<Field>> own = own_wedges(round.end);
  if (own.empty()) return Verdict::clean;
  if (!face_search_) face_search_.emplace(job_.graph, values_);

  FingerprintFilter<Field> found(field_);
  std::uint64_t finds = 0;
  const typename Search::Accept accept = [&](const Embedding& embedding, const typename Field::Lanes& value) {
    if (!found.passes(value)) return false;
    ++finds;
    values_.append_boundary(embedding, findings.boundaries[3].columns);
    findings.defined_wedges.push_back(no_row_id);
    name_embedding(findings.boundaries, embedding, job_.blocks.wants_tables());
    findings.cover(std::ranges::max(std::span(embedding.vertices).first(embedding.layout().vertex_count)));
    return true;
  };
  const auto should_pause = [this, start = meter::wall_seconds()] {
    job_.context().poll();
    return job_.checkpoint.should_pause(start);
  };
  const typename Search::Limits limits{round.end, round.effort, should_pause,
                                       job_.context().tuning->waves.search_steps_between_pauses};
  const auto ranks = static_cast<std::uint64_t>(job_.cluster.size());
  const std::size_t sample = 64 + own.size() / 8;
  Verdict verdict = Verdict::clean;
  for (std::size_t tried = 0; tried < own.size(); ++tried) {
    if (finds >= 8 + 3 * round.dimension / ranks) return Verdict::open;
    // Before the last anchor, a search pays only if it kills a good part of the classes.
    if (!round.is_final && tried == sample && finds * own.size() * ranks * 3 < round.dimension * sample)
      return Verdict::open;
    // A column that was just found may already make this wedge zero.
    const Verdict here = found.has_passed(own[tried].value)
                             ? Verdict::open
                             : search_wedge(own[tried].row, round.is_final, limits, accept);
    if (here == Verdict::open) verdict = here;
    if (here == Verdict::paused || (tried + 1 < own.size() && should_pause())) return Verdict::paused;
  }
  return verdict;
}

template <class Field>
auto MissingColumns<Field>::search_wedge(RowId row, bool is_final, const typename Search::Limits& limits,
                                         const typename Search::Accept& accept) -> Verdict {
  const AnchoredGraph& graph = job_.graph;
  CleanSoFar unkept;
  CleanSoFar& clean = is_final ? clean_[row] : unkept;
  if (clean.cell == all_cells) return Verdict::clean;
  // A search in vain waits for the last anchor, or for more effort.
  const std::int64_t effort = is_final ? limits.effort : 0;
  if (const std::int64_t* spent = effort_in_vain_.find(row); spent != nullptr && *spent >= effort) return Verdict::open;

  // A square with a chord is not a row, but may be an embedding's only face that is not zero.
  const Wedge wedge = graph.wedge_of(row);
  cells_.clear();
  for_each_cell_through(graph, wedge, common_, [&](const Walk& cell) { cells_.push_back(cell); });
  if (const auto [v, x, w] = wedge; graph.near(v, w)) cells_.insert(cells_.end(), {Walk{v, x, x, w}, Walk{v, v, x, w}});

  using Outcome = typename Search::Outcome;
  for (; clean.cell < cells_.size(); clean = {clean.cell + 1, 0}) {
    if (values_.of(cells_[clean.cell]).is_zero()) continue;
    const Outcome outcome = face_search_->run(cells_[clean.cell], limits, accept, clean.part);
    if (outcome == Outcome::gave_up) effort_in_vain_[row] = effort;
    if (outcome != Outcome::clean) return outcome == Outcome::paused ? Verdict::paused : Verdict::open;
  }
  if (!is_final) effort_in_vain_[row] = effort;
  clean = {all_cells, 0};
  return Verdict::clean;
}

template <class Field>
void MissingColumns<Field>::save(StateWriter& writer) const {
  std::vector<std::array<std::uint64_t, 2>> saved;
  clean_.for_each([&](RowId row, CleanSoFar clean) {
    saved.push_back({row, (std::uint64_t{clean.part} << 32) | clean.cell});
  });
  writer.put_own("clean cells", saved);
}

template <class Field>
void MissingColumns<Field>::restore(const StateReader& reader) {
  for (const Piece& piece : reader.pieces("clean cells")) {
    for (const auto& [row, clean] : reader.get<std::array<std::uint64_t, 2>>(piece)) {
      if (job_.cluster.is_dealt(mix(row)))
        clean_[row] = {static_cast<std::uint32_t>(clean), static_cast<std::uint32_t>(clean >> 32)};
    }
  }
}

template class MissingColumns<BinaryField>;
template class MissingColumns<PrimeField>;

}  // namespace dhom::detail
