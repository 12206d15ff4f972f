// GraphML and GEXF. Both put <node id> and <edge source target> elements inside a <graph>; nested graphs are flattened.
#include "formats/parse/xml.hpp"

#include <deque>
#include <map>

#include "formats/limits.hpp"
#include "formats/readers.hpp"

namespace dhom::detail::formats {
#ifdef DHOM_WITH_EXPAT
namespace {

/// Expat allows nothing before the declaration.
Place after_blanks(Source& source) {
  Place place = source.at(1);
  for (ByteStream& bytes = source.bytes(); !bytes.peek().empty() && is_blank(bytes.peek()[0]); bytes.skip(1))
    place.line += bytes.peek()[0] == '\n' ? 1U : 0U;
  return place;
}

class XmlStream : public Collection {
 public:
  // The source has already decoded the text, whatever it declares.
  explicit XmlStream(Source input) : Collection(std::move(input)), xml_("UTF-8", after_blanks(source())) {
    xml_.on_start = [this](std::string_view name) { start(name); };
    xml_.on_end = [this](std::string_view /*name*/) { end(); };
    xml_.on_text = [this](std::string_view piece) {
      if (key_ != nullptr && value_.size() <= limits::label_bytes) value_ += piece;
      if (in_caption_ && !nodes_.empty() && nodes_.back().other.size() <= limits::label_bytes)
        nodes_.back().other += piece;
    };
  }

 private:
  /// A node's id and caption, or an edge's ends.
  struct Item {
    std::string id;
    std::string other;
    Place place;
    std::map<std::string, std::string> values;
  };
  /// An attribute of the vertices, or one of the edges that may be their weight.
  struct Key {
    std::string id;
    std::string name;
    bool is_of_edges = false;
    bool is_of_nodes = false;
    std::string default_value;
  };

  /// Damage is reported once the graphs before it have been handed out.
  void parse(MemberDraft& member) override {
    while (finished_.empty() && !ended_ && !damage_.fault) damage_.attempt([&] { feed(); });
    if (finished_.empty() && damage_.fault) throw Error(*damage_.fault);
    if (finished_.empty()) return;
    member = std::move(finished_.front());
    finished_.pop_front();
  }

  /// A long token is fed in ever larger pieces.
  void feed() {
    if (pending_ > limits::line_bytes / 4)
      xml_.here().refuse("a tag is longer than the limit of {} MiB", limits::line_bytes >> 22);
    const std::string_view text = source().bytes().peek(pending_ + 1);
    ended_ = text.empty();
    const XML_Error code = xml_.feed(text, ended_);
    source().bytes().skip(text.size());
    pending_ = std::exchange(xml_.events, 0) > 0 ? 0 : pending_ + text.size();
    if (code == XML_ERROR_NONE) return;
    if (ended_) xml_.here().refuse("the XML is cut short");
    xml_.here().refuse("bad XML: {}{}", XML_ErrorString(code),
                       code == XML_ERROR_INVALID_TOKEN ? "; if it is not UTF-8, give --encoding" : "");
  }

  void start(std::string_view name) {
    if (path_.empty() && name != "graphml" && name != "gexf") {
      xml_.here().refuse(
          "this XML is neither GraphML nor GEXF: its root is {}; export one of those, or a table of edges",
          cited(name));
    }
    // The user's data may hold any XML, with elements of any name.
    const bool foreign = !path_.empty() && is_one_of(path_.back(), {"data", "default", "desc", "?"});
    path_.emplace_back(foreign ? "?" : name);
    if (foreign) return;
    if (name == "key") add_graphml_key();
    if (name == "attributes") of_edges_ = xml_["class"] == "edge";
    if (name == "attribute") add_key(xml_["title"], of_edges_, !of_edges_);
    if (name == "default" || name == "data") value_.clear();
    if (name == "data") key_ = nullptr;
    if (name == "graph" && !graph_) {
      graph_ = std::make_unique<DeclaredGraph>(source(), path_[0] == "gexf" ? "GEXF" : "GraphML");
      graph_->draft.name = xml_["id"];
      if (path_[0] == "gexf" && source().options().weight.empty()) graph_->default_weight = 1;
      graph_depth_ = path_.size();
    }
    if (graph_) open_.attempt([&] { start_in_graph(name); });
  }

  void end() {
    const std::string_view name = path_.back();
    if (name == "data") in_caption_ = false;
    if (name == "default" && key_ != nullptr) key_->default_value = value_;
    if (name == "data" && key_ != nullptr) values()[key_->name] = value_;
    if (is_one_of(name, {"key", "attribute", "data"})) key_ = nullptr;
    if (graph_ && name == "edge") open_.attempt([&] { end_edge(); });
    if (graph_ && name == "node") open_.attempt([&] { end_node(); });
    if (graph_ && path_.size() == graph_depth_) {
      open_.attempt([&] { open_.draft = std::move(*graph_).finish(); });
      finished_.push_back(std::exchange(open_, {}));
      graph_.reset();
      nodes_.clear();
      edge_.reset();
    }
    path_.pop_back();
  }

  /// NetworkX keeps labels in ids. igraph, Gephi and yEd number the nodes, and keep labels in data.
  void add_graphml_key() {
    const std::string name = lower_case(xml_["attr.name"]);
    const bool of_nodes = !is_one_of(xml_["for"], {"edge", "graph", "graphml"});
    add_key(xml_[xml_.has("attr.name") ? "attr.name" : "id"], !is_one_of(xml_["for"], {"node", "graph", "graphml"}),
            of_nodes);
    const bool may_caption = name == "label" || xml_["yfiles.type"] == "nodegraphics";
    if (of_nodes && (name == "name" || (may_caption && caption_key_.empty()))) caption_key_ = xml_["id"];
  }

  void add_key(std::string_view name, bool of_edges, bool of_nodes) {
    of_edges = of_edges && standing_as_weight(name, source().options()) > 0;
    if (keys_.size() < (of_edges ? 2 : of_nodes ? 1 : 0) * limits::attributes)
      key_ = &keys_.emplace_back(Key{std::string(xml_["id"]), std::string(name), of_edges, of_nodes});
  }

  /// Of the edge or the node that is open. GEXF numbers the attributes of each on their own.
  Key* find_key(std::string_view id) {
    for (Key& key : keys_) {
      if (key.id == id && (edge_ ? key.is_of_edges : key.is_of_nodes && !nodes_.empty())) return &key;
    }
    if (edge_) graph_->pass_over_attribute();
    return nullptr;
  }

  std::map<std::string, std::string>& values() { return edge_ ? edge_->values : nodes_.back().values; }

  std::map<std::string, std::string>& with_defaults(Item& item, bool Key::*applies) const {
    for (const Key& key : keys_) {
      if (key.*applies && !key.default_value.empty()) item.values.emplace(key.name, key.default_value);
    }
    return item.values;
  }

  void start_in_graph(std::string_view name) {
    if (name == "graph") {
      directed_ = xml_["edgedefault"] == "directed" || xml_["defaultedgetype"] == "directed";
    } else if (name == "node") {
      if (!xml_.has("id")) xml_.here().refuse("a node has no id");
      nodes_.push_back({std::string(xml_["id"]), std::string(xml_["label"]), xml_.here()});
    } else if (name == "edge") {
      if (!xml_.has("source") || !xml_.has("target")) xml_.here().refuse("an edge lacks its source or target");
      end_edge();  // one that holds a graph of its own
      edge_ = {std::string(xml_["source"]), std::string(xml_["target"]), xml_.here()};
      if (xml_.has("weight")) values()["weight"] = xml_["weight"];
      if (directed_ || xml_["directed"] == "true" || xml_["type"] == "directed") graph_->draft.account.directed = true;
    } else if (name == "data") {
      in_caption_ = path_[path_.size() - 2] == "node" && !caption_key_.empty() && xml_["key"] == caption_key_ &&
                    is_count(std::string_view(nodes_.back().id).substr(nodes_.back().id.starts_with('n') ? 1 : 0));
      key_ = find_key(xml_["key"]);
    } else if (name == "attvalue") {
      if (const Key* const key = find_key(xml_[xml_.has("for") ? "for" : "id"])) values()[key->name] = xml_["value"];
    } else if (name == "hyperedge" || name == "locator") {
      xml_.here().refuse("a <{}> is not supported: the graph must be made of nodes and edges in this file", name);
    }
  }

  void end_edge() {
    if (!edge_) return;
    for (const auto& [name, value] : with_defaults(*edge_, &Key::is_of_edges)) graph_->offer_attribute(name, value);
    graph_->add_edge(edge_->id, edge_->other, edge_->place);
    edge_.reset();
  }

  void end_node() {
    Item& node = nodes_.back();
    graph_->add_new_vertex(node.id, trimmed(node.other), node.place);
    for (const auto& [name, value] : with_defaults(node, &Key::is_of_nodes))
      graph_->offer_vertex_attribute(name, value);
    nodes_.pop_back();
  }

  XmlWalk xml_;
  std::uint64_t pending_ = 0;  ///< the bytes that were fed since the last event
  bool ended_ = false;
  MemberDraft damage_;
  std::deque<MemberDraft> finished_;
  MemberDraft open_;
  std::unique_ptr<DeclaredGraph> graph_;  ///< of the open member
  std::size_t graph_depth_ = 0;
  std::vector<std::string> path_;
  std::vector<Item> nodes_;
  std::optional<Item> edge_;
  std::deque<Key> keys_;
  Key* key_ = nullptr;  ///< the one being declared, or given a value
  std::string value_;
  std::string caption_key_;
  bool of_edges_ = false;
  bool in_caption_ = false;
  bool directed_ = false;
};

}  // namespace

std::unique_ptr<GraphStream> open_xml(Source source) { return std::make_unique<XmlStream>(std::move(source)); }
#else
std::unique_ptr<GraphStream> open_xml(Source source) { refuse_without("expat", "XML", source.file()); }
#endif

bool starts_like_xml(Source& source) {
  const std::string_view text = trimmed(source.head());
  if (!text.starts_with('<')) return false;
  std::string_view name = text.substr(1, text.find_first_of(" \t\r\n>") - 1);
  if (name.starts_with('?') || name.starts_with('!')) return true;
  name.remove_prefix(name.rfind(':') + 1);
  return is_one_of(lower_case(name), {"graphml", "gexf", "graph", "html", "gxl", "svg"});
}

}  // namespace dhom::detail::formats
