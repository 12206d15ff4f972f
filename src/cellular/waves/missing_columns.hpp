#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cellular/job.hpp"
#include "cellular/waves/face_search.hpp"
#include "cellular/waves/findings.hpp"

namespace dhom::detail {

/// The search for the columns that the waves left out, among the anchors that were not listed.
///
/// Only an embedding with a face that is not zero can be missing, and such a face has a wedge that is not zero. So the
/// ranks deal out those wedges, and search every cell through each. Later fingerprints are those of a quotient, so what
/// has cancelled goes on cancelling: a cell that is clean is never searched again, and once all are, the columns span.
template <class Field>
class MissingColumns {
 public:
  MissingColumns(const Job& job, Field field, const WedgeValues<Field>& values);

  struct Round {
    Vertex end;               ///< of the anchors to search
    bool is_final;            ///< if so, `end` stays as it is
    std::int64_t effort;      ///< for each face
    std::uint64_t dimension;  ///< of the classes that are left: there is no use in finding many more columns
  };
  enum class Verdict {
    clean,  ///< all this rank's wedges are, for good
    open,
    paused  ///< for a checkpoint
  };
  /// Adds this rank's finds.
  Verdict search(const Round& round, Findings& findings);

  void save(StateWriter& writer) const;
  void restore(const StateReader& reader);

 private:
  using Search = FaceSearch<Field>;
  /// How far the cells through a wedge are known to be clean.
  struct CleanSoFar {
    std::uint32_t cell = 0;
    std::uint32_t part = 0;  // of that cell's search
  };

  /// This rank's, in an order that spreads the first finds over all the classes.
  [[nodiscard]] std::vector<RowValue<Field>> own_wedges(Vertex end) const;
  Verdict search_wedge(RowId row, bool is_final, const typename Search::Limits& limits,
                       const typename Search::Accept& accept);

  const Job& job_;
  Field field_;
  const WedgeValues<Field>& values_;
  std::optional<Search> face_search_;     // made on first use
  FlatMap<CleanSoFar> clean_;             // by wedge
  FlatMap<std::int64_t> effort_in_vain_;  // by wedge: spent on it without a find; 0 if the round was not final
  std::vector<Vertex> common_;
  std::vector<Walk> cells_;
};

}  // namespace dhom::detail
