#include "cellular/generators/generators.hpp"

#include "cellular/generators/generator_search.hpp"

namespace dhom::detail {

template <class Field>
Generators find_generators(const Job& job, Field field, const JobHomology<Field>& homology, const Graph& input,
                           const Prepared& core, std::uint64_t most, ChainSink* sink) {
  const PhaseScope phase(job.context(), Phase::generators);
  GeneratorSearch search(job, field.characteristic(), input, core, sink);
  Generators generators(3);
  generators[1] = search.in_degree_one({dual_forms(*homology.edges, most)}).value_or(DualBases{});
  generators[2] =
      search.in_degree_two({dual_forms(*homology.wedges, most)}, homology.pivot_cells).value_or(DualBases{});
  return generators;
}

template Generators find_generators(const Job&, BinaryField, const JobHomology<BinaryField>&, const Graph&,
                                    const Prepared&, std::uint64_t, ChainSink*);
template Generators find_generators(const Job&, PrimeField, const JobHomology<PrimeField>&, const Graph&,
                                    const Prepared&, std::uint64_t, ChainSink*);

}  // namespace dhom::detail
