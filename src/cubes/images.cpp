#include "cubes/images.hpp"

#include <utility>

#include "elimination/elimination.hpp"
#include "elimination/integers/spread_matrix.hpp"

namespace dhom::detail::cubes {
namespace {

std::string name_of_image(std::size_t degree) { return fmt::format("cubes/image {}", degree); }

}  // namespace

BoundaryImages::BoundaryImages(Cluster& cluster, const BlockStore& blocks, Checkpoint& checkpoint, Scalar p,
                               bool over_integers, std::uint64_t seed)
    : cluster_(cluster),
      blocks_(blocks),
      checkpoint_(checkpoint),
      p_(p),
      over_integers_(over_integers),
      seed_(seed),
      found_(Boundaries::last_degree + 1),
      saved_(&checkpoint, [this](StateWriter& writer) {
        for (std::size_t degree = 0; degree < found_.size(); ++degree) {
          if (!found_[degree].empty()) writer.put_shared(name_of_image(degree), found_[degree]);
        }
      }) {
  for (std::size_t degree = 0; degree < found_.size(); ++degree) {
    if (const StateReader* state = checkpoint.earlier(name_of_image(degree)))
      state->get_shared(name_of_image(degree), found_[degree]);
  }
}

BoundaryImage BoundaryImages::of_degree(unsigned degree) {
  if (found_[degree].empty()) with_field(p_, [&](auto field) { eliminate(degree, field); });
  std::vector<Integer> numbers = integers_in({found_[degree].data(), found_[degree].size()});
  const auto rank = static_cast<std::uint64_t>(numbers[0].word());
  numbers.erase(numbers.begin());
  return {rank, texts_of(numbers)};
}

template <class Field>
void BoundaryImages::eliminate(unsigned degree, Field field) {
  const PhaseScope phase(cluster_.context(), Phase::sparse);
  const std::string name = fmt::format("d{}", degree);
  MatrixBuilder<Field> matrix;
  for (std::size_t index = 0; index < blocks_.size() && checkpoint_.earlier(name) == nullptr; ++index) {
    cluster_.context().poll();
    const Boundaries block = blocks_.read(index, degree);
    const Columns& columns = block[degree].columns;
    for (std::size_t column = 0; column < columns.size(); ++column) matrix.add_column(columns, column, 0);
  }
  const Elimination<Field> elimination(cluster_, field, std::move(matrix),
                                       {.pivots = over_integers_ ? Pivots::units : Pivots::any,
                                        .seed = seed_,
                                        .checkpoint = &checkpoint_,
                                        .name = name});
  own_pivots_ += elimination.own_pivots();

  SmithForm rest;
  if (over_integers_) {
    const Checkpoint::Part finished(&checkpoint_, [&](StateWriter& writer) { elimination.save(writer); });
    rest = smith_forms(cluster_, {elimination.leftover().columns}, p_, seed_, &checkpoint_).front();
  }
  rest.torsion.insert(rest.torsion.begin(), static_cast<std::int64_t>(elimination.matrix_rank() + rest.rank));
  const std::string text = text_of(rest.torsion);
  found_[degree].assign(text.begin(), text.end());
}

}  // namespace dhom::detail::cubes
