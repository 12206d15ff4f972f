#pragma once

#include <array>
#include <map>
#include <string>

#include "cellular/generators/chain_collector.hpp"
#include "graph/chains.hpp"
#include "graph/labels.hpp"
#include "store/chains.hpp"
#include "store/hdf5.hpp"
#include "store/record.hpp"

namespace dhom::detail {

/// Writes /cycles/D and /cocycles/D from D = 1 on. A vertex is its index into /labels, which the caller writes.
class GeneratorWriter final : public ChainSink {
 public:
  GeneratorWriter(hdf5::Group& root, std::uint64_t field);

  void add(unsigned degree, ChainKind kind, const Chain& chain, const IntegerCodes& codes) override;
  void discard(unsigned degree) override;
  /// Writes the lists that did not come one by one, and the orders.
  void finish(const Generators& generators);

 private:
  ChainWriter& writer_of(unsigned degree, ChainKind kind);

  bool over_integers_;
  std::array<hdf5::Group, 2> groups_;  // by kind
  std::map<std::pair<unsigned, ChainKind>, ChainWriter> writers_;
};

/// A result's generators, with what is needed to read them.
struct Certificate {
  Labels labels;
  Scalar field = 2;
  Generators generators;
};

bool has_generators(const hdf5::Group& root);

/// Checks the layout, and that vertices and coefficients are in range; what is not gets the status `on_misfit`.
/// It knows nothing of the graph's edges. A result without generators gives only the empty bases of degree 0.
Certificate read_certificate(const hdf5::Group& root, const Answer& answer, const std::string& file_name,
                             ExitStatus on_misfit);

}  // namespace dhom::detail
