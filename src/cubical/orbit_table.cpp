#include "cubical/orbit_table.hpp"

#include <bit>
#include <utility>

#include "cubical/tables.hpp"

namespace dhom::detail::cubical {
namespace {

constexpr SignedRow no_row_yet = ~SignedRow{0};

}  // namespace

OrbitTable::OrbitTable(CubicalJob& job, const SingularCubes& below, std::span<const PairedCube> struck)
    : below_(below), action_(job.cluster, below) {
  list_pairs(job);
  if (job.cluster.is_root()) rows_ = HostArray(strike_out(find_rows(job), struck));
  share_from_root(job.cluster, backs_, signed_rows_, rows_);
  require_rows(job, row_count());
}

auto OrbitTable::find_rows(CubicalJob& job) -> std::vector<Pair> {
  signed_rows_ = HostArray(std::vector<SignedRow>(backs_.size(), no_row_yet));
  std::vector<Pair> rows;
  std::vector<std::uint32_t> members;
  for (std::uint32_t orbit = 0; orbit < action_.orbit_count(); ++orbit) {
    for (std::uint32_t pair = first_[orbit]; pair < first_[orbit + 1]; ++pair) {
      if (pair % 65536 == 0) job.advance("sorting", below_.degree() + 1, pair / static_cast<double>(backs_.size()));
      if (signed_rows_[pair] == no_row_yet) add_orbit({action_.first_of(orbit), backs_[pair]}, rows, members);
    }
  }
  return rows;
}

void OrbitTable::list_pairs(CubicalJob& job) {
  const unsigned degree = below_.degree() + 1;
  const std::uint32_t orbits = action_.orbit_count();
  first_ = pairs_before(
      job, below_, orbits, [&](std::uint32_t orbit) { return action_.first_of(orbit); }, require_orbits);

  const Share share = job.cluster.share_of(first_[orbits]);
  std::vector<Cube> backs;
  backs.reserve(share.last - share.first);
  for (std::uint32_t orbit = 0; orbit < orbits; ++orbit) {
    if (first_[orbit] < share.first || first_[orbit] >= share.last) continue;
    if (orbit % 256 == 0) job.advance("making", degree, static_cast<double>(orbit) / orbits);
    below_.for_each_top(action_.first_of(orbit), [&](Cube back) {
      backs.push_back(back);
      return true;
    });
  }
  backs_ = HostArray(job.cluster.gather(std::move(backs)).values);
}

OrbitTable::Faces OrbitTable::faces_of(Cube front, Cube back) const {
  Faces faces{};
  for (unsigned side = 0; side < below_.face_count(); ++side) faces[side] = below_.side(front, back, side);
  faces[below_.face_count()] = front;
  faces[below_.face_count() + 1] = back;
  return faces;
}

void OrbitTable::add_orbit(Pair pair, std::vector<Pair>& rows, std::vector<std::uint32_t>& members) {
  const Faces faces = faces_of(pair.front, pair.back);
  const auto row = static_cast<SignedRow>(2 * (rows.size() + 1));
  bool is_own_negative = false;
  members.clear();
  for (unsigned turn = 0; turn < below_.face_count() + 2; ++turn) {
    const CubeAction::Place place = action_.place_of(faces[turn]);
    const Cube back = action_.undone(faces[turn ^ 1U], place.symmetry);
    const SignedRow turned =
        row ^ (is_odd_turn(turn, below_.degree() + 1) ? 1U : 0U) ^ action_.parity_of(place.symmetry);
    for (std::uint64_t left = action_.stabiliser_of(place.orbit); left != 0; left &= left - 1) {
      const auto symmetry = static_cast<std::uint32_t>(std::countr_zero(left));
      const std::uint32_t member = pair_at(place.orbit, action_.undone(back, symmetry));
      const SignedRow expected = turned ^ action_.parity_of(symmetry);
      if (signed_rows_[member] == no_row_yet) {
        signed_rows_[member] = expected;
        members.push_back(member);
      }
      is_own_negative = is_own_negative || signed_rows_[member] != expected;
    }
  }
  if (!is_own_negative) return rows.push_back(pair);
  for (const std::uint32_t member : members) signed_rows_[member] = 0;
}

auto OrbitTable::strike_out(std::vector<Pair> rows, std::span<const PairedCube> struck) -> std::vector<Pair> {
  std::vector<std::uint32_t> numbers(rows.size() + 1, 1);
  numbers[0] = 0;
  for (const PairedCube& cube : struck) numbers[row_of(cube.bottom, cube.top) / 2] = 0;
  std::uint32_t count = 0;
  for (std::size_t row = 1; row < numbers.size(); ++row) {
    if (numbers[row] == 0) continue;
    rows[count] = rows[row - 1];
    numbers[row] = ++count;
  }
  rows.resize(count);
  for (SignedRow& row : signed_rows_) row = 2 * numbers[row / 2] + row % 2;
  return rows;
}

}  // namespace dhom::detail::cubical
