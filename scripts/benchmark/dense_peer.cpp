// usage: dense-peer SIZE
// Times the rank of a random square matrix over F₂, by the dense phase's kernel and by M4RI.
#include <fmt/core.h>
#include <m4ri/m4ri.h>

#include <algorithm>
#include <string>

#include "algebra/binary_kernels.hpp"
#include "elimination/dense_matrix.hpp"
#include "support/meter.hpp"

namespace {

template <class Rank>
void report(std::string_view name, Rank&& rank_of) {
  const double start = dhom::detail::meter::wall_seconds();
  const auto rank = rank_of();
  fmt::print("{{\"name\": \"{}\", \"rank\": {}, \"seconds\": {}}}\n", name, rank,
             dhom::detail::meter::wall_seconds() - start);
}

}  // namespace

int main(int argc, char** argv) {
  using dhom::detail::BinaryLine;
  if (argc != 2) return 2;
  const std::size_t size = std::stoul(argv[1]) / BinaryLine::width * BinaryLine::width;
  dhom::detail::Context context;
  dhom::detail::Cluster alone(context);
  dhom::detail::DenseMatrix<dhom::detail::BinaryField, BinaryLine> ours(alone, {}, size, size);
  ours.allocate();
  mzd_t* const theirs = mzd_init(static_cast<rci_t>(size), static_cast<rci_t>(size));
  dhom::detail::Random random(1);
  for (std::size_t strip = 0; strip < ours.strip_count(); ++strip) {
    const std::span lines = ours.fill_strip(strip);
    for (std::size_t row = 0; row < size; ++row) {
      auto& words = lines[row].words;
      std::ranges::generate(words, [&] { return random.next(); });
      std::ranges::copy(words, mzd_row(theirs, static_cast<rci_t>(row)) + strip * words.size());
    }
  }

  report(dhom::detail::fastest_binary_kernel().name, [&] {
    while (ours.eliminated_strips() < ours.strip_count()) ours.eliminate_next_strip();
    return ours.pivots().size();
  });
  mzd_t* const copy = mzd_copy(nullptr, theirs);
  report("M4RI, PLUQ", [&] { return mzd_echelonize_pluq(theirs, 0); });
  report("M4RI, Four Russians", [&] { return mzd_echelonize_m4ri(copy, 0, 0); });
  mzd_free(copy);
  mzd_free(theirs);
}
