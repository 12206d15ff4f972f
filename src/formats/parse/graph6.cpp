// graph6, sparse6 and digraph6, as Brendan McKay's formats.txt in nauty defines them: one graph on each line.
#include <array>
#include <bit>

#include "formats/readers.hpp"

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
  /// Returns its fault, if it has one.
  std::string parse(std::string_view line) {
    if (line.starts_with(';')) return "incremental sparse6 is not supported; pass the file through `copyg -s`";
    if (line.starts_with(':') || line.starts_with('&')) kind = line[0];
    bits = line.substr(kind == 'g' ? 0 : 1);
    if (const auto* odd = std::ranges::find_if_not(bits, is_six_bits); odd != bits.end())
      return fmt::format("the character {} does not belong in graph6 or sparse6", cited({odd, 1}));
    const std::size_t marks = (bits.starts_with('~') ? 1U : 0U) + (bits.starts_with("~~") ? 1U : 0U);
    const std::size_t figures = marks == 0 ? 1 : 3 * marks;
    if (bits.size() < marks + figures) return "it is cut short in its number of vertices";
    for (const char c : bits.substr(marks, figures)) vertex_count = vertex_count << 6 | six_bits(c);
    bits.remove_prefix(marks + figures);
    if (kind == ':') return {};
    const std::uint64_t n = std::min<std::uint64_t>(vertex_count, no_vertex);
    const std::uint64_t bit_count = kind == '&' ? n * n : n * (n - 1) / 2;
    const std::uint64_t length = (bit_count + 5) / 6;
    if (bits.size() != length)
      return fmt::format("it is {}: the edges of {} vertices take {}, not {}",
                         bits.size() < length ? "cut short" : "too long", vertex_count, counted(length, "character"),
                         bits.size());
    const bool overflows = length > 0 && (six_bits(bits.back()) & ((1U << (6 * length - bit_count)) - 1)) != 0;
    return overflows ? "its last character has bits set beyond the last pair of vertices" : "";
  }

  char kind = 'g';  ///< or ':' for sparse6, or '&' for digraph6
  std::uint64_t vertex_count = 0;
  std::string_view bits;
};

bool bit_at(std::string_view bits, std::uint64_t at) { return (six_bits(bits[at / 6]) >> (5 - at % 6) & 1U) != 0; }

/// Calls `visit(i, j)` for each edge, with i < j.
template <class Visit>
void for_each_graph6_edge(std::string_view bits, Visit visit) {
  Vertex j = 1;
  std::uint64_t column_start = 0;
  for (std::size_t at = 0; at < bits.size(); ++at) {
    for (unsigned rest = six_bits(bits[at]); rest != 0; rest ^= std::bit_floor(rest)) {
      const std::uint64_t position = 6 * at + 6 - static_cast<unsigned>(std::bit_width(rest));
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

std::vector<Edge> edges_of(const Code& code) {
  const std::uint64_t n = code.vertex_count;
  std::vector<Edge> edges;
  if (code.kind == 'g') for_each_graph6_edge(code.bits, [&](Vertex i, Vertex j) { edges.push_back({i, j}); });
  for (std::uint64_t at = 0; code.kind == '&' && at < n * n; ++at) {
    if (bit_at(code.bits, at)) edges.push_back({static_cast<Vertex>(at / n), static_cast<Vertex>(at % n)});
  }
  const std::uint64_t width = n == 0 ? 0 : static_cast<unsigned>(std::bit_width(n - 1));
  for (std::uint64_t at = 0, v = 0; code.kind == ':' && at + width < 6 * code.bits.size();) {
    if (bit_at(code.bits, at++)) ++v;
    std::uint64_t x = 0;
    for (std::uint64_t i = 0; i < width; ++i) x = x << 1 | (bit_at(code.bits, at++) ? 1U : 0U);
    if (v >= n) break;
    if (x <= v) edges.push_back({static_cast<Vertex>(x), static_cast<Vertex>(v)});
    v = std::max(v, x);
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
    if (position_ == 0) source_.refuse("there is no graph in it");
    return std::nullopt;
  }

  [[nodiscard]] std::uint64_t bytes_read() const override { return source_.bytes_read(); }

 private:
  InputGraph member(std::string_view text) {
    Code code;
    if (const std::string fault = code.parse(text); !fault.empty()) source_.here().refuse_with(fault);
    // A short code is the best name that a member of a census has.
    constexpr std::size_t longest_name = 40;
    std::string name = text.size() <= longest_name ? std::string(text) : member_name(source_, position_);
    if (code.kind == 'g' && code.vertex_count <= 64 && position_ > 1 && !source_.options().wants_weights() &&
        !source_.options().bipartite && !source_.options().keeps_account) {
      return {.name = std::move(name), .graph = small_graph6(code), .how_read = "graph6"};
    }
    const char* const format = code.kind == 'g' ? "graph6" : code.kind == ':' ? "sparse6" : "digraph6";
    Draft draft(source_, {.format = format, .directed = code.kind == '&'},
                checked_vertex_count(code.vertex_count, source_.here()));
    draft.edges = edges_of(code);
    checked_vertex_count(draft.vertex_count, draft.edges.size(), source_.here());
    draft.name = std::move(name);
    return std::move(draft).finish();
  }

  Source source_;
  std::uint64_t position_ = 0;
};

}  // namespace

/// A word alone may be valid graph6 by chance, so most lines must be made of its characters.
bool starts_like_graph6(Source& source) {
  const Fields lines = first_lines(source.head());
  if (lines.empty() || source.extension() == "json") return false;
  const auto is_valid = [](std::string_view line) { return Code().parse(without_banner(line)).empty(); };
  const auto is_code = [](std::string_view line) {
    return all_of(line.substr(holds(":&;", line[0]) ? 1 : 0), is_six_bits);
  };
  const std::string_view first = lines[0];
  if (without_banner(first) != first) return true;
  if (lines.size() == 1 || (source.head().size() == head_bytes && lines.size() < 4)) {
    constexpr std::size_t longest_word = 20;
    return is_code(first) && (first.size() > longest_word || is_valid(first)) &&
           first.find_first_not_of("[]{}") != std::string_view::npos;
  }
  const std::size_t valid = how_many(lines, is_valid);
  return valid > 0 && (2 * valid >= lines.size() || all_of(lines, is_code));
}

std::unique_ptr<GraphStream> open_graph6(Source source) { return std::make_unique<Graph6Stream>(std::move(source)); }

}  // namespace dhom::detail::formats
