#include "topology/group/edge_presentation.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "graph/subgraph.hpp"
#include "support/flat_map.hpp"
#include "support/narrow.hpp"
#include "support/union_find.hpp"

namespace dhom::detail::topology {
namespace {

/// Each edge starts as a letter. A cell whose word has one letter makes it 1, which is written 0, and a cell with two
/// makes them one letter. Only the other cells are kept.
class EdgeLetters {
 public:
  EdgeLetters(Context& context, const Graph& graph)
      : context_(context),
        graph_(graph),
        letters_(graph.targets().size()),
        equals_(std::size_t{1} + static_cast<std::size_t>(narrow<Letter>(graph.edge_count()))),
        paths_(graph.vertex_count()),
        components_(graph.vertex_count()),
        most_kept_(graph.edge_count() + 1024) {
    std::iota(equals_.begin(), equals_.end(), 0);
    std::vector<std::uint64_t> next(graph.offsets().begin(), graph.offsets().end());
    Letter letter = 0;
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      for (const Vertex x : graph.neighbours(v)) {
        if (x > v) break;
        letters_[next[v]++] = ++letter;
        letters_[next[x]++] = -letter;
      }
    }
  }

  EdgePresentation find() {
    for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
      if (v % 256 == 0) context_.advance("relators", static_cast<double>(v) / graph_.vertex_count());
      compare_wedges(v);
      grow_forest(v);
      for (const ShortWord& word : at_anchor_) keep(word);
      at_anchor_.clear();
      if (kept_.size() > most_kept_) review();
    }
    review();
    return presentation();
  }

 private:
  using ShortWord = std::array<Letter, 4>;
  /// From an anchor to a far vertex, in two steps.
  struct Path {
    Vertex anchor = no_vertex;
    Letter first = 0;
    Letter second = 0;
  };

  [[nodiscard]] Letter next_equal(Letter letter) const {
    return letter < 0 ? -equals_[generator_of(letter)] : equals_[generator_of(letter)];
  }
  void equate(Letter letter, Letter value) { equals_[generator_of(letter)] = letter < 0 ? -value : value; }
  Letter resolved(Letter letter) {
    while (letter != 0) {
      const Letter next = next_equal(letter);
      if (next == letter) break;
      equate(letter, next_equal(next));
      letter = next_equal(next);
    }
    return letter;
  }

  /// The cells at an anchor say that all its paths to one far vertex are equal, so each is compared with just one.
  void compare_wedges(Vertex v) {
    const std::uint64_t* const offsets = graph_.offsets().data();
    const Vertex* const targets = graph_.targets().data();
    std::uint64_t last = offsets[v];
    for (; last < offsets[v + 1] && targets[last] < v; ++last) paths_[targets[last]] = {v, letters_[last], 0};
    if (last - offsets[v] < 2) return;
    for (std::uint64_t spoke = offsets[v]; spoke < last; ++spoke) {
      Letter first = resolved(letters_[spoke]);
      for (std::uint64_t edge = offsets[targets[spoke]]; targets[edge] < v; ++edge) {
        if (letters_[edge] != 0) letters_[edge] = resolved(letters_[edge]);
        const Letter second = letters_[edge];
        Path& known = paths_[targets[edge]];
        if (known.anchor != v) {
          known = {v, first, second};
        } else if (known.first != first || known.second != second) {
          compare(known, first, second);
          first = resolved(first);
        }
      }
    }
  }

  void compare(Path& known, Letter first, Letter second) {
    known.first = resolved(known.first);
    if (known.first == first && known.second == second) return;
    ShortWord word = {first, second, -known.second, -known.first};
    if (!use_up(word)) at_anchor_.push_back(word);
    if (second == 0) known = {known.anchor, resolved(first), 0};
  }

  /// Reduces the word. False if it says more than that a letter is 1 or is another letter.
  bool use_up(ShortWord& word) {
    for (Letter& letter : word) letter = resolved(letter);
    const std::size_t length = reduce_cyclically(word);
    for (std::size_t i = length; i < word.size(); ++i) word[i] = 0;
    if (length > 2 || (length == 2 && word[0] == word[1])) return false;
    if (length == 0) return true;
    if (generator_of(word[0]) < generator_of(word[1])) std::swap(word[0], word[1]);
    equate(word[0], -word[1]);
    ++equated_;
    return true;
  }

  /// One edge into each earlier component joins the spanning forest. So far the anchor's letters have been equated only
  /// with each other, and the commonest is chosen, so that most edges become 1.
  void grow_forest(Vertex v) {
    spokes_.clear();
    for (std::uint64_t at = graph_.offsets()[v]; graph_.degree(v) > spokes_.size() && graph_.targets()[at] < v; ++at)
      spokes_.push_back({resolved(letters_[at]), graph_.targets()[at], 0});
    if (spokes_.empty()) return;
    const Letter first = letters_[graph_.offsets()[v]];
    for (const Spoke& spoke : spokes_) ++spokes_[static_cast<std::size_t>(spoke.letter - first)].equals;
    std::sort(spokes_.begin(), spokes_.end(), [](const Spoke& a, const Spoke& b) {
      return a.equals != b.equals ? a.equals > b.equals : a.end < b.end;
    });
    for (const Spoke& spoke : spokes_) {
      if (components_.unite(v, spoke.end)) equate(spoke.letter, 0);
    }
  }

  void keep(ShortWord word) {
    if (use_up(word)) return;
    standardise(std::span(word.begin(), std::find(word.begin(), word.end(), 0)));
    const auto [place, is_new] = places_.try_emplace(hash_of_word(word), kept_.size());
    if (is_new || kept_[*place] != word) kept_.push_back(word);
  }

  /// Letters that have been equated since may have made kept words short, or equal.
  void review() {
    std::uint64_t before = 0;
    do {
      context_.poll();
      before = equated_;
      places_ = FlatMap<std::size_t>(kept_.size() / 2);
      for (const ShortWord& word : std::exchange(kept_, {})) keep(word);
    } while (equated_ - before > kept_.size() / 256);
    most_kept_ = std::max(most_kept_, 2 * kept_.size());
  }

  EdgePresentation presentation() {
    EdgePresentation result;
    std::vector<Letter> numbers(equals_.size());
    Lists trivial{.sizes = std::vector<Vertex>(graph_.vertex_count())};
    Letter letter = 0;
    for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
      for (std::uint64_t at = graph_.offsets()[v]; at < graph_.offsets()[v + 1]; ++at) {
        const Vertex x = graph_.targets()[at];
        const Letter value = resolved(letters_[at]);
        if (value == 0) {
          trivial.targets.push_back(x);
          ++trivial.sizes[v];
        }
        if (x > v || value != ++letter) continue;
        result.generators.push_back({v, x});
        numbers[generator_of(letter)] = static_cast<Letter>(result.generators.size());
      }
    }
    result.trivial = graph_of(std::move(trivial));
    for (const ShortWord& word : kept_) {
      GroupWord& relator = result.relators.emplace_back();
      for (const Letter old : word) {
        const Letter value = resolved(old);
        if (value != 0) relator.push_back(value < 0 ? -numbers[generator_of(value)] : numbers[generator_of(value)]);
      }
    }
    return result;
  }

  struct Spoke {
    Letter letter;
    Vertex end;
    std::uint32_t equals;  // how many spokes have this one's own letter
  };

  Context& context_;
  const Graph& graph_;
  std::vector<Letter> letters_;  // beside the graph's targets
  std::vector<Letter> equals_;   // for each generator: itself, or an earlier letter that it equals, or 0
  std::uint64_t equated_ = 0;
  std::vector<Path> paths_;  // by far vertex
  UnionFind components_;
  std::vector<Spoke> spokes_;
  std::vector<ShortWord> at_anchor_;
  std::vector<ShortWord> kept_;
  FlatMap<std::size_t> places_;
  std::size_t most_kept_;
};

}  // namespace

EdgePresentation edge_presentation(Context& context, const Graph& graph) { return EdgeLetters(context, graph).find(); }

}  // namespace dhom::detail::topology
