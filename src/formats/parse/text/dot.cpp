// Graphviz's DOT, through its own parser, cgraph. Subgraphs are flattened, and ports are dropped.
#include <algorithm>
#include <cstdio>

#include "formats/isolation/isolation.hpp"
#include "formats/limits.hpp"
#include "formats/parse/collection.hpp"
#include "formats/parse/declared.hpp"
#include "formats/readers.hpp"
#include "formats/unpack/shared_library.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

#ifdef DHOM_WITH_CGRAPH
#include <cgraph.h>
#endif

namespace dhom::detail::formats {
namespace {

std::string_view without_dot_comments(std::string_view text) {
  for (text = trimmed(text); text.starts_with("/*") || text.starts_with("//") || text.starts_with('#');
       text = trimmed(text)) {
    const std::string_view close = text.starts_with("/*") ? "*/" : "\n";
    text.remove_prefix(std::min(text.find(close), text.size() - std::min(text.size(), close.size())));
    text.remove_prefix(std::min(text.size(), close.size()));
  }
  return text;
}

bool take_keyword(std::string_view& text, std::string_view keyword) {
  if (lower_case(text.substr(0, keyword.size())) != keyword) return false;
  text = without_dot_comments(text.substr(keyword.size()));
  return true;
}

#ifdef DHOM_WITH_CGRAPH

/// cgraph's handler of messages takes no pointer of ours. It runs only in a process that reads one file.
std::string& dot_messages() {
  thread_local std::string messages;
  return messages;
}

int note_dot_message(char* text) {
  if (dot_messages().size() < 1000) dot_messages() += text;
  return 0;
}

std::string take_dot_message() {
  const std::string all = std::exchange(dot_messages(), {});
  std::string_view rest = all;
  return terminal_text(trimmed(take_line(rest)).substr(0, 200));
}

class DotReader {
 public:
  explicit DotReader(Source& source) : source_(source), library_(DHOM_CGRAPH_FILE, "DOT", source.file()) {}

  std::vector<InputGraph> read() {
    std::string text = source_.rest();
    check_nesting(text);
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(::fmemopen(text.data(), text.size(), "r"), std::fclose);
    if (!file) throw std::bad_alloc();
    DHOM_FUNCTION(library_, agseterrf)(note_dot_message);
    std::vector<InputGraph> graphs;
    while (true) {
      const Watchdog watchdog(text.size());
      const std::unique_ptr<Agraph_t, int (*)(Agraph_t*)> graph(DHOM_FUNCTION(library_, agread)(file.get(), nullptr),
                                                                DHOM_FUNCTION(library_, agclose));
      const std::string message = take_dot_message();
      if (message.starts_with("Error")) source_.file().refuse("bad DOT: {}", message.substr(message.find(' ') + 1));
      if (!graph) break;
      graphs.push_back(convert(graph.get(), message));
    }
    if (graphs.empty()) source_.file().refuse("there is no graph in it");
    for (std::size_t at = 0; at < graphs.size(); ++at) {
      std::string& name = graphs[at].name;
      if (graphs.size() == 1) name = input_name(source_.path());
      if (graphs.size() > 1 && name.starts_with('%')) name = member_name(source_, at + 1);  // cgraph's mark for no name
    }
    return graphs;
  }

 private:
  void check_nesting(std::string_view text) const {
    std::size_t depth = 0;
    bool quoted = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text[at] == '\\')
        ++at;
      else if (text[at] == '"')
        quoted = !quoted;
      else if (!quoted && text[at] == '}' && depth > 0)
        --depth;
      else if (!quoted && text[at] == '{' && ++depth > limits::nesting)
        source_.file().refuse("nested deeper than the limit of {}", limits::nesting);
    }
  }

  std::vector<Agsym_t*> attributes_of(Agraph_t* graph, int kind) const {
    std::vector<Agsym_t*> symbols;
    for (Agsym_t* symbol = nullptr; (symbol = DHOM_FUNCTION(library_, agnxtattr)(graph, kind, symbol)) != nullptr;) {
      symbols.push_back(symbol);
    }
    return symbols;
  }

  /// igraph numbers the nodes, and keeps their labels in attributes.
  std::string_view caption_of(Agnode_t* node, const std::vector<Agsym_t*>& symbols) const {
    if (!count_in(name_of_(node))) return {};
    for (const std::string_view wanted : {"name", "label"}) {
      for (Agsym_t* symbol : symbols) {
        const std::string_view value = value_of_(node, symbol);
        if (symbol->name == wanted && !value.empty() && value != "\\N") return value;
      }
    }
    return {};
  }

  InputGraph convert(Agraph_t* graph, const std::string& message) const {
    DeclaredGraph result("DOT", source_.options());
    const Place place = source_.file();
    result.set_name(name_of_(graph));
    result.account().directed = DHOM_FUNCTION(library_, agisdirected)(graph) != 0;
    if (!message.empty()) result.account().doubts.emplace_back("Graphviz says: " + message);
    const auto of_nodes = attributes_of(graph, AGNODE);
    const auto of_edges = attributes_of(graph, AGEDGE);
    const auto first_edge = DHOM_FUNCTION(library_, agfstout);
    const auto next_edge = DHOM_FUNCTION(library_, agnxtout);
    const auto next_node = DHOM_FUNCTION(library_, agnxtnode);
    for (Agnode_t* node = DHOM_FUNCTION(library_, agfstnode)(graph); node != nullptr; node = next_node(graph, node)) {
      const std::string name = name_of_(node);
      result.add_vertex(name, caption_of(node, of_nodes), place);
      for (Agsym_t* symbol : of_nodes) result.offer_vertex_attribute(symbol->name, value_of_(node, symbol));
      for (Agedge_t* edge = first_edge(graph, node); edge != nullptr; edge = next_edge(graph, edge)) {
        for (Agsym_t* symbol : of_edges) {
          if (*value_of_(edge, symbol) != '\0') result.offer_attribute(symbol->name, value_of_(edge, symbol));
        }
        result.add_edge(name, name_of_(edge->node), place);  // an edge that goes out of a node holds its head
      }
    }
    return std::move(result).finish(source_);
  }

  Source& source_;
  SharedLibrary library_;
  decltype(agnameof)* name_of_ = DHOM_FUNCTION(library_, agnameof);
  decltype(agxget)* value_of_ = DHOM_FUNCTION(library_, agxget);
};

#endif

}  // namespace

bool starts_like_dot(std::string_view head) {
  head = without_dot_comments(head);
  take_keyword(head, "strict");
  if (!take_keyword(head, "digraph") && !take_keyword(head, "graph")) return false;
  if (head.starts_with('[') || head.starts_with('(')) return false;
  const std::size_t name = head.starts_with('"') ? head.find('"', 1) + 1 : head.find_first_of(" \t\r\n{/");
  head = without_dot_comments(head.substr(std::min(name, head.size())));
  // "graph theory {'weight': 1}" is an edge.
  return head.starts_with('{') && !head.starts_with("{'") && (!head.starts_with("{}") || trimmed(head) == "{}");
}

std::vector<InputGraph> read_dot(Source& source) {
#ifdef DHOM_WITH_CGRAPH
  return DotReader(source).read();
#else
  refuse_without("Graphviz's cgraph", "DOT", source.file());
#endif
}

}  // namespace dhom::detail::formats
