#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/number_table.hpp"
#include "formats/parse/fields.hpp"
#include "formats/source.hpp"

namespace dhom::detail::formats {

/// Numbers labels in the order in which they first appear.
class Names {
 public:
  /// Text that is not UTF-8 is read as Windows-1252.
  Vertex add(std::string_view name, const Place& place);
  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const;
  [[nodiscard]] std::size_t size() const { return names_.size(); }
  [[nodiscard]] const std::string& operator[](Vertex v) const { return names_[v]; }

 private:
  friend struct Draft;
  [[nodiscard]] std::size_t slot_of(std::string_view name) const;

  std::vector<std::string> names_;
  std::vector<Vertex> slots_ = std::vector<Vertex>(16, no_vertex);
  bool guessed_code_page_ = false;
};

/// How sure it is that a column or attribute of this name holds the weights: 0 for not at all.
int standing_as_weight(std::string_view name, const ReadOptions& options);

/// Picks each edge's weight from among its named attributes.
class WeightAttributes {
 public:
  explicit WeightAttributes(const ReadOptions& options) : options_(&options) {}

  /// False if it is no weight.
  bool offer(std::string_view name, std::string_view value);
  /// Each entry of a dictionary as Python prints it: {'weight': 2, 'colour': 'red'}.
  void offer_dictionary(std::string_view text);
  /// The weight among the attributes offered since the last call, or `no_weight`. If weights are wanted, it refuses
  /// to choose between two attributes, and refuses a value that is not a number.
  double take(const Place& place);
  [[nodiscard]] bool has_offer() const { return standing_ > 0; }
  /// Of the attribute that the weights came from.
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  const ReadOptions* options_;
  std::string name_;
  int standing_ = 0;
  std::string best_name_;
  std::string best_value_;
  std::string rival_name_;
};

/// A graph as a file gives it, with loops, repeats and directions. Every parser of graphs fills one.
struct Draft {
  Draft(const Source& from, Account with, std::uint64_t vertices = 0)
      : source(&from), account(std::move(with)), vertex_count(vertices), offered(from.options()) {}

  [[nodiscard]] const ReadOptions& options() const { return source->options(); }
  /// Notes the weight and the line only if the caller of the readers needs them.
  void add_edge(Edge edge, double weight = no_weight, std::uint64_t line = 0);
  /// Its weight is spelled in `field`, or is missing.
  void add_edge(Edge edge, std::string_view field, const Place& place);
  /// Of a sparse matrix. A stored zero is no edge, but in a filtration it is one of length 0.
  void add_entry(Edge edge, double value, const Place& place);
  /// Takes two vertices off the line, which numbers them from 1.
  [[nodiscard]] Edge take_ends(std::string_view& line, const Place& place) const;

  // The ways to give the vertices their labels, once the edges are in.
  /// Those in `names`. If all spell whole numbers, then 33 and 3.3e+01 are one vertex, unless they are `verbatim`.
  void take_names(bool verbatim = false);
  /// The distinct numbers, in ascending order. The edges index `numbers` before the call.
  void number_by_value(const std::vector<std::int64_t>& numbers);
  void number_from_one(const Place& place);
  /// False, and no change, unless they tell all the vertices apart.
  bool prefer_captions(std::vector<std::string> captions);
  /// L1, L2, … for the first `rows` vertices, and R1, R2, … for the others.
  void number_sides(std::uint64_t rows);
  /// Makes the edges' first ends and their second ends two sets of vertices, L… and R….
  void separate_sides();

  /// Takes the names that are left, and applies the threshold.
  InputGraph finish() &&;

  const Source* source;
  Account account;
  std::uint64_t vertex_count;
  std::vector<Edge> edges;
  Labels labels;
  std::string name;                    ///< empty to take the file's
  std::vector<double> weights;         ///< of the first edges, or `no_weight`; the others have none
  std::vector<std::uint64_t> lines;    ///< likewise
  std::string weight_name;             ///< of the column or attribute
  bool zero_may_mean_no_edge = false;  ///< as in a table, and not in a format that declares each edge
  bool has_two_sides = false;
  std::vector<VertexAttribute> attributes;
  std::string graph_class;
  std::uint64_t stored_zeros = 0;
  bool has_infinity = false;
  Names names;
  WeightAttributes offered;
};

inline constexpr const char* indistinct_labels = "labels that do not tell the vertices apart";
/// The warning about a list that has weights of zero, and does not name every pair.
inline constexpr const char* zero_weights_warning =
    "some weights are 0, and they were read as edges; if 0 means no edge, give --threshold T --above, with T the least "
    "weight of an edge";
/// Whether so many rows can name every pair of so many vertices, as a matrix does that was melted into a list.
bool may_list_every_pair(std::uint64_t rows, std::uint64_t vertices);
/// The weight in a field, which must be a number or missing if weights are wanted.
double weight_in(std::string_view field, const ReadOptions& options, const Place& place);
/// Drops the edges that the threshold, or a weight of zero, rules out. Refuses a draft that lacks weights it needs.
void apply_weights(Draft& draft);
/// Gives `input`, which has its graph, the one line and the warnings. The file gave `entries` pairs, of which `loops`
/// were loops.
void report(Account account, const Source& source, std::uint64_t entries, std::uint64_t loops, InputGraph& input);
/// Refuses a number of vertices that is past the limit.
Vertex checked_vertex_count(std::uint64_t count, const Place& place);
/// Also refuses more vertices than a file with so few edges can stand for.
Vertex checked_vertex_count(std::uint64_t count, std::uint64_t edge_count, const Place& place);
/// The index of the vertex that a file of `count` vertices numbers from 1.
Vertex vertex_from_one(std::string_view word, std::uint64_t count, const Place& place);
/// Builds a graph whose file declares its vertices by id, before or after the edges that use them.
class DeclaredGraph {
 public:
  DeclaredGraph(const Source& source, std::string format) : draft(source, {std::move(format)}) {}

  /// `caption` is the label that the file shows, if it has one beside the id. False if the id is already declared.
  bool add_vertex(std::string_view id, std::string_view caption, const Place& place);
  /// Like `add_vertex`, but refuses an id that is already declared.
  void add_new_vertex(std::string_view id, std::string_view caption, const Place& place);
  /// An attribute of the vertex that was declared last. Only numbers are kept.
  void offer_vertex_attribute(std::string_view name, std::string_view value);
  /// An attribute of the edge that will be added next.
  void offer_attribute(std::string_view name, std::string_view value);
  /// The edge has an attribute that is not offered.
  void pass_over_attribute() { draft.account.drop_quietly("the other attributes of the edges"); }
  /// `weight` counts if no attribute gives one.
  void add_edge(std::string_view source, std::string_view target, const Place& place, double weight = no_weight);
  /// If the file declares any vertex, it must declare all that its edges use.
  Draft finish() &&;

  Draft draft;
  double default_weight = no_weight;  ///< of the edges for which the file gives none, if it gives one for others

 private:
  struct Entry {
    std::string caption;
    std::uint64_t first_line;
    bool declared = false;
  };
  Vertex mention(std::string_view id, const Place& place);

  std::vector<bool> has_weight_;  ///< of each edge: whether the file gives one, even if that is NaN
  Names attribute_names_;
  std::vector<Entry> entries_;
  std::vector<Vertex> declared_;
};

/// Decides which cells of a dense matrix are edges, whatever the file that it came from.
///
/// A zero or a missing value is no edge. Nor is infinity, in a matrix that has no zero off its diagonal: there the
/// cells are distances. Every other number is an edge, and its weight.
class MatrixCells {
 public:
  /// `value` is `no_weight` for NaN, NA and the like.
  void add(Edge cell, double value);
  /// The next row, whose first value is in `first_column`.
  void add_row(std::span<const double> values, std::uint64_t first_column = 0, std::uint64_t line = 0);
  /// Column j becomes column `new_columns[j]`.
  void move_columns(std::span<const Vertex> new_columns);

  [[nodiscard]] bool is_binary() const { return binary_; }
  [[nodiscard]] bool has_zero_diagonal() const;
  /// The cells must have come in ascending order.
  [[nodiscard]] bool is_symmetric() const;
  /// Gives the draft its edges. It must know its vertex count.
  void move_to(Draft& draft) &&;

 private:
  std::vector<Edge> entries_;  ///< the cells that are neither zero nor missing
  std::vector<double> values_;
  std::vector<std::uint64_t> lines_;
  bool binary_ = true;
  // These count cells off the diagonal.
  std::uint64_t zeros_ = 0;
  std::uint64_t missing_ = 0;
  std::uint64_t infinite_ = 0;
};

/// Of a square table, whose columns are in the order of its rows.
Draft read_adjacency(const NumberTable& table, const Source& source);
/// The rows are one set of vertices, and the columns another.
Draft read_biadjacency(const NumberTable& table, const Source& source);
/// A row for each vertex and a column for each edge, or the other way round.
Draft read_incidence(const NumberTable& table, const Source& source);
bool is_incidence(const NumberTable& table);
/// The lower or the upper half of an adjacency matrix.
Draft read_triangle(const NumberTable& table, bool is_lower, bool has_diagonal, const Source& source);

/// What a parser makes of one member of a collection. It leaves both empty at the end of the file.
struct MemberDraft {
  /// After a fault, the parser goes on to the member's end, and its steps are skipped.
  template <class Step>
  void attempt(const Step& step) {
    try {
      if (!fault) step();
    } catch (const Error& error) {
      fault = error;
    }
  }

  std::optional<Draft> draft;
  std::optional<Error> fault;
};

/// What the formats that may hold one graph or many have in common: names, positions and bad members.
class Collection : public GraphStream {
 public:
  explicit Collection(Source source) : source_(std::move(source)) {}
  std::optional<InputGraph> next() final;
  [[nodiscard]] std::uint64_t bytes_read() const final { return source_.bytes_read(); }

 protected:
  Source& source() { return source_; }

 private:
  /// Throws if the damage leaves no further member to read.
  virtual void parse(MemberDraft& member) = 0;

  Source source_;
  MemberDraft second_;  ///< read ahead, since the only member of a file has its name, and its fault is the file's
  std::optional<Error> damage_;  ///< met in reading ahead, and reported in its turn
  std::uint64_t position_ = 0;
};

/// For a member that has no name of its own. Positions count from 1.
std::string member_name(const Source& source, std::uint64_t position);
/// Its message has the position after the file's name.
InputGraph bad_member(const Error& error, const Source& source, std::uint64_t position);
/// Names the members as a `Collection` does.
std::vector<InputGraph> finish_all(std::vector<Draft> members);

}  // namespace dhom::detail::formats
