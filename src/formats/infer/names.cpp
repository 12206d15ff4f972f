#include "formats/infer/names.hpp"

#include <array>
#include <tuple>

namespace dhom::detail::formats {
namespace {

using WordPair = std::pair<std::string_view, std::string_view>;

std::vector<WordPair> pairs_in(std::string_view text) {
  std::vector<WordPair> pairs;
  for (const std::string_view pair : words_of(text))
    pairs.emplace_back(pair.substr(0, pair.find('/')), pair.substr(pair.find('/') + 1));
  return pairs;
}

bool holds_any(std::string_view name, std::initializer_list<std::string_view> parts) {
  const std::string lower = lower_case(name);
  return any_of(parts, [&](std::string_view part) { return holds(lower, part); });
}

/// "From Node-ID" becomes "fromnodeid".
std::string bare(std::string_view name) {
  std::string text = lower_case(name.substr(0, 64));
  std::erase_if(text,
                [](char c) { return static_cast<unsigned char>(c) < 0x80 && !is_digit(c) && (c < 'a' || c > 'z'); });
  return text;
}

/// What is left of two names, if they are the same but for the pair's words at their starts or at their ends.
std::optional<std::string_view> common_stem(std::string_view one, std::string_view other, const WordPair& pair) {
  if (one.size() + pair.second.size() != other.size() + pair.first.size()) return std::nullopt;
  if (one.starts_with(pair.first) && other.starts_with(pair.second) && other.ends_with(one.substr(pair.first.size()))) {
    return one.substr(pair.first.size());
  }
  if (!one.ends_with(pair.first) || !other.ends_with(pair.second)) return std::nullopt;
  one.remove_suffix(pair.first.size());
  return other.starts_with(one) ? std::optional(one) : std::nullopt;
}

bool names_a_vertex(std::string_view stem) {
  for (const std::string_view ending : {"id", "name", "label", "index"}) {
    if (stem.ends_with(ending)) stem.remove_suffix(ending.size());
  }
  return is_one_of(stem, {"",         "node",      "vertex",  "v",          "var",  "col",     "column",
                          "endpoint", "gene",      "protein", "interactor", "user", "person",  "actor",
                          "author",   "character", "item",    "word",       "city", "station", "airport",
                          "country",  "entity",    "neuron",  "ip",         "page", "knoten",  "participant"});
}

/// As "Entrez Gene Interactor" does, and "Organism Interactor" does not.
bool qualifies_a_vertex(std::string_view stem) {
  return (stem.ends_with("interactor") || stem.ends_with("node") || stem.ends_with("vertex") ||
          stem.ends_with("protein")) &&
         !holds_any(stem, {"organism", "tax", "synonym", "alias", "alt", "type", "role", "degree", "class"});
}

/// 0 if the noun is unknown. Those between two bars may name the same vertices.
std::size_t kind_of_noun(std::string_view noun) {
  std::string_view kinds =
      "user customer author actor person member reviewer student patient employee friend follower followee manager "
      "director player voter editor developer buyer teacher neighbor neighbour contact | item movie film title product "
      "book song track article paper publication game video recipe anime app page post document doc | gene protein tf "
      "| disease phenotype | drug compound | group team club community | tag genre category keyword | word term | "
      "event session | course | company business store shop restaurant | venue location place poi | plant | pollinator "
      "| artist | project repo repository";
  for (std::size_t kind = 1; !kinds.empty(); ++kind) {
    if (has(words_of(take_field(kinds, "|")), noun)) return kind;
  }
  return 0;
}

/// The name less an ending such as "id", and whether it had one.
std::pair<std::string, bool> noun_in(std::string_view name) {
  const std::string plain = bare(name);
  for (const std::string_view ending : {"id", "idx", "index"}) {
    if (plain.ends_with(ending)) return {plain.substr(0, plain.size() - ending.size()), true};
  }
  return {plain, false};
}

std::optional<Evidence> evidence_for(std::string_view one, std::string_view other) {
  static const std::vector<WordPair> roles = pairs_in(
      "source/target from/to src/dst src/tgt src/dest src/trg source/destination source/dest source/sink "
      "origin/destination origin/dest start/end head/tail sender/recipient sender/receiver parent/child citing/cited "
      "caller/callee follower/followee ego/alter bait/prey regulator/target pre/post row/col von/nach quelle/ziel "
      "origen/destino");
  // These tell two columns apart, but data on an edge may have them too.
  static const std::vector<WordPair> counters = pairs_in(
      "1/2 a/b u/v i/j 0/1 x/y one/two s/t home/away winner/loser exporter/importer subject/object pickup/dropoff "
      "pu/do");
  // The ends of a knowledge graph's triples. They are too short to be told as parts of longer names.
  static const std::vector<WordPair> initials = pairs_in("h/t hid/tid s/o sid/oid subj/obj");
  for (const WordPair& pair : roles) {
    const auto stem = common_stem(one, other, pair);
    if (!stem || names_edge_data(*stem)) continue;
    if (!names_a_vertex(*stem)) return Evidence::weak;
    return pair == roles[0] || pair == roles[1] ? Evidence::standard : Evidence::roles;
  }
  for (const WordPair& pair : counters) {
    const auto stem = common_stem(one, other, pair);
    if (!stem || names_edge_data(*stem)) continue;
    if (!stem->empty() && names_a_vertex(*stem)) return Evidence::numbered;
    return qualifies_a_vertex(*stem) ? Evidence::qualified : Evidence::weak;
  }
  return has(initials, WordPair(one, other)) ? std::optional(Evidence::weak) : std::nullopt;
}

bool names_sheet_of_edges(std::string_view sheet) { return holds_any(sheet, {"edge", "link", "adjacency"}); }

}  // namespace

std::vector<EndColumns> paired_columns_among(std::span<const std::string_view> names) {
  constexpr std::size_t most_columns = 64;
  std::vector<std::string> plain;
  for (const std::string_view name : names.first(std::min(names.size(), most_columns))) plain.push_back(bare(name));
  std::vector<EndColumns> pairs;
  for (std::size_t i = 0; i < plain.size(); ++i) {
    for (std::size_t j = 0; j < plain.size(); ++j) {
      if (const auto evidence = i == j ? std::nullopt : evidence_for(plain[i], plain[j]))
        pairs.push_back({i, j, *evidence});
    }
  }
  const auto standing = [&](const EndColumns& pair) {
    const std::string& name = plain[pair.source];
    // "source" is ahead of "source_label". A database's own ids are never missing, as symbols may be.
    const std::size_t rank = pair.evidence == Evidence::qualified ? std::size_t{!holds(name, "id")} : name.size();
    return std::tuple(pair.evidence, pair.evidence == Evidence::weak ? 0 : rank, pair.source, pair.target);
  };
  std::ranges::sort(pairs, {}, standing);
  return pairs;
}

std::optional<EndColumns> end_columns_among(std::span<const std::string_view> names) {
  const std::vector<EndColumns> pairs = paired_columns_among(names);
  return pairs.empty() ? std::nullopt : std::optional(pairs[0]);
}

bool name_the_ends(std::span<const std::string_view> names, Evidence least) {
  const auto ends = end_columns_among(names);
  return ends && ends->evidence <= least;
}

VertexKinds kinds_named_by(std::string_view one, std::string_view other) {
  if (end_columns_among(std::array{one, other})) return VertexKinds::one;
  const auto [first, first_is_id] = noun_in(one);
  const auto [second, second_is_id] = noun_in(other);
  if (kind_of_noun(first) != 0 && kind_of_noun(second) != 0)
    return kind_of_noun(first) == kind_of_noun(second) ? VertexKinds::one : VertexKinds::two;
  const bool related = holds(first, second) || holds(second, first);
  return first_is_id && second_is_id && !related ? VertexKinds::unknown : VertexKinds::one;
}

bool names_row_numbers(std::string_view name) {
  return name.empty() || name == "#" ||
         is_one_of(bare(name), {"unnamed0", "unnamed01", "index", "idx", "level0", "edge", "edgeid", "eid", "row",
                                "rowid", "rownames", "no", "nr"});
}

bool names_vertex_count(std::string_view name) {
  return is_one_of(bare(name), {"n", "nv", "nnodes", "nvertices", "numnodes", "numvertices", "nodecount", "vertexcount",
                                "numberofnodes", "numberofvertices"});
}

bool names_totals(std::string_view name) {
  return is_one_of(bare(name), {"total", "totals", "grandtotal", "sum", "all", "degree", "deg"});
}

bool names_weights(std::string_view name) {
  const std::string plain = bare(name);
  return holds(plain, "weight") || plain.ends_with("score") ||
         is_one_of(plain, {"value", "count", "cost", "distance", "length", "strength", "rating", "gewicht", "w", "wt",
                           "dist", "freq", "frequency", "corr", "correlation", "similarity", "capacity"});
}

bool names_edge_data(std::string_view name) {
  const std::string plain = bare(name);
  return names_weights(name) || plain.starts_with("time") || plain.ends_with("time") || plain.starts_with("date") ||
         is_one_of(plain, {"t", "ts", "year", "day", "type", "interaction", "relation", "port", "lat", "lon", "lng",
                           "latitude", "longitude"});
}

bool names_time(std::string_view name) {
  const std::string lower = lower_case(name);
  const std::string_view word = std::string_view(lower).substr(0, lower.find_first_of(" _([."));
  return is_one_of(word, {"time", "times", "timestamp", "datetime", "date"}) ||
         is_one_of(lower, {"t", "year", "month", "day", "hour", "seconds", "epoch", "step", "frame"});
}

/// As "point_id" and "SampleID" do, and "lipid" does not.
bool names_ids(std::string_view name) {
  const std::string lower = lower_case(name);
  const std::string_view word = std::string_view(lower).substr(lower.find_last_of(" _.") + 1);
  return word == "id" || name.ends_with("ID") || name.ends_with("Id") ||
         is_one_of(lower, {"index", "idx", "unnamed: 0", "level_0"});
}

bool names_classes(std::string_view name) {
  return is_one_of(lower_case(name),
                   {"label", "labels", "class", "cluster", "group", "category", "target", "species", "batch"});
}

bool names_coordinates(const std::vector<std::string>& names) {
  const auto is_coordinate = [](std::string_view name) {
    const std::string lower = lower_case(name);
    const std::string_view stem = std::string_view(lower).substr(0, lower.find_first_of("0123456789_ ."));
    return is_one_of(stem, {"x", "y", "z", "pc", "dim", "coord", "umap", "tsne"});
  };
  return names.size() >= 2 && std::all_of(names.end() - 2, names.end(), is_coordinate) &&
         (names.size() <= 4 || !lower_case(names.back()).starts_with('x'));
}

bool names_similarity(std::string_view name) {
  return !holds_any(name, {"dis", "length", "cost"}) &&
         (is_one_of(lower_case(name), {"r", "rho", "cor", "corr", "sim", "count", "pearson", "spearman", "cosine"}) ||
          holds_any(name, {"similar", "correl", "strength", "affinity", "score", "confidence", "frequency", "coherence",
                           "capacity"}));
}

bool names_edges(std::string_view path) {
  return is_one_of(lower_case(path.substr(path.rfind('/') + 1)),
                   {"edges", "edge_index", "edge_list", "edgelist", "links"});
}

bool names_adjacency(std::string_view path) {
  const std::string name = lower_case(path.substr(path.rfind('/') + 1));
  return name.starts_with("adj") || is_one_of(name, {"a", "matrix"});
}

bool may_hold_the_data(std::string_view sheet, const std::vector<std::string>& sheets) {
  return any_of(sheets, names_sheet_of_edges) ? names_sheet_of_edges(sheet)
                                              : sheets.size() == 1 || !holds_any(sheet, {"readme", "notes", "about"});
}

std::string_view sheet_of_vertices(const std::vector<std::string>& sheets) {
  for (const std::string& sheet : sheets) {
    if (any_of(sheets, names_sheet_of_edges) && !names_sheet_of_edges(sheet) && holds_any(sheet, {"node", "vertices"}))
      return sheet;
  }
  return {};
}

}  // namespace dhom::detail::formats
