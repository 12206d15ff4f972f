// graph6, sparse6 and digraph6, as Brendan McKay's formats.txt in nauty defines them: one graph on each line.
#include <algorithm>
#include <array>
#include <bit>

#include "formats/parse/collection.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

bool is_six_bits(char c) { return c >= 63 && c <= 126; }
unsigned six_bits(char c) { return static_cast<unsigned>(c - 63); }

std::string_view without_banner(std::string_view line) {
  line = trimmed(line);
  for (const std::string_view banner : {">>graph6<<", ">>sparse6<<", ">>digraph6<<"}) {
    if (line.starts_with(banner)) line.remove_prefix(banner.size());
  }
  return line;
}

/// A line, taken apart.
struct Code {
  char kind = 'g';  ///< or ':' for sparse6, or '&' for digraph6
  std::uint64_t vertex_count = 0;
  std::string_view bits;
  std::string fault;
};

void take_vertex_count(Code& code) {
  const std::size_t marks = (code.bits.starts_with('~') ? 1U : 0U) + (code.bits.starts_with("~~") ? 1U : 0U);
  const std::size_t length = marks == 0 ? 1 : 3 * marks;
  if (code.bits.size() < marks + length) {
    code.fault = "it is cut short in its number of vertices";
    return;
  }
  for (const char c : code.bits.substr(marks, length)) code.vertex_count = code.vertex_count << 6 | six_bits(c);
  code.bits.remove_prefix(marks + length);
}

void check_length(Code& code) {
  const std::uint64_t n = std::min<std::uint64_t>(code.vertex_count, no_vertex);
  const std::uint64_t bit_count = code.kind == '&' ? n * n : n * (n - 1) / 2;
  const std::uint64_t length = (bit_count + 5) / 6;
  if (code.bits.size() != length) {
    code.fault = fmt::format("it is {}: the edges of {} vertices take {}, not {}",
                             code.bits.size() < length ? "cut short" : "too long", code.vertex_count,
                             counted(length, "character"), code.bits.size());
  } else if (length > 0 && (six_bits(code.bits.back()) & ((1U << (6 * length - bit_count)) - 1)) != 0) {
    code.fault = "its last character has bits set beyond the last pair of vertices";
  }
}

Code code_of(std::string_view line) {
  Code code{.bits = line};
  if (line.starts_with(':') || line.starts_with('&')) code = {.kind = line[0], .bits = line.substr(1)};
  if (line.starts_with(';')) {
    code.fault = "incremental sparse6 is not supported; pass the file through `copyg -s`";
  } else if (const auto* odd = std::ranges::find_if_not(code.bits, is_six_bits); odd != code.bits.end()) {
    code.fault = fmt::format("the character {} does not belong in graph6 or sparse6", cited({odd, 1}));
  } else {
    take_vertex_count(code);
  }
  if (code.fault.empty() && code.kind != ':') check_length(code);
  return code;
}

bool bit_at(std::string_view bits, std::uint64_t at) { return (six_bits(bits[at / 6]) >> (5 - at % 6) & 1U) != 0; }

/// Calls `visit(i, j)` for each edge, with i < j.
template <class Visit>
void for_each_graph6_edge(std::string_view bits, Visit visit) {
  Vertex j = 1;
  std::uint64_t column_start = 0;
  for (std::size_t at = 0; at < bits.size(); ++at) {
    for (unsigned rest = six_bits(bits[at]); rest != 0; rest ^= std::bit_floor(rest)) {
      const std::uint64_t position = 6 * at + 6 - std::bit_width(rest);
      while (position >= column_start + j) column_start += j++;
      visit(static_cast<Vertex>(position - column_start), j);
    }
  }
}

/// A census has millions of these, so they skip the general builder.
Graph small_graph6(const Code& code) {
  std::array<std::uint64_t, 64> rows{};
  std::size_t ends = 0;
  for_each_graph6_edge(code.bits, [&](Vertex i, Vertex j) {
    rows[i] |= std::uint64_t{1} << j;
    rows[j] |= std::uint64_t{1} << i;
    ends += 2;
  });
  std::vector<std::uint64_t> offsets(code.vertex_count + 1);
  std::vector<Vertex> targets(ends);
  std::size_t filled = 0;
  for (std::size_t v = 0; v < code.vertex_count; ++v) {
    for (std::uint64_t row = rows[v]; row != 0; row &= row - 1) {
      targets[filled++] = static_cast<Vertex>(std::countr_zero(row));
    }
    offsets[v + 1] = filled;
  }
  return {std::move(offsets), std::move(targets)};
}

std::vector<Edge> sparse6_edges(const Code& code) {
  const std::uint64_t n = code.vertex_count;
  const std::uint64_t width = n == 0 ? 0 : std::bit_width(n - 1);
  std::vector<Edge> edges;
  std::uint64_t v = 0;
  for (std::uint64_t at = 0; at + width < 6 * code.bits.size();) {
    if (bit_at(code.bits, at++)) ++v;
    std::uint64_t x = 0;
    for (std::uint64_t i = 0; i < width; ++i) x = x << 1 | (bit_at(code.bits, at++) ? 1U : 0U);
    if (v >= n) break;
    if (x <= v) edges.push_back({static_cast<Vertex>(x), static_cast<Vertex>(v)});
    v = std::max(v, x);
  }
  return edges;
}

std::vector<Edge> edges_of(const Code& code) {
  if (code.kind == ':') return sparse6_edges(code);
  std::vector<Edge> edges;
  if (code.kind == 'g') {
    for_each_graph6_edge(code.bits, [&](Vertex i, Vertex j) { edges.push_back({i, j}); });
    return edges;
  }
  const std::uint64_t n = code.vertex_count;
  for (std::uint64_t at = 0; at < n * n; ++at) {
    if (bit_at(code.bits, at)) edges.push_back({static_cast<Vertex>(at / n), static_cast<Vertex>(at % n)});
  }
  return edges;
}

class Graph6Stream : public GraphStream {
 public:
  explicit Graph6Stream(Source source) : source_(std::move(source)) {}

  std::optional<InputGraph> next() override {
    while (const auto line = source_.next_line()) {
      const std::string_view text = without_banner(*line);
      // nauty's programs report on lines that start with >A or >Z.
      if (text.empty() || text.starts_with('#') || text.starts_with(">A ") || text.starts_with(">Z ")) continue;
      ++position_;
      try {
        return member(text);
      } catch (const Error& error) {
        return bad_member(error, source_, position_);
      }
    }
    if (position_ == 0) source_.file().refuse("there is no graph in it");
    return std::nullopt;
  }

  [[nodiscard]] std::uint64_t bytes_read() const override { return source_.bytes_read(); }

 private:
  InputGraph member(std::string_view text) {
    const Code code = code_of(text);
    if (!code.fault.empty()) source_.here().refuse_with(code.fault);
    // A short code is the best name that a member of a census has.
    constexpr std::size_t longest_name = 40;
    std::string name = text.size() <= longest_name ? std::string(text) : member_name(source_, position_);
    if (code.kind == 'g' && code.vertex_count <= 64 && position_ > 1 && !source_.options().wants_weights() &&
        !source_.options().bipartite && !source_.options().keeps_account) {
      return {.name = std::move(name), .graph = small_graph6(code), .how_read = "graph6"};
    }
    Draft draft{.vertex_count = checked_vertex_count(code.vertex_count, source_.here()), .edges = edges_of(code)};
    checked_vertex_count(draft.vertex_count, draft.edges.size(), source_.here());
    draft.name = std::move(name);
    draft.account.directed = code.kind == '&';
    draft.account.format = code.kind == 'g' ? "graph6" : "sparse6";
    if (draft.account.directed) draft.account.format = "digraph6";
    return std::move(draft).finish(source_);
  }

  Source source_;
  std::uint64_t position_ = 0;
};

}  // namespace

bool is_graph6_line(std::string_view line) { return code_of(without_banner(line)).fault.empty(); }

std::unique_ptr<GraphStream> open_graph6(Source source) { return std::make_unique<Graph6Stream>(std::move(source)); }

}  // namespace dhom::detail::formats
