#include "cellular/waves/face_search.hpp"

#include <algorithm>
#include <utility>

#include "cellular/embeddings.hpp"
#include "graph/subgraph.hpp"
#include "support/error.hpp"

// The face is a b c d, and the face above it is e f g h. Vertices may coincide, so one kernel covers the prism and the
// pinched cube too.
namespace dhom::detail {
namespace {

/// A singular cube's boundary is spanned by the embeddings within its image, so if it is missing, one of them is. Over
/// the integers, it may instead turn out to be a sum of columns that are known.
template <class Field>
std::optional<Embedding> missing_within(const AnchoredGraph& graph, const WedgeValues<Field>& values,
                                        const std::array<Vertex, 8>& cube) {
  std::vector<Vertex> vertices(cube.begin(), cube.end());
  std::ranges::sort(vertices);
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  const Subgraph image = induced(graph.graph(), std::move(vertices));
  const AnchoredGraph small(image.graph);
  Link link(small);
  EmbeddingKernels kernels(small);
  Embedding found{};
  bool are_all_zero = true;
  for (Vertex anchor = small.vertex_count(); anchor-- > 0;) {
    link.build(anchor);
    const bool cancels = kernels.for_each(link, Copies::spanning, [&](const Embedding& embedding) {
      found = embedding;
      for (Vertex& vertex : found.vertices) vertex = image.original[vertex];
      const auto value = values.of(found);
      are_all_zero = are_all_zero && value.is_zero();
      return values.is_boundary(value);
    });
    if (!cancels) return found;
  }
  if (are_all_zero) fail(ExitStatus::failure, "internal error: the basic shapes do not span a singular cube");
  return std::nullopt;
}

}  // namespace

template <class Field>
FaceSearch<Field>::FaceSearch(const AnchoredGraph& graph, const WedgeValues<Field>& values)
    : graph_(graph),
      values_(values),
      above_(4, CornerCandidates(graph)),
      places_(graph.vertex_map<ListPlace>()),
      reached_(graph.vertex_map<Reached>()) {}

template <class Field>
auto FaceSearch<Field>::run(const Walk& face, const Limits& limits, const Accept& accept, std::uint32_t& clean_part)
    -> Outcome {
  accept_ = &accept;
  end_ = limits.end;
  effort_left_ = limits.effort;
  is_accepted_ = has_missing_ = false;
  lists_.clear();
  places_.forget();
  if (++search_ == 0) {
    places_.reset();
    search_ = 1;
  }

  // The work grows with the pairs (e, g), so a and c are the diagonal with the fewest neighbours.
  const auto pairs = [&](Vertex u, Vertex v) { return (graph_.degree(u) + std::uint64_t{1}) * (graph_.degree(v) + 1); };
  Walk turned = face;
  if (pairs(face[0], face[2]) > pairs(face[1], face[3])) std::rotate(turned.begin(), turned.begin() + 1, turned.end());
  if (graph_.degree(turned[0]) > graph_.degree(turned[2]))
    std::rotate(turned.begin(), turned.begin() + 2, turned.end());
  face_ = turned;
  face_value_ = values_.of(turned);

  search_between_poles(0);
  if (!is_over()) search_between_poles(1);
  if (!is_over() && list_candidates()) {
    const auto es = above_[0].members();
    std::int64_t last_asked = effort_left_;
    for (std::size_t next = clean_part; next < es.size() && !is_over();) {
      search_above(es[next++]);
      if (has_missing_ || is_over()) continue;
      ++clean_part;
      if (!limits.should_pause || last_asked - effort_left_ < limits.steps_between_pauses) continue;
      if (limits.should_pause()) return Outcome::paused;
      last_asked = effort_left_;
    }
  }
  if (has_missing_) return Outcome::found;
  return effort_left_ < 0 ? Outcome::gave_up : Outcome::clean;
}

template <class Field>
void FaceSearch<Field>::search_between_poles(std::size_t first_pole) {
  const Vertex a = face_[first_pole];
  const Vertex b = face_[first_pole + 1];
  const Vertex c = face_[first_pole + 2];
  const Vertex d = face_[(first_pole + 3) % 4];
  fs_.clear();
  spend(graph_.append_common(a, c, end_, fs_));
  spend(10 * fs_.size());
  above_[first_pole + 1].focus(b, fs_, end_);
  above_[(first_pole + 3) % 4].focus(d, fs_, end_);
  // Those whose last vertex is a pole vanish on wedges.
  const Vertex first_third = std::max(a, c) >= std::max(b, d) ? std::max(a, c) + 1 : 0;
  for (const Vertex third : fs_) {
    if (third < first_third || third == b || third == d) continue;
    Lanes sum = face_value_;
    values_.add({a, d, c, third}, sum);
    values_.add({a, third, c, b}, sum);
    if (!values_.is_boundary(sum)) report(between_poles(a, c, {b, d, third}));
    if (is_accepted_) return;
  }
}

template <class Field>
bool FaceSearch<Field>::list_candidates() {
  for (const std::size_t corner : {0U, 2U, 1U, 3U}) {
    // Above a hub, it is cheaper to sift just the few that turn up.
    if (corner % 2 == 1 && graph_.degree(face_[corner]) > 32 * above_[0].members().size()) continue;
    spend(above_[corner].list());
    if (above_[corner].members().empty()) return false;
  }
  return true;
}

template <class Field>
auto FaceSearch<Field>::gs_near(Vertex vertex) -> ListPlace {
  ListPlace& place = places_[vertex];
  if (place.search != search_) {
    const auto first = static_cast<std::uint32_t>(lists_.size());
    spend(above_[2].append_near(vertex, lists_));
    if (lists_.size() >= (std::size_t{1} << 32))
      fail(ExitStatus::too_large, "a face has too many neighbours to search");
    place = {search_, first, static_cast<std::uint32_t>(lists_.size())};
  }
  spend(4 + place.last - place.first);
  return place;
}

/// Given e and g, one choice of f and of h stands for all.
template <class Field>
void FaceSearch<Field>::search_above(Vertex e) {
  fs_.clear();
  hs_.clear();
  spend(above_[1].append_near(e, fs_));
  if (fs_.empty()) return;
  spend(above_[3].append_near(e, hs_));
  if (hs_.empty()) return;
  reached_.forget();
  if (++visit_ == 0) {
    reached_.reset();
    visit_ = 1;
  }
  for (const Vertex f : fs_) {
    if (is_over()) return;
    const ListPlace gs = gs_near(f);
    for (std::uint32_t i = gs.first; i < gs.last; ++i) reached_[lists_[i]] = {visit_, f};
  }
  for (const Vertex h : hs_) {
    if (is_over()) return;
    const ListPlace gs = gs_near(h);
    for (std::uint32_t i = gs.first; i < gs.last && !is_over(); ++i) {
      Reached& g = reached_[lists_[i]];
      if (g.visit != visit_) continue;
      g.visit = 0;
      check_cube({face_[0], face_[1], face_[2], face_[3], e, g.f, lists_[i], h});
    }
  }
}

template <class Field>
void FaceSearch<Field>::check_cube(const std::array<Vertex, 8>& cube) {
  const auto [a, b, c, d, e, f, g, h] = cube;
  spend(30);
  Lanes sum = face_value_;
  for (const Walk& side : {Walk{h, g, f, e}, Walk{b, a, e, f}, Walk{c, b, f, g}, Walk{d, c, g, h}, Walk{a, d, h, e}})
    values_.add(side, sum);
  if (values_.is_boundary(sum)) return;
  const std::optional<Embedding> embedding = as_embedding(cube);
  if (!embedding) spend(2000);
  if (const std::optional<Embedding> missing = embedding ? embedding : missing_within(graph_, values_, cube))
    report(*missing);
}

template <class Field>
void FaceSearch<Field>::report(const Embedding& embedding) {
  // The face has to be searched again anyway, so the hunt for a column that is new soon ends.
  if (!std::exchange(has_missing_, true)) effort_left_ = std::min<std::int64_t>(effort_left_, 1000);
  is_accepted_ = (*accept_)(embedding, values_.of(embedding));
}

template class FaceSearch<BinaryField>;
template class FaceSearch<PrimeField>;

}  // namespace dhom::detail
