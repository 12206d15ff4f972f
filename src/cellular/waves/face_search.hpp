#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "cellular/waves/corner_candidates.hpp"
#include "cellular/waves/wedge_values.hpp"

namespace dhom::detail {

/// Searches the embeddings through one face for a missing column: one whose faces' fingerprints do not cancel.
///
/// Its inputs are a face, and fingerprints on all the cells before some vertex. An embedding whose faces are all zero
/// cancels, so nothing is missing once every face that is not zero has been found clean.
///
/// Replacing a cube's vertex by another that is near its three neighbours changes the boundary by diamonds and K₂,₃s.
/// So once none of those is missing, if any cube is missing then a least one is, and only least cubes are looked at.
template <class Field>
class FaceSearch {
 public:
  using Lanes = typename Field::Lanes;
  enum class Outcome {
    clean,  ///< if every face that is not zero is clean, no column is missing
    found,
    gave_up,
    paused
  };
  /// Is given a missing column and its fingerprint, and returns false if it has that one already.
  using Accept = std::function<bool(const Embedding&, const Lanes&)>;

  struct Limits {
    Vertex end;           ///< only the vertices before it count
    std::int64_t effort;  ///< about the most steps to take
    /// Is asked after every `steps_between_pauses`, if there is one.
    std::function<bool()> should_pause;
    std::int64_t steps_between_pauses = 0;
  };

  FaceSearch(const AnchoredGraph& graph, const WedgeValues<Field>& values);

  /// Stops at the first column that is accepted. A triangle must be searched three times, with each of its vertices
  /// doubled. `clean_part` says how much of the search needs no repeating; it starts at 0, and holds for one `end`.
  Outcome run(const Walk& face, const Limits& limits, const Accept& accept, std::uint32_t& clean_part);

 private:
  struct ListPlace {
    std::uint32_t search = 0;
    std::uint32_t first = 0;
    std::uint32_t last = 0;
  };
  /// A candidate for g, and the f from which it was reached.
  struct Reached {
    std::uint32_t visit = 0;
    Vertex f = 0;
  };

  [[nodiscard]] bool is_over() const { return is_accepted_ || effort_left_ < 0; }
  void spend(std::size_t steps) { effort_left_ -= static_cast<std::int64_t>(steps); }
  /// The diamonds and K₂,₃s on one diagonal. Also finds the rivals of the other two corners.
  void search_between_poles(std::size_t first_pole);
  /// False if some corner has no candidate.
  bool list_candidates();
  void search_above(Vertex e);
  /// Remembered for the length of a search.
  ListPlace gs_near(Vertex vertex);
  void check_cube(const std::array<Vertex, 8>& cube);
  void report(const Embedding& embedding);

  const AnchoredGraph& graph_;
  const WedgeValues<Field>& values_;

  std::vector<CornerCandidates> above_;

  Walk face_{};
  Lanes face_value_;
  const Accept* accept_ = nullptr;
  Vertex end_ = 0;
  std::int64_t effort_left_ = 0;
  bool is_accepted_ = false;
  bool has_missing_ = false;
  std::uint32_t search_ = 0;
  std::uint32_t visit_ = 0;
  VertexMap<ListPlace> places_;
  VertexMap<Reached> reached_;
  std::vector<Vertex> lists_;
  std::vector<Vertex> fs_;
  std::vector<Vertex> hs_;
};

}  // namespace dhom::detail
