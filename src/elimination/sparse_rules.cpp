#include "elimination/sparse_rules.hpp"

#include "elimination/held_rows.hpp"

namespace dhom::detail {
namespace {

template <class Entry, class Use>
void for_each_backwards(const std::vector<Entry>& rules, Use&& use) {
  std::vector<const Entry*> headers;
  for (const auto rule : columns_of(rules)) headers.push_back(rule.header());
  for (std::size_t i = headers.size(); i-- > 0;) use(PackedColumn(headers[i]));
}

}  // namespace

template <class Field>
void SparseRules<Field>::substitute_back(std::span<Lanes> own_values) const {
  for (std::size_t step = steps_.size(); step-- > 0;) {
    if (context_.cluster.is_alone()) {
      for_each_backwards(steps_[step],
                         [&](auto rule) { own_values[rule.tag()] = value_of(context_.field, rule, own_values); });
    } else if (context_.cluster.any(!steps_[step].empty())) {
      apply_with_owners(steps_[step], own_values);
    }
  }
}

template <class Field>
void SparseRules<Field>::apply_with_owners(Packed<Field> rules, std::span<Lanes> own_values) const {
  const RowOwners& owners = context_.owners;
  RowSet used(context_.cluster, owners.count());
  used.insert_rows_of(rules);
  const HeldRows held(context_.cluster, owners, used.finish());
  rename_rows(rules, [&](Row row) { return used.position(row); });
  std::vector<Lanes> values = held.fetch<Lanes>(own_values);

  std::vector<RowValue<Field>> found;
  for_each_backwards(rules, [&](auto rule) {
    const auto row = static_cast<Row>(rule.tag());
    const Lanes value = value_of(context_.field, rule, values);
    if (value.is_zero()) return;
    if (used.contains(row)) values[used.position(row)] = value;
    found.push_back({row, value});
  });
  context_.tell_owners(std::move(found), own_values);
}

template <class Field>
void SparseRules<Field>::extend_forms(Coordinates& coordinates) const {
  for (std::size_t step = steps_.size(); step-- > 0;) {
    context_.cluster.context().poll();
    for_each_backwards(context_.cluster.gather(steps_[step]).values, [&](auto rule) {
      coordinates.apply_rule(context_.field, static_cast<Row>(rule.tag()), rule, std::identity());
    });
  }
}

/// One rank's rules of a step may rest on each other, so they are not cut apart.
template <class Field>
void SparseRules<Field>::save(StateWriter& writer, const std::string& name) const {
  for (std::size_t step = 0; step < steps_.size(); ++step)
    writer.put_own(name + "/step" + std::to_string(step), steps_[step]);
}

template <class Field>
void SparseRules<Field>::restore(const StateReader& reader, const std::string& name, std::size_t step_count) {
  steps_.resize(step_count);
  for (std::size_t step = 0; step < steps_.size(); ++step)
    reader.get_own(name + "/step" + std::to_string(step), steps_[step]);
}

template class SparseRules<BinaryField>;
template class SparseRules<PrimeField>;

}  // namespace dhom::detail
