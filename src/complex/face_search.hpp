#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "complex/fingerprints.hpp"

namespace dhom {

/// Searches the embeddings through one face for a missing column: one whose faces' fingerprints do not cancel.
template <class Field>
class FaceSearch {
 public:
  using Lanes = typename Field::Lanes;
  enum class Outcome {
    clean,  ///< if every face that is not zero is clean, no column is missing
    found,
    gave_up
  };
  /// Is given a missing column and its fingerprint, and returns false if it has that one already.
  using Accept = std::function<bool(const Embedding&, const Lanes&)>;

  FaceSearch(const AnchoredGraph& graph, Field field, const WedgeValues<Field>& values);

  /// Keeps to the vertices before `end`, stops at the first column that is accepted, and takes about `effort` steps at
  /// most. A triangle must be searched three times, with each of its vertices doubled.
  Outcome run(const Walk& face, Vertex end, std::int64_t effort, const Accept& accept);

 private:
  struct ListPlace {
    std::uint32_t search = 0;
    std::uint32_t first = 0;
    std::uint32_t last = 0;
  };
  struct Corner {
    std::uint32_t visit = 0;
    Vertex first_f = 0;
    Vertex first_h = 0;
  };

  [[nodiscard]] bool is_over() const { return is_accepted_ || effort_left_ < 0; }
  void search_between_poles(const Walk& face);
  void search_above(const Walk& face, const Lanes& face_value, Vertex e);
  /// N[vertex] ∩ N[c], remembered for the length of a search.
  ListPlace above_c(Vertex vertex, Vertex c);
  void check_cube(const std::array<Vertex, 8>& cube, Lanes sum);
  void report(const Embedding& embedding);

  const AnchoredGraph& graph_;
  Field field_;
  const WedgeValues<Field>& values_;

  const Accept* accept_ = nullptr;
  Vertex end_ = 0;
  std::int64_t effort_left_ = 0;
  bool is_accepted_ = false;
  bool has_missing_ = false;
  std::uint32_t search_ = 0;
  std::uint32_t visit_ = 0;
  std::vector<ListPlace> places_;  // by vertex
  std::vector<Corner> corners_;    // by vertex
  std::vector<Vertex> lists_;
  std::vector<Vertex> fs_;
  std::vector<Vertex> hs_;
};

}  // namespace dhom
