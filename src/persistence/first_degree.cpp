#include "persistence/first_degree.hpp"

#include <algorithm>

#include "persistence/classes/classes.hpp"
#include "support/flat_map.hpp"

namespace dhom::detail::barcodes {
namespace {

/// Its times are the numbers of critical cells.
class FirstSweep {
 public:
  FirstSweep(const BarcodeJob& job, std::span<const CriticalCell> cells, std::vector<Role>& roles)
      : job_(job),
        cells_(cells),
        roles_(roles),
        graph_(job, GrowingGraph::Detail::links_only, GrowingGraph::Keeper::host),
        classes_(job.cluster, PrimeField(job.options.field), job.options.wants_cocycles),
        epoch_of_vertex_(job.vertex_count, 0) {}

  Intervals run() {
    if (const StateReader* reader = job_.checkpoint.earlier("edge values")) restore(*reader);
    const Checkpoint::Part part(&job_.checkpoint, [&](StateWriter& writer) { save(writer); });
    // Nothing dies after the last critical cell, but a cocycle must still be extended.
    const std::size_t end = job_.options.wants_cocycles ? job_.edges.size() : cells_.back().edge + std::size_t{1};
    Pauses pauses(job_, "degree 1");
    while (next_.edge < end && (classes_.alive() > 0 || skip_to_birth())) {
      add_edge();
      classes_.settle(edge_work);
      pauses.after(edge_work + classes_.take_work(), next_.edge);
    }
    collect();
    return std::move(result_);
  }

 private:
  static constexpr std::uint64_t edge_work = 32;
  struct EdgeValue {
    std::uint32_t edge;
    Value value;  ///< from the greater end to the lesser
  };
  struct Position {
    std::uint32_t edge = 0;
    std::uint32_t cell = 0;
  };

  Value value_of(Vertex from, Vertex to) {
    if (epoch_of_vertex_[from] != epoch_ || epoch_of_vertex_[to] != epoch_) return 0;
    const EdgeValue* found = values_.find(pair_key(from, to));
    if (found == nullptr) return 0;
    const Value value = classes_.current(found->value);
    return from > to ? value : classes_.negative(value);
  }
  void set_value(std::uint32_t edge, Value value) {
    if (value == 0) return;
    const ValuedEdge& ends = job_.edges[edge];
    values_[pair_key(ends.first, ends.second)] = {edge, value};
    epoch_of_vertex_[ends.first] = epoch_of_vertex_[ends.second] = epoch_;
  }

  bool skip_to_birth() {
    collect();
    while (next_.cell < cells_.size() && roles_[next_.cell] != Role::starts_loop) ++next_.cell;
    if (next_.cell == cells_.size()) return false;
    next_.edge = cells_[next_.cell].edge;
    return true;
  }

  void add_edge() {
    const std::uint32_t edge = next_.edge++;
    const Vertex u = job_.edges[edge].first;
    const Vertex v = job_.edges[edge].second;
    const auto is_critical = [&] { return next_.cell < cells_.size() && cells_[next_.cell].edge == edge; };
    if (is_critical() && cells_[next_.cell].is_edge()) {
      if (roles_[next_.cell] == Role::starts_loop) set_value(edge, classes_.create(next_.cell));
      ++next_.cell;
      return;
    }
    graph_.grow_to(edge);
    const Path path = is_critical() ? cells_[next_.cell++].path : graph_.any_path(u, v).value();
    const Value value = classes_.sum(value_of(u, path.x), value_of(path.x, path.y), value_of(path.y, v));
    set_value(edge, value);
    for (; is_critical(); ++next_.cell) {
      const auto [x, y] = cells_[next_.cell].path;
      const Relation relation{next_.cell, {value_of(u, x), value_of(x, y), value_of(y, v), classes_.negative(value)}};
      if (classes_.is_news(relation.values)) classes_.relate(relation);
    }
  }

  void add_cocycle(const LivingClasses::Life& life, std::uint32_t death) {
    const std::uint32_t cut = job_.edges_below(death);
    const PrimeField field(job_.options.field);
    const auto form = classes_.linear_form(life, [&](std::uint32_t cell) { return cells_[cell].edge < cut; });
    values_.for_each([&](std::uint64_t, const EdgeValue& entry) {
      const Scalar scalar = evaluate(field, form, entry.value);
      const ValuedEdge& ends = job_.edges[entry.edge];
      if (scalar != 0 && entry.edge < cut)
        result_.add_cocycle_term({{ends.first, ends.second, no_vertex, no_vertex}, scalar});
    });
  }

  /// Takes the results, and starts afresh.
  void collect() {
    classes_.finish();
    for (const LivingClasses::Life& life : classes_.lives()) {
      if (life.death != never) roles_[life.death] = Role::kills_loop;
      const std::uint32_t death = life.death == never ? never : cells_[life.death].edge;
      if (!job_.is_positive(cells_[life.birth].edge, death)) continue;
      result_.intervals.push_back({life.birth, death});
      if (job_.options.wants_cocycles && job_.cluster.is_root()) add_cocycle(life, death);
    }
    classes_.clear();
    values_ = FlatMap<EdgeValue>();
    ++epoch_;
  }

  void save(StateWriter& writer) const {
    std::vector<EdgeValue> list = {{next_.edge, next_.cell}};
    values_.for_each([&](std::uint64_t, const EdgeValue& entry) { list.push_back(entry); });
    writer.put_shared("edge values", list);
    result_.save(writer, "degree 1 so far");
    classes_.save(writer);
  }
  void restore(const StateReader& reader) {
    std::vector<EdgeValue> list;
    reader.get_shared("edge values", list);
    next_ = {list.at(0).edge, list.at(0).value};
    for (const EdgeValue& entry : std::span(list).subspan(1)) set_value(entry.edge, entry.value);
    result_.restore(reader, "degree 1 so far");
    classes_.restore(reader);
  }

  const BarcodeJob& job_;
  std::span<const CriticalCell> cells_;
  std::vector<Role>& roles_;
  GrowingGraph graph_;
  LivingClasses classes_;
  FlatMap<EdgeValue> values_;                   ///< those that are not zero
  std::vector<std::uint32_t> epoch_of_vertex_;  ///< when it last had an edge with a value
  std::uint32_t epoch_ = 1;
  Position next_;
  Intervals result_;
};

}  // namespace

Intervals sweep_first_degree(const BarcodeJob& job, std::span<const CriticalCell> cells, std::vector<Role>& roles) {
  if (std::ranges::find(roles, Role::starts_loop) == roles.end()) return {};
  const PhaseScope phase(job.context(), Phase::sparse);
  return FirstSweep(job, cells, roles).run();
}

}  // namespace dhom::detail::barcodes
