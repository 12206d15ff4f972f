// GraphML and GEXF. Both put <node id> and <edge source target> elements inside a <graph>; nested graphs are flattened.
#include <deque>
#include <exception>
#include <map>

#include "formats/limits.hpp"
#include "formats/parse/collection.hpp"
#include "formats/parse/declared.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

#ifdef DHOM_WITH_EXPAT
#include <expat.h>

namespace dhom::detail::formats {
namespace {

class Attributes {
 public:
  explicit Attributes(const char** pairs) : pairs_(pairs) {}

  [[nodiscard]] std::optional<std::string_view> find(std::string_view name) const {
    for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
      if (name == pair[0]) return pair[1];
    }
    return std::nullopt;
  }
  [[nodiscard]] std::string_view operator[](std::string_view name) const { return find(name).value_or(""); }

 private:
  const char** pairs_;
};

/// A graph that has been read to its closing tag.
struct Member {
  DeclaredGraph graph;
  std::optional<Error> fault;
};

/// Turns the elements of a document into members.
class Document {
 public:
  explicit Document(const ReadOptions& options) : options_(options) {}

  std::deque<Member>& finished() { return finished_; }

  void start(std::string_view name, const Attributes& attributes, const Place& place) {
    if (path_.size() >= limits::nesting) place.refuse("nested deeper than the limit of {}", limits::nesting);
    if (path_.empty() && name != "graphml" && name != "gexf") {
      place.refuse("this XML is neither GraphML nor GEXF: its root is {}; export one of those, or a table of edges",
                   cited(name));
    }
    // The user's data may hold any XML, with elements of any name.
    const bool foreign = !path_.empty() && is_one_of(path_.back(), {"data", "default", "desc", "?"});
    path_.emplace_back(foreign ? "?" : name);
    if (foreign) return;
    if (name == "key") add_key(attributes);
    if (name == "attributes") of_edges_ = attributes["class"] == "edge";
    if (name == "attribute") add_key(attributes["id"], attributes["title"], of_edges_, !of_edges_);
    if (name == "default" || name == "data") value_.clear();
    if (name == "data") key_ = nullptr;
    if (name == "graph" && !open_) {
      open_.emplace(Member{DeclaredGraph(path_[0] == "gexf" ? "GEXF" : "GraphML", options_)});
      open_->graph.set_name(attributes["id"]);
      graph_depth_ = path_.size();
    }
    within_member([&](DeclaredGraph& graph) { start_in_graph(name, attributes, place, graph); });
  }

  void end() {
    if (path_.back() == "data") in_caption_ = false;
    if (path_.back() == "default" && key_ != nullptr) key_->default_value = value_;
    if (path_.back() == "data" && key_ != nullptr) values()[key_->name] = value_;
    if (is_one_of(path_.back(), {"key", "attribute", "data"})) key_ = nullptr;
    if (path_.back() == "edge") within_member([&](DeclaredGraph& graph) { end_edge(graph); });
    if (path_.back() == "node") within_member([&](DeclaredGraph& graph) { end_node(graph); });
    if (open_ && path_.size() == graph_depth_) {
      finished_.push_back(std::move(*open_));
      open_.reset();
      nodes_.clear();
      edge_.reset();
    }
    path_.pop_back();
  }

  void text(std::string_view piece) {
    if (key_ != nullptr && value_.size() <= limits::label_bytes) value_ += piece;
    if (in_caption_ && !nodes_.empty() && nodes_.back().caption.size() <= limits::label_bytes) {
      nodes_.back().caption += piece;
    }
  }

 private:
  struct Node {
    std::string id;
    std::string caption;
    Place place;
    std::map<std::string, std::string> values;
  };

  struct Link {
    std::string source;
    std::string target;
    Place place;
    std::map<std::string, std::string> values;  ///< of the attributes that may be weights
  };
  /// An attribute of the vertices, or one of the edges that may be their weight.
  struct Key {
    std::string name;
    std::string default_value;
    bool is_of_edges = false;
    bool is_of_nodes = false;
  };

  template <class Step>
  void within_member(Step step) {
    if (!open_ || open_->fault) return;
    try {
      step(open_->graph);
    } catch (const Error& error) {
      open_->fault = error;
    }
  }

  /// NetworkX keeps labels in ids. igraph, Gephi and yEd number the nodes, and keep labels in data.
  void add_key(const Attributes& attributes) {
    const std::string name = lower_case(attributes["attr.name"]);
    add_key(attributes["id"], attributes.find("attr.name").value_or(attributes["id"]),
            !is_one_of(attributes["for"], {"node", "graph", "graphml"}),
            !is_one_of(attributes["for"], {"edge", "graph", "graphml"}));
    if (is_one_of(attributes["for"], {"edge", "graph", "graphml"})) return;
    if (name == "name" || (name == "label" && caption_key_.empty())) caption_key_ = attributes["id"];
    if (attributes["yfiles.type"] == "nodegraphics" && caption_key_.empty()) caption_key_ = attributes["id"];
  }

  void add_key(std::string_view id, std::string_view name, bool of_edges, bool of_nodes) {
    of_edges = of_edges && standing_as_weight(name, options_) > 0;
    if (!of_edges && (!of_nodes || keys_.size() >= limits::attributes)) return;
    if (keys_.size() < 2 * limits::attributes)
      key_ = &keys_.emplace_back(std::string(id), Key{std::string(name), {}, of_edges, of_nodes}).second;
  }

  /// Of the edge or the node that is open. GEXF numbers the attributes of each on their own.
  Key* find_key(std::string_view id) {
    for (auto& [known, key] : keys_) {
      if (known == id && (edge_ ? key.is_of_edges : key.is_of_nodes && !nodes_.empty())) return &key;
    }
    return nullptr;
  }

  std::map<std::string, std::string>& values() { return edge_ ? edge_->values : nodes_.back().values; }

  void add_defaults(bool Key::*applies, std::map<std::string, std::string>& values) const {
    for (const auto& [id, key] : keys_) {
      if (key.*applies && !key.default_value.empty()) values.emplace(key.name, key.default_value);
    }
  }

  void end_edge(DeclaredGraph& graph) {
    if (!edge_) return;
    add_defaults(&Key::is_of_edges, edge_->values);
    for (const auto& [name, value] : edge_->values) graph.offer_attribute(name, value);
    graph.add_edge(edge_->source, edge_->target, edge_->place);
    edge_.reset();
  }

  static bool is_made_up(std::string_view id) { return count_in(id.substr(id.starts_with('n') ? 1 : 0)).has_value(); }

  void start_in_graph(std::string_view name, const Attributes& attributes, const Place& place, DeclaredGraph& graph) {
    Account& account = graph.account();
    if (name == "graph") {
      directed_ = attributes["edgedefault"] == "directed" || attributes["defaultedgetype"] == "directed";
    } else if (name == "node") {
      if (!attributes.find("id")) place.refuse("a node has no id");
      nodes_.push_back({std::string(attributes["id"]), std::string(attributes["label"]), place});
    } else if (name == "edge") {
      if (!attributes.find("source") || !attributes.find("target")) place.refuse("an edge lacks its source or target");
      end_edge(graph);  // one that holds a graph of its own
      edge_ = {std::string(attributes["source"]), std::string(attributes["target"]), place};
      if (const auto weight = attributes.find("weight")) edge_->values["weight"] = *weight;
      if (path_[0] == "gexf" && options_.weight.empty()) graph.set_default_weight(1);
      account.directed =
          account.directed || directed_ || attributes["directed"] == "true" || attributes["type"] == "directed";
    } else if (name == "data") {
      in_caption_ = path_[path_.size() - 2] == "node" && !caption_key_.empty() && attributes["key"] == caption_key_ &&
                    is_made_up(nodes_.back().id);
      key_ = find_key(attributes["key"]);
      if (key_ == nullptr && edge_) graph.pass_over_attribute();
    } else if (name == "attvalue") {
      const Key* const key = find_key(attributes.find("for").value_or(attributes["id"]));
      if (key != nullptr) values()[key->name] = attributes["value"];
      if (key == nullptr && edge_) graph.pass_over_attribute();
    } else if (name == "hyperedge" || name == "locator") {
      place.refuse("a <{}> is not supported: the graph must be made of nodes and edges in this file", name);
    }
  }

  void end_node(DeclaredGraph& graph) {
    Node& node = nodes_.back();
    graph.add_new_vertex(node.id, trimmed(node.caption), node.place);
    add_defaults(&Key::is_of_nodes, node.values);
    for (const auto& [name, value] : node.values) graph.offer_vertex_attribute(name, value);
    nodes_.pop_back();
  }

  const ReadOptions& options_;
  std::vector<std::string> path_;
  std::deque<Member> finished_;
  std::optional<Member> open_;
  std::size_t graph_depth_ = 0;
  std::vector<Node> nodes_;
  std::string caption_key_;
  std::optional<Link> edge_;
  std::deque<std::pair<std::string, Key>> keys_;
  Key* key_ = nullptr;  ///< the one being declared, or given a value
  std::string value_;
  bool of_edges_ = false;
  bool in_caption_ = false;
  bool directed_ = false;
};

class XmlStream : public Collection {
 public:
  // The source has already decoded the text, whatever it declares.
  explicit XmlStream(Source input) : Collection(std::move(input)), parser_(XML_ParserCreate("UTF-8"), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_start, on_end);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetEntityDeclHandler(parser_.get(), on_entity);
    while (!source().bytes().peek().empty() && is_blank(source().bytes().peek()[0])) {
      blank_lines_ += source().bytes().peek()[0] == '\n' ? 1U : 0U;
      source().bytes().skip(1);
    }
  }

 private:
  std::optional<InputGraph> read_member() override {
    if (!has_more()) return std::nullopt;
    Member next = std::move(document_.finished().front());
    document_.finished().pop_front();
    return member([&] {
      if (next.fault) throw Error(*next.fault);
      return std::move(next.graph).finish(source());
    });
  }

  /// Damage is reported once the graphs before it have been handed out.
  bool has_more() override {
    while (document_.finished().empty() && !ended_ && !failure_) feed();
    if (document_.finished().empty() && failure_) std::rethrow_exception(failure_);
    return !document_.finished().empty();
  }

  void feed() {
    // Expat scans an unfinished token again on each call, so a long one is fed in ever larger pieces.
    const auto parsed = static_cast<std::uint64_t>(std::max<XML_Index>(XML_GetCurrentByteIndex(parser_.get()), 0));
    const std::uint64_t pending = fed_ - std::min(fed_, std::max(parsed, last_event_));
    if (pending > limits::line_bytes / 4)
      here().refuse("a tag is longer than the limit of {} MiB", limits::line_bytes >> 22);
    const std::string_view text = source().bytes().peek(pending + 1);
    ended_ = text.empty();
    const XML_Status status = XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), ended_ ? 1 : 0);
    source().bytes().skip(text.size());
    fed_ += text.size();
    if (status == XML_STATUS_OK || failure_) return;
    const XML_Error code = XML_GetErrorCode(parser_.get());
    guarded([&] {
      if (ended_) here().refuse("the XML is cut short");
      here().refuse("bad XML: {}{}", XML_ErrorString(code),
                    code == XML_ERROR_INVALID_TOKEN ? "; if it is not UTF-8, give --encoding" : "");
    });
  }

  Place here() { return source().at(XML_GetCurrentLineNumber(parser_.get()) + blank_lines_); }

  /// An exception must not pass through expat, which is C.
  template <class Step>
  void guarded(Step step) {
    if (failure_) return;
    last_event_ = fed_;
    try {
      step();
    } catch (...) {
      failure_ = std::current_exception();
      XML_StopParser(parser_.get(), XML_FALSE);
    }
  }

  static void on_start(void* self, const char* tag, const char** attributes) {
    auto& stream = *static_cast<XmlStream*>(self);
    const std::string_view name = tag;
    stream.guarded(
        [&] { stream.document_.start(name.substr(name.rfind(':') + 1), Attributes(attributes), stream.here()); });
  }
  static void on_end(void* self, const char* /*tag*/) {
    auto& stream = *static_cast<XmlStream*>(self);
    stream.guarded([&] { stream.document_.end(); });
  }
  static void on_text(void* self, const char* text, int length) {
    auto& stream = *static_cast<XmlStream*>(self);
    stream.guarded([&] { stream.document_.text({text, static_cast<std::size_t>(length)}); });
  }
  static void on_entity(void* self, const char* /*name*/, int /*is_parameter*/, const char* /*value*/, int /*length*/,
                        const char* /*base*/, const char* /*system*/, const char* /*public_id*/,
                        const char* /*notation*/) {
    auto& stream = *static_cast<XmlStream*>(self);
    stream.guarded([&] { stream.here().refuse("the XML declares an entity, which a graph file has no need of"); });
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  Document document_{source().options()};
  std::exception_ptr failure_;
  std::uint64_t blank_lines_ = 0;
  std::uint64_t fed_ = 0;
  std::uint64_t last_event_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<GraphStream> open_xml(Source source) { return std::make_unique<XmlStream>(std::move(source)); }

}  // namespace dhom::detail::formats
#else
namespace dhom::detail::formats {

std::unique_ptr<GraphStream> open_xml(Source source) { refuse_without("expat", "XML", source.file()); }

}  // namespace dhom::detail::formats
#endif
