#include "verify/verify.hpp"

#include <map>

#include "graph/report.hpp"
#include "verify/cochains.hpp"
#include "verify/cocycles.hpp"

namespace dhom::detail::verify {
namespace {

/// One degree's bases, with exact arithmetic over a field and the integers alike.
class BasesCheck {
 public:
  BasesCheck(Context& context, const Subject& subject, unsigned degree, const DualBases& bases)
      : context_(context), subject_(subject), degree_(degree), bases_(bases) {}

  void check_cells(std::string_view kind, const std::vector<Chain>& chains) const {
    constexpr std::array kinds = {"", "an edge", "a triangle or a 4-cycle", "a 3-cell"};
    for (std::size_t i = 0; i < chains.size(); ++i) {
      context_.poll();
      for (const ChainTerm& term : chains[i]) {
        if (is_cell_of(subject_.graph, term.cell, degree_)) continue;
        subject_.refute(fmt::format("{} {} of degree {} has the cell {}, which is not {} of the graph", kind, i,
                                    degree_, subject_.text(term.cell), kinds.at(degree_)));
      }
    }
  }

  void check_cycle(std::size_t index) const {
    CellTable faces(degree_ - 1);
    std::vector<Integer> sums;
    for (const ChainTerm& term : bases_.cycles[index]) {
      const Integer value = value_of(term.coefficient);
      for_each_face(term.cell, degree_, [&](Cell face, bool is_negative) {
        const Laying standard = standard_form(face, degree_ - 1);
        const std::uint32_t number = faces.insert(standard.cell);
        if (number == sums.size()) sums.emplace_back();
        sums[number] = is_negative == standard.is_reversed ? sums[number] + value : sums[number] - value;
      });
    }
    for (std::size_t number = 0; number < sums.size(); ++number) {
      if (sums[number].is_zero() || reduced(sums[number]).is_zero()) continue;
      subject_.refute(fmt::format("cycle {} of degree {} is not a cycle: its boundary has the coefficient {} on {}",
                                  index, degree_, reduced(sums[number]).text(), subject_.text(faces[number])));
    }
  }

  [[nodiscard]] PairingRow pairing_row(std::size_t cycle, const Cochains& cocycles) const {
    context_.poll();
    PairingRow row;
    for (const auto& [cell, coefficient] : bases_.cycles[cycle]) {
      const Cochains::Value value = cocycles.on_cell(cell);
      if (value.entries == nullptr) continue;
      const Integer factor = value.is_negated ? -value_of(coefficient) : value_of(coefficient);
      for (const Cochains::Entry& entry : *value.entries) add(row, entry.cochain, factor * value_of(entry.coefficient));
    }
    return row;
  }

 private:
  [[nodiscard]] Integer value_of(Scalar coefficient) const {
    return subject_.field == the_integers ? bases_.codes.decode(coefficient) : coefficient;
  }
  [[nodiscard]] Integer reduced(const Integer& value) const {
    return subject_.field == the_integers ? value : residue(value, subject_.field);
  }
  void add(PairingRow& row, std::size_t column, const Integer& value) const {
    const auto entry = row.try_emplace(column).first;
    entry->second = reduced(entry->second + value);
    if (entry->second.is_zero()) row.erase(entry);
  }

  Context& context_;
  const Subject& subject_;
  unsigned degree_;
  const DualBases& bases_;
};

/// Modulo the order of its own cycle, each cocycle must be 1 on that cycle and 0 on the others.
void check_integer_row(const Subject& subject, int degree, const DualBases& bases, std::size_t cycle, PairingRow row) {
  row.try_emplace(cycle);
  for (const auto& [cocycle, value] : row) {
    const int wanted = cocycle == cycle ? 1 : 0;
    const Integer& order = bases.orders[cocycle];
    if (least_residue(value - wanted, order).is_zero()) continue;
    subject.refute(fmt::format("cocycle {} of degree {} is {} on cycle {}, and not {}{}", cocycle, degree, value.text(),
                               cycle, wanted, order.is_zero() ? "" : " modulo " + order.text()));
  }
}

/// Gaussian elimination, with no division. Returns whether the pairing is the identity.
bool check_field_rows(const Subject& subject, int degree, std::size_t cycle_count,
                      const std::function<PairingRow(std::size_t)>& row_of) {
  using FieldRow = std::map<std::size_t, std::uint64_t>;
  const Scalar p = subject.field;
  bool is_identity = true;
  std::vector<FieldRow> starting_at(cycle_count);
  for (std::size_t i = 0; i < cycle_count; ++i) {
    FieldRow row;
    for (const auto& [cocycle, value] : row_of(i)) row[cocycle] = residue(value, p);
    is_identity = is_identity && row == FieldRow{{i, 1}};
    while (!row.empty() && !starting_at[row.begin()->first].empty()) {
      const FieldRow& pivot = starting_at[row.begin()->first];
      const std::uint64_t factor = p - row.begin()->second;
      for (auto& entry : row) entry.second = entry.second * pivot.begin()->second % p;
      for (const auto& [column, value] : pivot) {
        if ((row[column] = (row[column] + factor * value) % p) == 0) row.erase(column);
      }
    }
    if (row.empty()) {
      subject.refute(fmt::format("the pairing of degree {} is not invertible: no cocycle tells cycle {} from {}",
                                 degree, i, i == 0 ? "zero" : "a combination of the earlier ones"));
    }
    const std::size_t start = row.begin()->first;
    starting_at[start] = std::move(row);
  }
  return is_identity;
}

}  // namespace

Finding check_pairing(const Subject& subject, int degree, const DualBases& bases,
                      const std::function<PairingRow(std::size_t)>& row_of) {
  const std::size_t count = bases.cycles.size();
  if (subject.field != the_integers) return {count, check_field_rows(subject, degree, count, row_of)};
  for (std::size_t cycle = 0; cycle < count; ++cycle) check_integer_row(subject, degree, bases, cycle, row_of(cycle));
  std::vector<Integer> finite = bases.orders;
  const std::uint64_t rank = std::erase(finite, 0);
  return {.classes = rank, .orders = texts_of(finite)};
}

Finding check_certificate(Cluster& cluster, const Subject& subject, int degree, const DualBases& bases) {
  if (bases.cycles.size() != bases.cocycles.size()) {
    subject.refute(
        fmt::format("degree {} has {} cycles but {} cocycles", degree, bases.cycles.size(), bases.cocycles.size()));
  }
  const BasesCheck check(cluster.context(), subject, static_cast<unsigned>(degree), bases);
  check.check_cells("cycle", bases.cycles);
  check.check_cells("cocycle", bases.cocycles);
  for (std::size_t index = 0; index < bases.cycles.size(); ++index) check.check_cycle(index);
  const Cochains cocycles(bases, subject.field, static_cast<unsigned>(degree));
  Finding finding =
      check_pairing(subject, degree, bases, [&](std::size_t cycle) { return check.pairing_row(cycle, cocycles); });
  check_cocycles(cluster, subject, degree, cocycles);
  return finding;
}

std::uint64_t count_components(const Graph& graph, std::span<const Vertex> except) {
  std::vector<bool> is_reached(graph.vertex_count());
  const auto is_new_component = [&](Vertex root) {
    if (is_reached[root]) return false;
    is_reached[root] = true;
    for (std::vector<Vertex> pending{root}; !pending.empty();) {
      const Vertex v = pending.back();
      pending.pop_back();
      for (const Vertex w : graph.neighbours(v)) {
        if (!is_reached[w]) pending.push_back(w);
        is_reached[w] = true;
      }
    }
    return true;
  };
  for (const Vertex root : except) is_new_component(root);
  std::uint64_t components = 0;
  for (Vertex root = 0; root < graph.vertex_count(); ++root) components += is_new_component(root) ? 1U : 0U;
  return components;
}

}  // namespace dhom::detail::verify
