#include "cubes/cube_generators.hpp"

#include <map>
#include <optional>
#include <utility>

#include "cubes/cube_columns.hpp"
#include "cubes/morse_map.hpp"
#include "elimination/integers/cokernel.hpp"
#include "elimination/integers/euclid.hpp"
#include "support/narrow.hpp"

namespace dhom::detail::cubes {
namespace {

class CubeGenerators {
 public:
  CubeGenerators(Context& context, const Graph& input, const HostCore& core, const CubeNames& names, Scalar field,
                 unsigned max_degree)
      : context_(context),
        input_(input),
        core_(core),
        names_(names),
        field_(field),
        carrier_(field == the_integers ? IntegerCodes::modulus : field) {
    CubeColumns source(core.graph, names, max_degree, carrier_, CubeColumns::Detail::name);
    for (Vertex v = 0; v < core.graph.vertex_count(); ++v) {
      if (v % 256 == 0) context.advance("listing cubes again", static_cast<double>(v) / core.graph.vertex_count());
      source.add_anchor(v, maps_);
    }
  }

  /// The cycles on the unmatched cubes get a basis, with cochains that give a cycle's coordinates. The homology is the
  /// cokernel of the boundaries' coordinates.
  DualBases in_degree(unsigned degree, std::uint64_t most, ChainSink* sink) {
    const MorseMap lower(context_, maps_[degree], degree, carrier_, std::int64_t{field_});
    const MorseMap upper(context_, maps_[degree + 1], degree + 1, carrier_, std::int64_t{field_});
    const std::vector<Summand> cycles = cycle_basis(lower);
    const std::vector<Summand> classes = summands(boundaries_in(cycles, lower, upper), most);

    DualBases bases;
    std::vector<NamedChain> cocycles;
    for (const Summand& summand : classes) {
      IntegerColumn on_unmatched;
      for (const auto& [row, value] : summand.generator) add_multiple(on_unmatched, value, cycles[row].form, field_);
      NamedChain cycle;
      lower.boundary_of(on_unmatched, &cycle);
      ChainList(bases, degree, ChainKind::cycle, sink).append(in_input(cycle, degree, false, 0, bases.codes));

      on_unmatched.clear();
      for (const auto& [row, value] : summand.form) add_multiple(on_unmatched, value, cycles[row].generator, field_);
      NamedChain& cocycle = cocycles.emplace_back();
      for (const auto& [row, value] : on_unmatched) cocycle[lower.unmatched_name(row)] = value;
      if (field_ == the_integers) bases.orders.push_back(summand.order);
    }
    upper.extend(cocycles);
    for (std::size_t i = 0; i < classes.size(); ++i)
      ChainList(bases, degree, ChainKind::cocycle, sink)
          .append(in_input(std::exchange(cocycles[i], {}), degree, true, classes[i].order, bases.codes));
    return bases;
  }

 private:
  std::vector<Summand> summands(IntegerMatrix matrix, std::uint64_t most) {
    const SmithOptions options{.poll = [&] { context_.advance("finding generators", unknown_share); }};
    if (field_ == the_integers) return summands_of(std::move(matrix), most, options);
    EuclidElimination euclid(std::move(matrix), {.modulus = field_, .keeps_changes = true, .poll = options.poll});
    euclid.finish();
    return euclid.summands(most);
  }

  /// The free summands of the cokernel of the transpose. Their forms are the cycles.
  std::vector<Summand> cycle_basis(const MorseMap& map) {
    std::map<RowId, IntegerColumn> by_face;
    IntegerMatrix transpose{narrow<Row>(map.unmatched_count()), {}};
    for (Row cube = 0; cube < transpose.row_count; ++cube) {
      for (const auto& [face, value] : map.boundary_of({{cube, 1}})) by_face[face].push_back({cube, value});
    }
    for (auto& [face, column] : by_face) transpose.columns.push_back(std::move(column));
    std::vector<Summand> basis = summands(std::move(transpose), ~std::uint64_t{0});
    std::erase_if(basis, [&](const Summand& summand) { return summand.order != field_; });
    return basis;
  }

  [[nodiscard]] IntegerMatrix boundaries_in(const std::vector<Summand>& cycles, const MorseMap& lower,
                                            const MorseMap& upper) const {
    IntegerMatrix matrix{narrow<Row>(cycles.size()), {}};
    std::map<RowId, IntegerColumn> coordinates;
    for (Row index = 0; index < matrix.row_count; ++index) {
      for (const auto& [cube, value] : cycles[index].generator)
        coordinates[lower.unmatched_name(cube)].push_back({index, value});
    }
    for (Row cube = 0; cube < upper.unmatched_count(); ++cube) {
      IntegerColumn& column = matrix.columns.emplace_back();
      for (const auto& [face, value] : upper.boundary_of({{cube, 1}})) {
        if (const auto found = coordinates.find(face); found != coordinates.end())
          add_multiple(column, value, found->second, field_);
      }
    }
    return matrix;
  }

  Chain in_input(const NamedChain& named, unsigned degree, bool is_cochain, const Integer& order, IntegerCodes& codes) {
    Chain chain;
    for (const auto& [row, sum] : named) {
      const Integer value = least_residue(sum, order);
      if (value.is_zero()) continue;
      const Scalar coefficient = field_ == the_integers ? codes.encode(value) : residue(value, field_);
      const std::vector<Vertex> in_core = names_.corners_of(row, degree);
      std::vector<Vertex> cube;
      if (degree == 3 && is_cochain && core_.graph.vertex_count() < input_.vertex_count()) {
        add_lifts(in_core, cube, coefficient, chain);
        continue;
      }
      for (const Vertex v : in_core) cube.push_back(core_.original[v]);
      add_cube(cube, coefficient, chain);
    }
    return chain;
  }

  static void add_cube(const std::vector<Vertex>& c, Scalar coefficient, Chain& chain) {
    // A 3-cell has the layout of its shape: two squares, each in cyclic order.
    if (c.size() == 8) return chain.add({c[0], c[1], c[3], c[2], c[4], c[5], c[7], c[6]}, coefficient);
    chain.add(c, coefficient);
  }

  /// Every cube of the input that begins with `lift`, and that the retraction takes to `in_core`.
  void add_lifts(const std::vector<Vertex>& in_core, std::vector<Vertex>& lift, Scalar coefficient, Chain& chain) {
    const std::size_t corner = lift.size();
    if (corner == in_core.size()) return add_cube(lift, coefficient, chain);
    if (fibres_.empty()) {
      fibres_.resize(core_.graph.vertex_count());
      for (Vertex v = 0; v < input_.vertex_count(); ++v) fibres_[core_.retraction[v]].push_back(v);
    }
    context_.poll();
    for (const Vertex v : fibres_[in_core[corner]]) {
      bool fits = true;
      for (std::size_t bit = 1; bit <= corner; bit *= 2)
        fits = fits && ((corner & bit) == 0 || input_.adjacent(v, lift[corner ^ bit]));
      if (!fits) continue;
      lift.push_back(v);
      add_lifts(in_core, lift, coefficient, chain);
      lift.pop_back();
    }
  }

  Context& context_;
  const Graph& input_;
  const HostCore& core_;
  const CubeNames& names_;
  Scalar field_;
  Scalar carrier_;
  Boundaries maps_;
  std::vector<std::vector<Vertex>> fibres_;  // of the retraction, once they are needed
};

}  // namespace

void add_cube_generators(Context& context, const Graph& input, const HostCore& core, const CubeNames& names,
                         const Answer& answer, std::uint64_t most, Generators& generators, ChainSink* sink) {
  const PhaseScope phase(context, Phase::generators);
  generators.resize(answer.betti.size());
  std::optional<CubeGenerators> search;
  for (auto degree = static_cast<unsigned>(answer.betti.size() - 1); degree >= 3; --degree) {
    if (answer.betti[degree] == 0 && (answer.torsion.empty() || answer.torsion[degree].empty())) continue;
    if (!search) search.emplace(context, input, core, names, static_cast<Scalar>(answer.field), degree);
    generators[degree] = search->in_degree(degree, most, sink);
  }
}

}  // namespace dhom::detail::cubes
