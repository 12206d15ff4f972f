// Graphviz's DOT, through its own parser, cgraph. Subgraphs are flattened, and ports are dropped.

#include "formats/isolation/isolation.hpp"
#include "formats/readers.hpp"

#ifdef DHOM_WITH_CGRAPH
#include <cgraph.h>

#include <cstdio>
#endif

namespace dhom::detail::formats {
namespace {

std::string_view without_dot_comments(std::string_view text) {
  text = trimmed(text);
  while (text.starts_with("/*") || text.starts_with("//") || text.starts_with('#')) {
    const std::string_view close = text.starts_with("/*") ? "*/" : "\n";
    text = holds(text, close) ? trimmed(text.substr(text.find(close) + close.size())) : "";
  }
  return text;
}

bool take_keyword(std::string_view& text, std::string_view keyword) {
  if (lower_case(text.substr(0, keyword.size())) != keyword) return false;
  text = without_dot_comments(text.substr(keyword.size()));
  return true;
}

#ifdef DHOM_WITH_CGRAPH

void check_dot_nesting(std::string_view text, const Place& file) {
  bool quoted = false;
  for (std::size_t at = 0, depth = 0; at < text.size(); at += text[at] == '\\' ? 2U : 1U) {
    quoted = quoted != (text[at] == '"');
    if (!quoted && text[at] == '}' && depth > 0) --depth;
    if (!quoted && text[at] == '{') check_nesting(++depth, file);
  }
}

Draft draft_of_dot(Agraph_t* graph, const SharedLibrary& library, const Source& source) {
  const auto name_of = DHOM_FUNCTION(library, agnameof);
  const auto value_of = DHOM_FUNCTION(library, agxget);
  const auto first_edge = DHOM_FUNCTION(library, agfstout);
  const auto next_edge = DHOM_FUNCTION(library, agnxtout);
  const auto next_node = DHOM_FUNCTION(library, agnxtnode);
  const auto next_symbol = DHOM_FUNCTION(library, agnxtattr);
  DeclaredGraph result(source, "DOT");
  if (*name_of(graph) != '%') result.draft.name = name_of(graph);  // cgraph's mark for no name
  result.draft.account.directed = DHOM_FUNCTION(library, agisdirected)(graph) != 0;
  for (Agnode_t* node = DHOM_FUNCTION(library, agfstnode)(graph); node != nullptr; node = next_node(graph, node)) {
    const std::string name = name_of(node);
    // igraph numbers the nodes, and keeps their labels in attributes.
    std::string_view caption;
    for (Agsym_t* symbol = nullptr; is_count(name) && (symbol = next_symbol(graph, AGNODE, symbol)) != nullptr;) {
      const std::string_view value = value_of(node, symbol);
      if (is_one_of(symbol->name, {"name", caption.empty() ? "label" : "name"}) && !is_one_of(value, {"", "\\N"}))
        caption = value;
    }
    result.add_vertex(name, caption, source.file());
    for (Agsym_t* symbol = nullptr; (symbol = next_symbol(graph, AGNODE, symbol)) != nullptr;)
      result.offer_vertex_attribute(symbol->name, value_of(node, symbol));
    for (Agedge_t* edge = first_edge(graph, node); edge != nullptr; edge = next_edge(graph, edge)) {
      for (Agsym_t* symbol = nullptr; (symbol = next_symbol(graph, AGEDGE, symbol)) != nullptr;) {
        if (*value_of(edge, symbol) != '\0') result.offer_attribute(symbol->name, value_of(edge, symbol));
      }
      result.add_edge(name, name_of(edge->node), source.file());  // an edge that goes out of a node holds its head
    }
  }
  return std::move(result).finish();
}

#endif

}  // namespace

bool starts_like_dot(Source& source) {
  std::string_view head = without_dot_comments(source.head());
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
  const SharedLibrary library(DHOM_CGRAPH_FILE, "DOT", source.file());
  std::string text = source.rest();
  check_dot_nesting(text, source.file());
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(::fmemopen(text.data(), text.size(), "r"), std::fclose);
  if (!file) throw std::bad_alloc();
  // cgraph's handler of messages takes no pointer of ours. It runs only in a process that reads one file.
  thread_local std::string messages;
  const auto note_message = [](char* message) {
    if (messages.size() < 1000) messages += message;
    return 0;
  };
  DHOM_FUNCTION(library, agseterrf)(note_message);
  std::vector<Draft> graphs;
  while (true) {
    const Watchdog watchdog(text.size());
    const std::unique_ptr<Agraph_t, int (*)(Agraph_t*)> graph(DHOM_FUNCTION(library, agread)(file.get(), nullptr),
                                                              DHOM_FUNCTION(library, agclose));
    std::string_view said = messages;
    const std::string message = terminal_text(trimmed(take_line(said).substr(0, 200)));
    messages.clear();
    if (message.starts_with("Error")) source.refuse("bad DOT: {}", message.substr(message.find(' ') + 1));
    if (!graph) break;
    graphs.push_back(draft_of_dot(graph.get(), library, source));
    if (!message.empty()) graphs.back().account.doubt("Graphviz says: {}", message);
  }
  if (graphs.empty()) source.refuse("there is no graph in it");
  return finish_all(std::move(graphs));
#else
  refuse_without("Graphviz's cgraph", "DOT", source.file());
#endif
}

}  // namespace dhom::detail::formats
