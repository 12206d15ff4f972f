#include "verify/exact/complex.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "cluster/threads.hpp"

namespace dhom::detail::verify {
namespace {

constexpr std::uint64_t steps_for_a_face = 80;
/// Far more than it takes, so that the budget bounds the memory too.
constexpr std::uint64_t steps_for_a_word = 400;

Vertex last_vertex_of(Cell cell) { return *std::max_element(cell.begin(), cell.end()); }

void append_relation(const Relation& relation, std::vector<std::uint32_t>& words) {
  words.push_back(static_cast<std::uint32_t>(relation.size()));
  for (const auto [cell, coefficient] : relation)
    words.insert(words.end(), {cell, static_cast<std::uint32_t>(coefficient)});
}

void add_distinct_relations(const std::vector<std::uint32_t>& words, PresentedModule& quotient) {
  std::vector<Relation> relations;
  for (std::size_t at = 0; at < words.size();) {
    Relation& relation = relations.emplace_back(words[at++]);
    for (Multiple& term : relation) {
      term = {words[at], static_cast<std::int32_t>(words[at + 1])};
      at += 2;
    }
  }
  std::sort(relations.begin(), relations.end());
  relations.erase(std::unique(relations.begin(), relations.end()), relations.end());
  for (const Relation& relation : relations) quotient.add(relation);
}

}  // namespace

Level Level::of_vertices(const Graph& graph) {
  CellTable vertices(0);
  for (Vertex v = 0; v < graph.vertex_count(); ++v) vertices.insert({v});
  return {graph, 0, std::move(vertices)};
}

Multiple Level::number_of(Cell cell) const {
  const Laying standard = standard_form(cell, degree_);
  const std::optional<std::uint32_t> number = cells_.find(standard.cell);
  if (!number) fail(ExitStatus::failure, "internal error: a cell of degree {} was not listed", degree_);
  return {*number, standard.is_reversed ? -1 : 1};
}

Level::Words Level::deal(Cluster& cluster, Budget& budget, const Patterns& patterns,
                         std::span<const std::uint32_t> cells, const Task& task) const {
  const double seconds = static_cast<double>(cells.size()) * (degree_ == 3 ? 3e-4 : degree_ == 2 ? 1e-5 : 1e-6);
  Words all = on_threads(cluster, seconds, [&](Cluster& workers) {
    CopySearch search(workers.context(), graph_, patterns);
    search.most_steps = budget.left();
    Words own;
    for (std::size_t i = 0; i < cells.size() && search.steps <= search.most_steps; ++i) {
      if (!workers.is_dealt(i)) continue;
      const std::size_t start = own.size();
      own.push_back(0);
      task(search, cells[i], own);
      own[start] = static_cast<std::uint32_t>(own.size() - start - 1);
    }
    // The steps, and then if they were enough, each cell's words in turn.
    const std::uint64_t steps = workers.sum(search.steps);
    Words merged = {static_cast<std::uint32_t>(steps >> 32), static_cast<std::uint32_t>(steps)};
    if (steps > budget.left()) return merged;
    Gathered<std::uint32_t> lists = workers.gather(std::move(own));
    for (std::size_t i = 0; workers.is_root() && i < cells.size(); ++i) {
      std::uint64_t& at = lists.offsets[static_cast<std::size_t>(workers.dealt_to(i))];
      const std::uint32_t* const words = &lists.values[at];
      merged.insert(merged.end(), words + 1, words + 1 + words[0]);
      at += 1 + words[0];
    }
    return merged;
  });
  cluster.broadcast(all);
  budget.spend(std::uint64_t{all[0]} << 32 | all[1]);
  all.erase(all.begin(), all.begin() + 2);
  return all;
}

Level Level::next(Cluster& cluster, Budget& budget, std::uint64_t most_cells) const {
  const Patterns& patterns = Patterns::of_degree(degree_);
  const std::size_t width = std::size_t{2} << degree_;
  const auto list_through = [&](CopySearch& search, std::uint32_t cell, Words& found) {
    search.through(cells_[cell], patterns.on_any_face, last_vertex_of(cells_[cell]),
                   [&](const Pattern& pattern, const Placement& map) {
                     for (const PatternFace& face : pattern.columns[0]) {
                       search.steps += steps_for_a_face;
                       if (number_of(corners(face.image(map))).cell > cell) return true;
                     }
                     const Solid standard = standard_form(Cell(map).first(pattern.vertex_count), degree_ + 1).cell;
                     found.insert(found.end(), standard.data(), standard.data() + width);
                     search.steps += steps_for_a_word * width / 2;
                     return true;
                   });
  };
  CellTable listed(degree_ + 1);
  for (std::uint32_t first = 0; first < cells_.size();) {
    cluster.context().advance(fmt::format("listing {}-cells", degree_ + 1), static_cast<double>(first) / cells_.size());
    Words some(std::min(cells_.size() - first, 1024 + first / 4));
    std::iota(some.begin(), some.end(), first);
    first += static_cast<std::uint32_t>(some.size());
    const Words found = deal(cluster, budget, patterns, some, list_through);
    if (listed.size() + found.size() / width > most_cells) throw OverBudget();
    for (std::size_t at = 0; at < found.size(); at += width) listed.insert(padded<Solid>({&found[at], width}));
  }
  return {graph_, degree_ + 1, std::move(listed)};
}

Share Level::read_column(const std::vector<PatternFace>& faces, const Placement& map,
                         const std::vector<Multiple>& names, Relation& column) const {
  Share live{cells_.size(), 0};
  column.clear();
  for (const PatternFace& face : faces) {
    const auto [number, sign] = number_of(corners(face.image(map)));
    if (names[number].coefficient == 0) continue;
    live = {std::min<std::size_t>(live.first, number), std::max(live.last, std::size_t{number} + 1)};
    column.push_back({names[number].cell, names[number].coefficient * sign * face.coefficient});
  }
  collect_terms(column);
  const bool is_flipped = !column.empty() && column[0].coefficient < 0;
  for (Multiple& term : column) term.coefficient *= is_flipped ? -1 : 1;
  return live;
}

void Level::find_leading_column(CopySearch& search, const Patterns& patterns, std::uint32_t cell,
                                const std::vector<Multiple>& names, Words& found) const {
  Relation column;
  search.through(cells_[cell], patterns.on_any_face, last_vertex_of(cells_[cell]),
                 [&](const Pattern& pattern, const Placement& map) {
                   for (const std::vector<PatternFace>& faces : pattern.columns) {
                     search.steps += steps_for_a_face * faces.size();
                     if (read_column(faces, map, names, column).last != std::size_t{cell} + 1 || column.empty())
                       continue;
                     append_relation(column, found);
                     return false;
                   }
                   return true;
                 });
}

void Level::find_columns(CopySearch& search, const Patterns::Starts& starts, std::uint32_t cell,
                         const std::vector<Multiple>& names, std::uint32_t searched, bool stops_at_zero,
                         Words& found) const {
  std::set<Relation> columns;
  Relation column;
  search.through(cells_[cell], starts, no_vertex, [&](const Pattern& pattern, const Placement& map) {
    for (const std::vector<PatternFace>& faces : pattern.columns) {
      search.steps += steps_for_a_face * faces.size();
      if (read_column(faces, map, names, column).first < searched || column.empty()) continue;
      if (stops_at_zero && column == Relation{{names[cell].cell, 1}}) {
        columns = {column};  // the cell is zero, so the other columns are met from their other faces, or are zero
        return false;
      }
      if (columns.insert(column).second) search.steps += steps_for_a_word * column.size();
    }
    return true;
  });
  for (const Relation& distinct : columns) append_relation(distinct, found);
}

// In the end each cell is zero in the quotient, or all the columns through it have been added. So every column is
// zero there.
void Level::add_spanning_columns(Cluster& cluster, Budget& budget, std::vector<Multiple> names,
                                 PresentedModule& quotient) const {
  const Patterns& patterns = Patterns::of_degree(degree_);
  const std::uint32_t count = cells_.size();
  const std::uint32_t largest_round = 1024 + count / 32;
  // Runs the task on some cells from `first` on, and returns where the next round starts.
  const auto round = [&](const char* name, std::uint32_t first, std::uint32_t size, bool takes_all, const Task& task) {
    cluster.context().advance(fmt::format("{} {}-cells", name, degree_), static_cast<double>(first) / count);
    Words some;
    for (; first < count && some.size() < size; ++first) {
      if (takes_all || names[first].coefficient != 0) some.push_back(first);
    }
    add_distinct_relations(deal(cluster, budget, patterns, some, task), quotient);
    quotient.simplify(names);
    return first;
  };

  // Most cells are a sum of earlier ones, which a short search shows. That leaves few for the long one.
  for (std::uint32_t done = 0; done < count;) {
    done = round("reducing", done, largest_round, false, [&](CopySearch& search, std::uint32_t cell, Words& found) {
      find_leading_column(search, patterns, cell, names, found);
    });
  }
  std::uint32_t searched = 0;
  std::uint32_t survivors = 0;
  // A 4-shape is met from each of a dozen faces, so if many cells survive, it is quicker to list every copy once.
  for (std::uint32_t size = 8; searched < count && (degree_ < 3 || survivors <= count / 64);
       size = std::min(size + size / 2, largest_round)) {
    const std::uint32_t end =
        round("searching through", searched, size, false, [&](CopySearch& search, std::uint32_t cell, Words& found) {
          find_columns(search, patterns.on_any_face, cell, names, searched, true, found);
        });
    for (; searched < end; ++searched) survivors += names[searched].coefficient != 0 ? 1U : 0U;
  }
  for (std::uint32_t done = 0; searched < count && done < count;) {
    done = round("listing the columns on", done, largest_round, true,
                 [&](CopySearch& search, std::uint32_t cell, Words& found) {
                   find_columns(search, patterns.on_one_face, cell, names, searched, false, found);
                 });
  }
}

}  // namespace dhom::detail::verify
