#include "complex/face_search.hpp"

#include <algorithm>
#include <utility>

#include "complex/embeddings.hpp"
#include "graph/subgraph.hpp"
#include "support/error.hpp"

// The face is a b c d, and the face above it is e f g h. Vertices may coincide, so one kernel covers the prism and the
// pinched cube too.
namespace dhom {
namespace {

/// A singular cube's boundary is spanned by the embeddings within its image, so if it is missing, one of them is.
template <class Field>
Embedding missing_within(const AnchoredGraph& graph, const WedgeValues<Field>& values,
                         const std::array<Vertex, 8>& cube) {
  std::vector<Vertex> vertices(cube.begin(), cube.end());
  std::ranges::sort(vertices);
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  const Subgraph image = induced(graph.graph(), std::move(vertices));
  const AnchoredGraph small(image.graph);
  Link link(small);
  EmbeddingKernels kernels(small);
  Embedding found{};
  for (Vertex anchor = small.vertex_count(); anchor-- > 0;) {
    link.build(anchor);
    const bool cancels = kernels.for_each(link, Copies::spanning, [&](const Embedding& embedding) {
      found = embedding;
      for (Vertex& vertex : found.vertices) vertex = image.original[vertex];
      return values.of(found).is_zero();
    });
    if (!cancels) return found;
  }
  fail(ExitStatus::failure, "internal error: the basic shapes do not span a singular cube");
}

}  // namespace

template <class Field>
FaceSearch<Field>::FaceSearch(const AnchoredGraph& graph, Field field, const WedgeValues<Field>& values)
    : graph_(graph), field_(field), values_(values), places_(graph.vertex_count()), corners_(graph.vertex_count()) {}

template <class Field>
auto FaceSearch<Field>::run(const Walk& face, Vertex end, std::int64_t effort, const Accept& accept) -> Outcome {
  accept_ = &accept;
  end_ = end;
  effort_left_ = effort;
  is_accepted_ = has_missing_ = false;
  lists_.clear();
  if (++search_ == 0) {
    std::ranges::fill(places_, ListPlace{});
    search_ = 1;
  }

  // The work grows with the pairs (e, g), so a and c are the diagonal with the fewest neighbours.
  const auto pairs = [&](Vertex u, Vertex v) { return (graph_.degree(u) + std::uint64_t{1}) * (graph_.degree(v) + 1); };
  Walk turned = face;
  if (pairs(face[0], face[2]) > pairs(face[1], face[3])) std::ranges::rotate(turned, turned.begin() + 1);
  if (graph_.degree(turned[0]) > graph_.degree(turned[2])) std::ranges::rotate(turned, turned.begin() + 2);
  const auto [a, b, c, d] = turned;

  search_between_poles(turned);
  if (!is_over()) search_between_poles({b, c, d, a});
  const Lanes value = values_.of(turned);
  if (!is_over()) search_above(turned, value, a);
  for (const Vertex e : graph_.neighbours(a)) {
    if (e >= end_ || is_over()) break;
    search_above(turned, value, e);
  }
  if (has_missing_) return Outcome::found;
  return effort_left_ < 0 ? Outcome::gave_up : Outcome::clean;
}

template <class Field>
void FaceSearch<Field>::search_between_poles(const Walk& face) {
  const auto [a, b, c, d] = face;
  const Lanes value = values_.of(face);
  fs_.clear();
  effort_left_ -= static_cast<std::int64_t>(graph_.append_common(a, c, end_, fs_));
  for (const Vertex third : fs_) {
    Lanes sum = value;
    values_.add({a, d, c, third}, sum);
    values_.add({a, third, c, b}, sum);
    if (!sum.is_zero()) report(between_poles(a, c, {b, d, third}));
    if (is_accepted_) return;
  }
}

template <class Field>
auto FaceSearch<Field>::above_c(Vertex vertex, Vertex c) -> ListPlace {
  ListPlace& place = places_[vertex];
  if (place.search != search_) {
    const auto first = static_cast<std::uint32_t>(lists_.size());
    effort_left_ -= static_cast<std::int64_t>(graph_.append_common(vertex, c, end_, lists_));
    if (lists_.size() >= (std::size_t{1} << 32))
      fail(ExitStatus::too_large, "a face has too many neighbours to search");
    place = {search_, first, static_cast<std::uint32_t>(lists_.size())};
  }
  effort_left_ -= place.last - place.first;
  return place;
}

/// For given e and g, the cubes through the first f or the first h span the others, modulo K₂,₃s with those poles.
template <class Field>
void FaceSearch<Field>::search_above(const Walk& face, const Lanes& face_value, Vertex e) {
  const auto [a, b, c, d] = face;
  fs_.clear();
  hs_.clear();
  effort_left_ -=
      static_cast<std::int64_t>(graph_.append_common(e, b, end_, fs_) + graph_.append_common(e, d, end_, hs_));
  if (++visit_ == 0) {
    std::ranges::fill(corners_, Corner{});
    visit_ = 1;
  }
  for (const Vertex f : fs_) {
    if (is_over()) return;
    const ListPlace gs = above_c(f, c);
    for (std::uint32_t i = gs.first; i < gs.last; ++i) {
      if (Corner& corner = corners_[lists_[i]]; corner.visit != visit_) corner = {visit_, f, no_vertex};
    }
  }
  for (const Vertex h : hs_) {
    const ListPlace gs = above_c(h, c);
    for (std::uint32_t i = gs.first; i < gs.last && !is_over(); ++i) {
      Corner& corner = corners_[lists_[i]];
      if (corner.visit != visit_) continue;
      if (corner.first_h == no_vertex) corner.first_h = h;
      check_cube({a, b, c, d, e, corner.first_f, lists_[i], h}, face_value);
    }
    if (is_over()) return;
  }
  for (const Vertex f : fs_) {
    const ListPlace gs = places_[f];
    for (std::uint32_t i = gs.first; i < gs.last && !is_over(); ++i) {
      const Corner& corner = corners_[lists_[i]];
      if (corner.first_h != no_vertex && corner.first_f != f)
        check_cube({a, b, c, d, e, f, lists_[i], corner.first_h}, face_value);
    }
  }
}

template <class Field>
void FaceSearch<Field>::check_cube(const std::array<Vertex, 8>& cube, Lanes sum) {
  const auto [a, b, c, d, e, f, g, h] = cube;
  effort_left_ -= 20;
  for (const Walk& side : {Walk{h, g, f, e}, Walk{b, a, e, f}, Walk{c, b, f, g}, Walk{d, c, g, h}, Walk{a, d, h, e}})
    values_.add(side, sum);
  if (sum.is_zero()) return;
  const std::optional<Embedding> embedding = as_embedding(cube);
  if (!embedding) effort_left_ -= 2000;
  report(embedding ? *embedding : missing_within(graph_, values_, cube));
}

template <class Field>
void FaceSearch<Field>::report(const Embedding& embedding) {
  // The face has to be searched again anyway, so the hunt for a column that is new soon ends.
  if (!std::exchange(has_missing_, true)) effort_left_ = std::min<std::int64_t>(effort_left_, 1000);
  is_accepted_ = (*accept_)(embedding, values_.of(embedding));
}

template class FaceSearch<BinaryField>;
template class FaceSearch<PrimeField>;

}  // namespace dhom
