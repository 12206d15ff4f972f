#pragma once

#include <string>
#include <vector>

#include "graph/chains.hpp"
#include "store/hdf5.hpp"
#include "store/hdf5_rows.hpp"

/// A list of chains of one degree, as a group of a result file. A vertex is its index into /labels.
namespace dhom::detail {

/// Makes the group that is named by the degree, and writes chains into it one by one.
class ChainWriter {
 public:
  ChainWriter(hdf5::Group& parent, int degree, bool over_integers);
  ChainWriter(const ChainWriter&) = delete;
  ChainWriter& operator=(const ChainWriter&) = delete;

  /// `codes` count only over the integers.
  void add(const Chain& chain, const IntegerCodes& codes);
  void finish();

 private:
  int degree_;
  bool over_integers_;
  hdf5::Group group_;
  hdf5::SlicedDataset cells_;
  hdf5::SlicedDataset coefficients_;
  std::vector<std::string> large_;
  std::vector<std::int64_t> offsets_{0};
};

/// All at once, over a field.
void write_chains(hdf5::Group& parent, int degree, const std::vector<Chain>& chains);

/// What stored chains must fit.
struct ChainBounds {
  std::string file_name;
  std::uint64_t vertex_count;
  Scalar field;
  ExitStatus on_misfit;
};

/// Refuses a `p` that is no prime below 2³¹.
Scalar checked_field(std::uint64_t p, const std::string& file_name);
/// Likewise, but it may be `the_integers`.
Scalar checked_ring(std::uint64_t p, const std::string& file_name);

/// Those of /`kind`/`degree`. Checks the layout, and that vertices and coefficients are in range. With `codes`, the
/// coefficients are integers, and are entered there.
std::vector<Chain> read_chains(const hdf5::Group& root, const std::string& kind, int degree, const ChainBounds& bounds,
                               IntegerCodes* codes = nullptr);

}  // namespace dhom::detail
