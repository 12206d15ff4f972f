#include "cellular/small_graph.hpp"

#include <algorithm>
#include <vector>

#include "algebra/field.hpp"
#include "cellular/integers/small_integers.hpp"
#include "graph/mask_graph.hpp"

// The vertices of the core arrive in order, and each edge and cell carries its values under a basis of the cocycles
// so far, one to a lane. A cell whose boundary has a value kills a class below it; any other starts a class.
//
// The link of an anchor v is the earlier edges that touch an earlier neighbour of v. The cells at v are those of the
// cone on the link, with a spoke from v to every vertex of the link, neighbour or not. So a triangle is one cone cell
// and a square is two, which is what the diamonds and K₂,₃ at v make of them.
namespace dhom::detail {
namespace {

constexpr Vertex capacity = MaskGraph::capacity;
/// Steps, of some ten nanoseconds, after which the pipeline would have been faster.
constexpr std::int64_t step_budget = 100'000;

template <class T>
using PerVertex = std::array<T, capacity>;

/// The lanes that hold a class.
template <class Field>
class ClassLanes {
 public:
  using Lanes = typename Field::Lanes;

  explicit ClassLanes(Field field) : field_(field) {}
  void clear() {
    lanes_.clear();
    spare_.clear();
  }
  [[nodiscard]] std::size_t count() const { return lanes_.size(); }
  [[nodiscard]] bool is_full() const { return count() == field_.lane_count(); }

  /// The value of a cell on which only the new cocycle is not zero.
  Lanes start() {
    if (spare_.empty()) spare_.push_back(static_cast<unsigned>(count()));
    lanes_.push_back(spare_.back());
    spare_.pop_back();
    Lanes value;
    field_.set_lane(value, lanes_.back(), 1);
    return value;
  }

  /// Drops a class so that `boundary` gets the value zero. Returns the update that every stored value needs.
  auto kill(const Lanes& boundary) {
    const auto youngest =
        std::find_if(lanes_.rbegin(), lanes_.rend(), [&](unsigned lane) { return field_.lane(boundary, lane) != 0; });
    const unsigned lane = *youngest;
    lanes_.erase(std::next(youngest).base());
    spare_.push_back(lane);
    return [this, lane, unit = field_.scale(boundary, field_.invert(field_.lane(boundary, lane)))](Lanes& value) {
      if (const Scalar factor = field_.lane(value, lane); factor != 0) {
        value = field_.subtract(value, field_.scale(unit, factor));
      }
    };
  }

 private:
  Field field_;
  std::vector<unsigned> lanes_;
  std::vector<unsigned> spare_;
};

template <class Field>
class SmallSolverOver final : public SmallSolver {
 public:
  explicit SmallSolverOver(Field field) : field_(field), h1_(field), h2_(field) {}

  std::optional<Answer> solve(const Graph& graph) override {
    if (graph.vertex_count() > capacity) return std::nullopt;
    graph_.assign(graph);
    const MaskGraph::Cells cells = graph_.count_cells();
    graph_.remove_dominated();
    h1_.clear();
    h2_.clear();
    cell_values_.assign(1, Lanes{});
    components_ = 0;
    steps_left_ = step_budget;
    for (const Vertex v : graph_.vertices()) {
      if (!span_link(v) || !fill_link(v)) return std::nullopt;
    }
    if (!add_missing_cubes()) return std::nullopt;

    Answer answer{graph.vertex_count(), graph.edge_count(),      cells.triangles,
                  cells.squares,        field_.characteristic(), {components_, h1_.count(), h2_.count()}};
    derive_ranks(answer, answer.edges, cells.triangles + cells.squares);
    return answer;
  }

 private:
  using Lanes = typename Field::Lanes;
  using Walk = std::array<Vertex, 4>;

  [[nodiscard]] VertexMask earlier(Vertex v) const { return graph_.vertices() & VertexMask::below(v); }
  [[nodiscard]] VertexMask link_neighbours(Vertex v, Vertex a) const {
    const VertexMask rim = graph_.neighbours(v).has(a) ? earlier(v) : graph_.neighbours(v) & earlier(v);
    return graph_.neighbours(a) & rim;
  }
  [[nodiscard]] Lanes edge_value(Vertex a, Vertex b) const {
    return a > b ? edge_values_[a][b] : field_.negate(edge_values_[b][a]);
  }
  [[nodiscard]] Lanes cone_value(Vertex v, Vertex a, Vertex b) const {
    if (a == v || b == v || a == b) return {};
    return a > b ? cell_values_[slots_[v][a][b]] : field_.negate(cell_values_[slots_[v][b][a]]);
  }
  /// Of a closed walk that may pause or turn back.
  [[nodiscard]] Lanes face_value(const Walk& walk) const {
    const auto top = static_cast<std::size_t>(std::ranges::max_element(walk) - walk.begin());
    const auto at = [&](std::size_t step) { return walk[(top + step) % 4]; };
    return field_.add(cone_value(at(0), at(1), at(2)), cone_value(at(0), at(2), at(3)));
  }

  void add_cone_cell(Vertex v, Vertex a, Vertex b, const Lanes& value) {
    filled_[a].insert(b);
    filled_[b].insert(a);
    std::uint16_t& slot = slots_[v][std::max(a, b)][std::min(a, b)];
    slot = value.is_zero() ? 0 : static_cast<std::uint16_t>(cell_values_.size());
    if (slot != 0) cell_values_.push_back(a > b ? value : field_.negate(value));
  }

  /// Adds the spokes, and the cone cells over a spanning forest of the link. False if the lanes run out.
  bool span_link(Vertex v) {
    for (const Vertex a : earlier(v)) {
      filled_[a] = {};
      edge_values_[v][a] = {};
    }
    VertexMask reached;
    VertexMask joined = VertexMask::of(v);
    ++components_;
    for (const Vertex root : graph_.neighbours(v) & earlier(v)) {
      if (reached.has(root)) continue;
      if (!joined.has(root)) {
        joined = joined | component_of_[root];
        --components_;
      } else if (h1_.is_full()) {
        return false;
      } else {
        edge_values_[v][root] = h1_.start();
      }
      reached.insert(root);
      grow_tree(v, root, reached);
    }
    for (const Vertex a : joined) component_of_[a] = joined;
    return true;
  }

  void grow_tree(Vertex v, Vertex root, VertexMask& reached) {
    for (VertexMask level = VertexMask::of(root); !level.empty();) {
      const VertexMask before = reached;
      for (const Vertex a : level) {
        for (const Vertex b : link_neighbours(v, a) - reached) {
          reached.insert(b);
          edge_values_[v][b] = field_.add(edge_values_[v][a], edge_value(a, b));
          add_cone_cell(v, a, b, {});
        }
      }
      level = reached - before;
    }
  }

  /// Adds the other cone cells. False if the lanes or the steps run out.
  bool fill_link(Vertex v) {
    open_edges_.clear();
    for (const Vertex a : earlier(v)) {
      for (const Vertex b : (link_neighbours(v, a) & VertexMask::below(a)) - filled_[a]) open_edges_.push_back({a, b});
    }
    while (!open_edges_.empty()) {
      steps_left_ -= std::ssize(open_edges_);
      if (steps_left_ < 0) return false;
      if (std::erase_if(open_edges_, [&](Edge edge) { return complete_shape(v, edge.first, edge.second); }) > 0)
        continue;
      if (!add_unmatched(v, open_edges_.back().first, open_edges_.back().second)) return false;
      open_edges_.pop_back();
    }
    return true;
  }

  /// If ab closes a triangle or a square of the link, its cone cell is the last face of a diamond or a K₂,₃.
  bool complete_shape(Vertex v, Vertex a, Vertex b) {
    for (const Vertex d : filled_[a]) {
      const VertexMask corners = filled_[b] & (filled_[d] | VertexMask::of(d));
      if (corners.empty()) continue;
      const Vertex c = corners.first();
      Lanes value;
      if (h2_.count() > 0) {
        const Lanes others = field_.add(field_.add(cone_value(v, b, c), cone_value(v, c, d)), cone_value(v, d, a));
        value = field_.subtract(face_value({a, b, c, d}), others);
      }
      add_cone_cell(v, a, b, value);
      return true;
    }
    return false;
  }

  bool add_unmatched(Vertex v, Vertex a, Vertex b) {
    const Lanes boundary = field_.subtract(field_.add(edge_values_[v][a], edge_value(a, b)), edge_values_[v][b]);
    if (boundary.is_zero()) {
      if (h2_.is_full()) return false;
      add_cone_cell(v, a, b, h2_.start());
      return true;
    }
    const auto update = h1_.kill(boundary);
    for (const Vertex x : earlier(v)) {
      update(edge_values_[v][x]);
      for (const Vertex y : graph_.neighbours(x) & VertexMask::below(x)) update(edge_values_[x][y]);
    }
    add_cone_cell(v, a, b, {});
    return true;
  }

  /// A cube whose boundary has a value has a face with a value, so only cubes on such faces need a look.
  bool add_missing_cubes() {
    for (const Vertex v : graph_.vertices()) {
      const VertexMask rim = graph_.neighbours(v) & earlier(v);
      for (const Vertex a : rim) {
        for (const Vertex b : rim& VertexMask::below(a)) {
          if (h2_.count() == 0) return true;
          // The walk pauses once at a corner of a triangle, hence the stars.
          for (const Vertex w : graph_.star(a) & graph_.star(b) & earlier(v)) add_cubes_on({v, a, w, b});
          if (graph_.neighbours(a).has(b)) add_cubes_on({v, v, a, b});
          if (steps_left_ < 0) return false;
        }
      }
    }
    return true;
  }

  void add_cubes_on(const Walk& bottom) {
    --steps_left_;
    if (face_value(bottom).is_zero()) return;
    const auto [a, b, c, d] = bottom;
    for (const Vertex p : graph_.star(a)) {
      for (const Vertex q : graph_.star(b) & graph_.star(p)) {
        for (const Vertex s : graph_.star(d) & graph_.star(p)) {
          if (--steps_left_ < 0) return;
          for (const Vertex r : graph_.star(c) & graph_.star(q) & graph_.star(s)) {
            if (add_cube(bottom, {p, q, r, s}) && face_value(bottom).is_zero()) return;
          }
        }
      }
    }
  }

  /// True if it killed a class.
  bool add_cube(const Walk& bottom, const Walk& top) {
    steps_left_ -= 4;
    Lanes boundary = field_.subtract(face_value(top), face_value(bottom));
    for (std::size_t i = 0, j = 1; i < 4; ++i, j = (i + 1) % 4) {
      boundary = field_.add(boundary, face_value({bottom[i], bottom[j], top[j], top[i]}));
    }
    if (boundary.is_zero()) return false;
    std::ranges::for_each(cell_values_, h2_.kill(boundary));
    return true;
  }

  Field field_;
  MaskGraph graph_;
  ClassLanes<Field> h1_;
  ClassLanes<Field> h2_;
  std::uint64_t components_ = 0;
  std::int64_t steps_left_ = 0;
  PerVertex<VertexMask> component_of_;
  PerVertex<PerVertex<Lanes>> edge_values_;  ///< from the later vertex to the earlier
  /// Places in `cell_values_`, whose first is zero. There are fewer than 2¹⁶ triples of vertices.
  PerVertex<PerVertex<PerVertex<std::uint16_t>>> slots_{};
  std::vector<Lanes> cell_values_;
  PerVertex<VertexMask> filled_;  ///< the edges of the current link that have their cone cell
  std::vector<Edge> open_edges_;
};

/// Leaves a graph to the pipeline if it may have torsion.
class IntegerSolver final : public SmallSolver {
 public:
  std::optional<Answer> solve(const Graph& graph) override {
    overflow_ = {};
    try {
      std::optional<Answer> answer = solver_.solve(graph);
      if (!answer || !overflow_.is_zero()) return std::nullopt;
      answer->torsion.resize(answer->betti.size());
      return answer;
    } catch (const SmallIntegers::NotAUnit&) {
      return std::nullopt;
    }
  }

 private:
  SmallIntegers::Lanes overflow_;
  SmallSolverOver<SmallIntegers> solver_{SmallIntegers(overflow_)};
};

}  // namespace

std::unique_ptr<SmallSolver> SmallSolver::over(Scalar field) {
  if (field == the_integers) return std::make_unique<IntegerSolver>();
  return with_field(field, []<class Field>(Field chosen) -> std::unique_ptr<SmallSolver> {
    return std::make_unique<SmallSolverOver<Field>>(chosen);
  });
}

}  // namespace dhom::detail
