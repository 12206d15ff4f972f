// TUDataset's and OGB's data sets keep many graphs in a few files: the edges of all, and which vertices are whose.
#include <deque>
#include <filesystem>
#include <tuple>

#include "formats/limits.hpp"
#include "formats/readers.hpp"

namespace dhom::detail::formats {
namespace {

constexpr std::string_view tu_mark = "_graph_indicator.txt";
constexpr std::string_view ogb_mark = "num-node-list.csv";

/// One file of a data set, a line of numbers at a time. A file that is absent has no lines.
class NumberLines {
 public:
  explicit NumberLines(std::optional<Source> source = {}) : source_(std::move(source)) {}

  [[nodiscard]] bool exists() const { return source_.has_value(); }
  [[nodiscard]] bool has_line() const { return !numbers_.empty(); }
  [[nodiscard]] Place here() const { return source_ ? source_->here() : Place{}; }

  std::string_view next_text() { return source_ ? trimmed(source_->next_line().value_or("")) : ""; }

  /// Empty at the end.
  const std::vector<double>& next() {
    numbers_.clear();
    for (std::string_view rest = source_ ? source_->next_content().value_or("") : ""; !rest.empty();) {
      const std::string_view field = take_field(rest);
      const auto count = count_in(field);
      const auto number = count ? static_cast<double>(*count) : numeric_value(field);
      if (!number) here().refuse("{} is not a number", cited(field));
      numbers_.push_back(*number);
    }
    return numbers_;
  }

  const std::vector<double>& need(std::string_view owner) {
    if (next().empty()) here().refuse("the file is cut short: it has no line for some {}", owner);
    return numbers_;
  }

  /// Of the last line.
  [[nodiscard]] std::uint64_t whole(std::size_t at, std::uint64_t least, std::uint64_t most) const {
    const double value = at < numbers_.size() ? numbers_[at] : no_weight;
    if (!(value >= static_cast<double>(least) && value <= static_cast<double>(most)) || !is_whole(value))
      here().refuse("expected a whole number from {} to {} in column {}", least, most, at + 1);
    return static_cast<std::uint64_t>(value);
  }

  void finish(std::string_view owners) {
    if (!next().empty()) here().refuse("the file has more lines than there are {}", owners);
  }

 private:
  std::optional<Source> source_;
  std::vector<double> numbers_;
};

class DataSet : public Collection {
 public:
  explicit DataSet(Source input) : Collection(std::move(input)) {
    list_files();
    const ReadOptions& options = source().options();
    auto sets = data_sets_among(paths_);
    std::erase_if(sets, [&](const auto& set) { return set.first.find(options.dataset) == std::string::npos; });
    if (sets.empty()) source().refuse("Is a directory, and holds no data set of TUDataset's or OGB's; name its files");
    if (sets.size() > 1) {
      source().refuse("it holds {} data sets ({}, {}, ...); choose one with --dataset", sets.size(),
                      cited(sets[0].first), cited(sets[1].first));
    }
    std::tie(prefix_, is_ogb_) = sets[0];
    edges_ = open(is_ogb_ ? "edge.csv" : "A.txt", true);
    sizes_ = open(is_ogb_ ? ogb_mark : tu_mark.substr(1), true);
    if (is_ogb_) edge_counts_ = open("num-edge-list.csv", true);
    classes_ = open(is_ogb_ ? "graph-label.csv" : "graph_labels.txt");
    if (!classes_.exists() && !is_ogb_) classes_ = open("graph_attributes.txt");
    vertex_labels_ = open(is_ogb_ ? "node-label.csv" : "node_labels.txt");
    vertex_data_ = open(is_ogb_ ? "node-feat.csv" : "node_attributes.txt");
    edge_data_ = open(is_ogb_                     ? "edge-feat.csv"
                      : options.weight == "label" ? "edge_labels.txt"
                                                  : "edge_attributes.txt");
    sizes_.next();
    if (!is_ogb_) read_all_members();
  }

 private:
  void list_files() {
    if (const std::string_view kind = archive_kind_of(source().head()); !kind.empty()) {
      paths_ = archive_.emplace(source().bytes(), kind).names();
      return;
    }
    std::error_code error;
    for (std::filesystem::recursive_directory_iterator at(source().path(), error), end; !error && at != end;
         at.increment(error)) {
      if (at.depth() >= 2) at.disable_recursion_pending();
      paths_.push_back(at->path().string());
      check_objects(paths_.size(), source().file());
    }
    if (error) source().refuse("cannot list it: {}", error.message());
    std::ranges::sort(paths_);
  }

  NumberLines open(std::string_view name, bool is_needed = false) {
    const std::string wanted = prefix_ + std::string(name);
    for (std::size_t at = 0; at < paths_.size(); ++at) {
      const std::string& path = paths_[at];
      if (!path.starts_with(wanted) || unpacked_name(path) != unpacked_name(wanted)) continue;
      ReadOptions options{.format = "csv"};
      if (archive_) options.held = std::make_shared<const std::string>(archive_->extract(at));
      const std::string shown = archive_ ? source().path() + ": " + path : path;
      return NumberLines(Source({.path = shown}, unpacked_bytes(shown, options), options));
    }
    if (is_needed) source().refuse("the data set lacks its file {}", cited(unpacked_name(wanted)));
    return NumberLines();
  }

  Draft empty_member() {
    Draft draft(source(), {.format = is_ogb_ ? "OGB data set" : "TUDataset", .lists_both_ends = true});
    if (!source().options().keeps_attributes && (vertex_labels_.exists() || vertex_data_.exists()))
      draft.account.drop("the attributes of the vertices");
    return draft;
  }

  void add_vertex(Draft& draft) {
    const std::uint64_t v = draft.vertex_count++;
    if (!source().options().keeps_attributes) return;
    std::size_t at = 0;
    for (NumberLines* lines : {&vertex_labels_, &vertex_data_}) {
      if (!lines->exists()) continue;
      const std::vector<double>& values = lines->need("vertices");
      const std::string kind = lines == &vertex_labels_ ? "label" : "attribute";
      for (std::size_t k = 1; v == 0 && k <= values.size(); ++k)
        draft.attributes.push_back({kind == "label" && values.size() == 1 ? kind : kind + std::to_string(k), {}});
      const auto is_of_kind = [&](const VertexAttribute& attribute) { return attribute.name.starts_with(kind); };
      if (how_many(draft.attributes, is_of_kind) != values.size())
        lines->here().refuse("the vertices differ in their number of {}s", kind);
      for (const double value : values) draft.attributes[at++].values.push_back(value);
    }
  }

  void add_edge(Edge edge, Draft& draft) {
    const ReadOptions& options = source().options();
    draft.account.weighted = edge_data_.exists();
    if (!edge_data_.exists() || !options.wants_weights()) return draft.add_edge(edge);
    const std::vector<double>& values = edge_data_.need("edges");
    const std::uint64_t column =
        options.weight.empty() || options.weight == "label" ? 1 : count_in(options.weight).value_or(0);
    const bool is_open = options.weight.empty() && values.size() > 1;
    if (is_open && options.keeps_attributes) return draft.add_edge(edge);  // the vertices have the values
    if (is_open || column == 0 || column > values.size())
      edge_data_.here().refuse("each edge has {}; choose one by its number with --weight",
                               counted(values.size(), "attribute"));
    draft.weight_name = options.weight;
    draft.add_edge(edge, values[column - 1], edges_.here().line);
  }

  /// TUDataset numbers the vertices of all graphs in one run, and lists the edges in any order.
  void read_all_members() {
    std::vector<Edge> places;  // of each vertex: its graph, and its index there
    for (; sizes_.has_line(); sizes_.next()) {
      const auto graph = static_cast<Vertex>(
          sizes_.whole(0, 1, std::min<std::uint64_t>(members_.size() + 1000, places.size() + 1000)) - 1);
      while (members_.size() <= graph) members_.push_back(empty_member());
      Draft& draft = members_[graph];
      places.push_back({graph, static_cast<Vertex>(draft.vertex_count)});
      draft.labels.numbers.push_back(checked_vertex_count(places.size(), sizes_.here()));
      add_vertex(draft);
    }
    while (!edges_.next().empty()) {
      const Edge one = places[edges_.whole(0, 1, places.size()) - 1];
      const Edge other = places[edges_.whole(1, 1, places.size()) - 1];
      if (one.first != other.first)
        edges_.here().refuse("the edge joins graphs {} and {}", one.first + 1, other.first + 1);
      add_edge({one.second, other.second}, members_[one.first]);
    }
    if (source().options().keeps_attributes) vertex_data_.finish("vertices");
  }

  /// OGB numbers the vertices of each graph from 0, and lists one graph after another.
  Draft read_next_member() {
    Draft draft = empty_member();
    const std::uint64_t vertices = sizes_.whole(0, 0, limits::vertices);
    edge_counts_.need("graphs");
    for (std::uint64_t left = edge_counts_.whole(0, 0, vertices == 0 ? 0 : std::uint64_t{1} << 53); left > 0; --left) {
      edges_.need("edges");
      const auto end = [&](std::size_t column) { return static_cast<Vertex>(edges_.whole(column, 0, vertices - 1)); };
      add_edge({end(0), end(1)}, draft);
    }
    checked_vertex_count(vertices, draft.edges.size(), sizes_.here());
    while (draft.vertex_count < vertices) add_vertex(draft);
    if (sizes_.next().empty()) edges_.finish("edges in num-edge-list.csv");
    return draft;
  }

  void parse(MemberDraft& member) override {
    if (!sizes_.has_line() && members_.empty()) return;
    member.draft = is_ogb_ ? read_next_member() : std::move(members_.front());
    member.draft->graph_class = as_utf8(classes_.next_text());
    if (!is_ogb_) members_.pop_front();
  }

  std::optional<Archive> archive_;
  std::vector<std::string> paths_;
  std::string prefix_;
  bool is_ogb_ = false;
  NumberLines edges_;
  NumberLines sizes_;
  NumberLines edge_counts_;
  NumberLines classes_;
  NumberLines vertex_labels_;
  NumberLines vertex_data_;
  NumberLines edge_data_;
  std::deque<Draft> members_;
};

}  // namespace

std::vector<std::pair<std::string, bool>> data_sets_among(const std::vector<std::string>& paths) {
  std::vector<std::pair<std::string, bool>> found;
  for (const std::string& path : paths) {
    const std::string_view name = unpacked_name(path);
    const std::string folder = path.substr(0, path.rfind('/') + 1);
    if (name.starts_with('.')) continue;
    if (name == ogb_mark) found.emplace_back(folder, true);
    if (name.ends_with(tu_mark))
      found.emplace_back(folder + std::string(name.substr(0, name.size() - tu_mark.size() + 1)), false);
  }
  return found;
}

void doubt_part_of_data_set(const std::string& path, const Place& file, Account& account) {
  const std::string_view name = unpacked_name(path);
  const std::string folder = path.substr(0, path.rfind('/') + 1);
  const auto beside = [&](std::string_view stem, std::string_view mark) -> std::string {
    std::error_code missing;
    std::string plain = fmt::format("{}{}{}", folder, stem, mark);
    if (std::filesystem::exists(plain, missing)) return plain;
    return std::filesystem::exists(plain + ".gz", missing) ? plain + ".gz" : "";
  };
  constexpr std::string_view advice =
      "give its folder or archive for each graph with all its vertices, or --format edgelist for this file alone";
  for (const std::string_view part :
       {"_A.txt", "_graph_indicator.txt", "_graph_labels.txt", "_node_labels.txt", "_edge_labels.txt",
        "_node_attributes.txt", "_edge_attributes.txt", "_graph_attributes.txt"}) {
    if (!name.ends_with(part)) continue;
    const bool has_rest = !beside(name.substr(0, name.size() - part.size()), tu_mark).empty();
    if (part != "_A.txt" && has_rest)
      file.refuse("this is one file of a TUDataset, and lists no edges; give its folder or archive");
    if (part == "_A.txt" && (has_rest || file_bytes(path)->peek().substr(0, 12).find(", ") != std::string_view::npos))
      account.doubt("this is one file of a TUDataset, whose graphs were read as one, less their isolated vertices; {}",
                    advice);
  }
  const bool is_part =
      is_one_of(name, {"edge.csv", "edge-feat.csv", "node-feat.csv", "graph-label.csv", "num-edge-list.csv", ogb_mark});
  const std::string sizes = is_part ? beside("", ogb_mark) : "";
  if (sizes.empty()) return;
  if (name != "edge.csv")
    file.refuse("this is one file of an OGB data set, and lists no edges; give its folder or archive");
  if (words_of(unpacked_bytes(sizes, {})->peek(64).substr(0, 64)).size() > 1)
    file.refuse("this is one file of an OGB data set, whose graphs would be laid over each other; {}", advice);
  account.doubt("this is one file of an OGB data set, and lacks the isolated vertices; {}", advice);
}

std::unique_ptr<GraphStream> open_data_set(Source source) { return std::make_unique<DataSet>(std::move(source)); }

}  // namespace dhom::detail::formats
