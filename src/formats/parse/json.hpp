#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/parse/draft.hpp"

namespace dhom::detail::formats {

enum class JsonKind : std::uint8_t { object, array, key, string, number, boolean, null };

/// A parsed JSON text, flat and small: 16 bytes a value, with the scalars' text in one string.
struct JsonTree {
  struct Node {
    std::uint64_t extent;  ///< of a container, the number of its descendants; of a scalar, its text's offset
    std::uint32_t size;    ///< the number of members, or of bytes of text
    JsonKind kind;
  };

  /// Appends a scalar.
  bool add(JsonKind kind, std::string_view text);
  /// Makes the values from `first` on the members of a new list or object.
  bool wrap(std::size_t first, JsonKind kind = JsonKind::array);
  /// The index past a value's last descendant.
  [[nodiscard]] std::size_t after(std::size_t at) const {
    return at + 1 + (nodes[at].kind <= JsonKind::array ? nodes[at].extent : 0);
  }

  std::vector<Node> nodes;
  std::string scalars;
  bool is_graph_call = false;  ///< the root lists the arguments of Mathematica's Graph[…]
};

/// A value within a tree.
class Json {
 public:
  explicit Json(const JsonTree& tree, std::size_t index = 0) : tree_(&tree), index_(index) {}

  [[nodiscard]] JsonKind kind() const { return tree_->nodes[index_].kind; }
  [[nodiscard]] bool is_object() const { return kind() == JsonKind::object; }
  [[nodiscard]] bool is_array() const { return kind() == JsonKind::array; }
  [[nodiscard]] bool is_container() const { return kind() <= JsonKind::array; }
  /// Whether it has members, and none is a list or an object.
  [[nodiscard]] bool is_flat() const { return size() > 0 && none_of(members(), &Json::is_container); }
  /// The number of members, or 0 for a scalar.
  [[nodiscard]] std::size_t size() const { return is_container() ? tree_->nodes[index_].size : 0; }
  /// Of a scalar.
  [[nodiscard]] std::string_view text() const;
  /// Nothing unless it is a number, and a count.
  [[nodiscard]] std::optional<std::uint64_t> count() const {
    return kind() == JsonKind::number ? count_in(text()) : std::nullopt;
  }
  /// A scalar's text. A tuple, which NetworkX writes as a list, is spelled as Python prints it.
  [[nodiscard]] std::string label() const;
  /// Of an object's member.
  [[nodiscard]] std::string_view key() const { return Json(*tree_, index_ - 1).text(); }
  [[nodiscard]] std::vector<Json> members() const;
  /// Of a container that has members.
  [[nodiscard]] Json front() const { return Json(*tree_, index_ + (is_object() ? 2 : 1)); }
  /// Of an object; empty for anything else.
  [[nodiscard]] Fields keys() const;
  /// The member under the first of these keys that is present.
  [[nodiscard]] std::optional<Json> find(std::initializer_list<std::string_view> keys) const;

 private:
  const JsonTree* tree_;
  std::size_t index_;
};

/// `start` is where the text begins. Its nesting must already have been checked.
JsonTree tree_of_json(std::string_view text, const Place& start);
/// Parses lists and dictionaries as Python, NumPy, Sage, Mathematica, Julia and MATLAB print them. Nothing is
/// evaluated. Tuples and sets become lists, and so does an edge such as 1 <-> 2.
JsonTree tree_of_printed(std::string_view text, const Place& file);
/// Cuts the next value out of a stream by its brackets, so that a list streams, and outlives a bad member.
std::string take_json_value(ByteStream& bytes, Place& place);

/// Whether the value is an object that holds a graph's vertices or edges under one of the usual keys.
bool is_json_graph(Json value);
/// The two ends, if the value is a short list, or an object with keys that name them.
std::optional<std::pair<Json, Json>> json_ends(Json edge, const ReadOptions& options);
/// The keys of a vertex and of its neighbours, as in {"id": "a", "neighbours": ["b"]}.
std::optional<std::pair<Json, Json>> json_vertex_with_neighbours(Json item);
/// As [[3, 0.5], [7, 2]] may be.
bool may_be_weighted_neighbours(Json list);
/// Whether the value has such a list for each vertex in turn, and not the edges of several graphs.
bool are_weighted_neighbours(Json value, const ReadOptions& options);
/// Shows that lists of neighbours count from 1, even if none of them names the last vertex.
bool are_symmetric_from_one(const std::vector<Json>& lists);

/// What a graph in brackets is read with. `place` is where its value starts, and `syntax` is the format's name.
struct JsonInput {
  const Source& source;
  Place place;
  std::string syntax = "JSON";
};

/// Works out the value's shape, and gives it to the table's rules or to one of the readers below.
Draft json_graph(Json value, const JsonInput& input);

/// For a value that `is_json_graph`.
Draft read_graph_object(Json object, const JsonInput& input);
Draft read_vertices_and_edges(Json vertices, Json edges, const JsonInput& input);
/// For a list of edges, or of Cytoscape's elements.
Draft read_edge_values(Json edges, const JsonInput& input);
/// For an object by label, a list in the order of the vertices, or a list of vertices with their neighbours.
Draft read_neighbour_values(Json lists, const JsonInput& input);

}  // namespace dhom::detail::formats
