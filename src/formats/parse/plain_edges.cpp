#include "formats/parse/plain_edges.hpp"

#include <bit>
#include <cstring>

#include "formats/infer/rules.hpp"

namespace dhom::detail::formats {
namespace {

/// Reads a text that ends in a line feed, which stops every loop.
class Scanner {
 public:
  Scanner(std::string_view text, const PlainRows& rows)
      : at_(text.data()), end_(text.data() + text.size()), rows_(rows) {}

  bool scan(ScannedRows& scanned) {
    while (at_ != end_) {
      if (!is_digit(*at_)) {
        while (*at_ == ' ') ++at_;
        if (skip_comment() || take_line_end()) continue;
      }
      Edge pair{};
      if (!take_id(pair.first) || !take_separator() || !take_id(pair.second)) return false;
      for (std::size_t column = 0; column < rows_.extra_columns; ++column) {
        if (!take_separator()) return false;
        const char* const number = at_;
        while (is_digit(*at_) || *at_ == '.' || *at_ == '-' || *at_ == '+' || *at_ == 'e' || *at_ == 'E') ++at_;
        if (at_ == number) return false;
        if (column + 2 == rows_.weight_column && !scanned.has_zero_weight && pair.first != pair.second) {
          scanned.has_zero_weight = is_zero({number, at_});
        }
      }
      if (!take_line_end()) return false;
      scanned.pairs.push_back(pair);
    }
    return true;
  }

 private:
  static bool is_zero(std::string_view number) {
    const auto first = std::ranges::find_if(number, [](char c) { return c > '0'; });  // 1 to 9, or the exponent
    return (first == number.end() || !is_digit(*first)) && real_number(number) == 0;
  }

  bool skip_comment() {
    if (!is_comment_mark(*at_)) return false;
    const char* end = at_;
    while (*end != '\n' && *end != '\r' && *end != '\0') ++end;
    if (starts_with_spreadsheet_error({at_, end})) return false;
    at_ = end;
    return take_line_end();
  }

  bool take_line_end() {
    while (*at_ == ' ' || (*at_ == '\t' && rows_.separator == ' ')) ++at_;
    if (*at_ == '\r' && at_[1] == '\n') ++at_;
    if (*at_ != '\n') return false;
    ++at_;
    return true;
  }

  bool take_separator() {
    const bool blanks = rows_.separator == ' ';
    if (*at_ != rows_.separator && !(blanks && *at_ == '\t')) return false;
    ++at_;
    while (*at_ == ' ' || (blanks && *at_ == '\t')) ++at_;
    return true;
  }

  /// Up to seven digits at once, with no branch on their number.
  bool take_short_id(Vertex& id) {
    if (std::endian::native != std::endian::little || end_ - at_ < 8) return false;
    std::uint64_t word = 0;
    std::memcpy(&word, at_, sizeof word);
    word ^= 0x3030303030303030;
    const std::uint64_t not_digits = (word | (word + 0x7676767676767676)) & 0x8080808080808080;
    const int length = std::countr_zero(not_digits) / 8;
    if (length == 0 || length == 8) return false;
    word <<= 64 - 8 * length;
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
    id = static_cast<Vertex>(word * 10000 + (word >> 32));
    at_ += length;
    return true;
  }

  bool take_id(Vertex& id) {
    if (*at_ == '0' && is_digit(at_[1])) return false;  // a padded id is a name
    if (take_short_id(id)) return true;
    if (!is_digit(*at_)) return false;
    std::uint64_t value = 0;
    while (is_digit(*at_) && value < no_vertex) value = 10 * value + static_cast<std::uint64_t>(*at_++ - '0');
    id = static_cast<Vertex>(value);
    return value < no_vertex;
  }

  const char* at_;
  const char* end_;
  PlainRows rows_;
};

std::optional<PlainLayout> layout_if_plain(const Table& table, std::string_view text) {
  constexpr std::size_t widest = 7;
  const Dialect& dialect = table.dialect();
  if (table.sample().size() < Table::sample_rows || dialect.width > widest || !dialect.label_marks.empty() ||
      !count_in(table.sample().back()[0]) || dialect.separator == '-' || may_be_adjacency_lists(table)) {
    return std::nullopt;
  }
  Inference layout(table);
  matrix_rules.apply(layout);
  if (layout.draft) return std::nullopt;
  layout.find_edges();
  if (layout.source != 0 || layout.target != 1 || layout.bipartite || !layout.two_kinds_warning.empty())
    return std::nullopt;
  const PlainRows rows{layout.body[layout.sizes.empty() ? 0 : 1].offset, dialect.separator, dialect.width - 2,
                       layout.zero_may_mean_no_edge ? layout.weight.value_or(0) : 0};
  ScannedRows above;
  const std::size_t first = layout.body[0].offset;
  const bool fits = scan_rows(text.substr(first, rows.offset - first), rows, above);
  const auto bytes = static_cast<double>(layout.body.back().offset - first);
  PlainLayout plain{rows, layout.account, layout.sizes, fits, above.has_zero_weight, declared_edge_lines(table)};
  plain.bytes_per_row = bytes / static_cast<double>(layout.body.size());
  plain.first_line = layout.body[0].line;
  return plain;
}

/// A bit for every possible id costs no more than the list itself.
bool suits_bits(std::uint64_t range, std::size_t count) { return range / 64 <= count; }

}  // namespace

std::optional<PlainLayout> plain_layout(std::string_view head, const Source& source) {
  const ReadOptions& options = source.options();
  if (!is_one_of(options.format, {"", "edgelist", "csv", "tsv"}) || options.wants_weights() || options.last_line)
    return std::nullopt;
  head = head.substr(0, plain_head_bytes);
  head = head.substr(0, head.rfind('\n') + 1);
  if (holds(head, '\0')) return std::nullopt;
  try {
    return layout_if_plain(table_of(head, source), head);
  } catch (const Error&) {
    return std::nullopt;  // the rest of the file may clear it up
  }
}

bool scan_rows(std::string_view text, const PlainRows& rows, ScannedRows& scanned) {
  return text.empty() || (text.back() == '\n' && Scanner(text, rows).scan(scanned));
}

bool scan_rows(ByteStream& bytes, std::uint64_t count, const PlainRows& rows, ScannedRows& scanned) {
  constexpr std::size_t longest_line = 4096;
  while (count > 0) {
    const std::string_view text = bytes.peek(longest_line);
    std::size_t last = count < text.size() ? text.find('\n', count - 1) : std::string_view::npos;
    if (last == std::string_view::npos) last = text.rfind('\n');
    if (last == std::string_view::npos) {
      return text.size() < longest_line && scan_rows(std::string(text) + '\n', rows, scanned);
    }
    if (!scan_rows(text.substr(0, last + 1), rows, scanned)) return false;
    bytes.skip(last + 1);
    count -= std::min<std::uint64_t>(count, last + 1);
  }
  return true;
}

FirstLine judge_first_line(const PlainLayout& layout, std::uint64_t row_count) {
  const std::vector<std::uint64_t>& sizes = layout.sizes;
  if (layout.declared_edge_lines > row_count + (sizes.empty() || !layout.sizes_fit_an_edge ? 0 : 1)) {
    return FirstLine::doubtful;
  }
  if (sizes.empty()) return FirstLine::absent;
  // A METIS file starts "n m" or "n m format", and then has n lines.
  if (sizes[0] == row_count && (sizes.size() == 2 || (sizes.size() == 3 && sizes[2] <= 111)))
    return FirstLine::doubtful;
  if (sizes.size() == 1 || has(sizes, row_count)) return FirstLine::sizes_if_labels_match;
  return layout.sizes_fit_an_edge ? FirstLine::edge : FirstLine::doubtful;
}

Edge first_line_as_edge(const PlainLayout& layout) {
  return {static_cast<Vertex>(layout.sizes[0]), static_cast<Vertex>(layout.sizes[1])};
}

bool confirm_sizes(PlainLayout& layout, std::uint64_t row_count, std::uint64_t label_count) {
  layout.account.drop_sizes(layout.first_line);
  return sizes_match(layout.sizes, row_count, label_count);
}

bool confirm_zero_weights(PlainLayout& layout, std::uint64_t row_count, std::uint64_t label_count) {
  layout.account.doubt(zero_weights_warning);
  return !may_list_every_pair(row_count, label_count);
}

std::optional<InputGraph> plain_graph(PlainLayout layout, ScannedRows scanned, const Source& source) {
  std::vector<Edge>& pairs = scanned.pairs;
  const FirstLine first_line = judge_first_line(layout, pairs.size());
  if (first_line == FirstLine::doubtful) return std::nullopt;
  if (first_line == FirstLine::edge) pairs.insert(pairs.begin(), first_line_as_edge(layout));
  const std::vector<Vertex> ids = distinct_ids(pairs, true);
  if (first_line == FirstLine::sizes_if_labels_match && !confirm_sizes(layout, pairs.size(), ids.size())) {
    return std::nullopt;
  }
  Numbering(ids).apply(pairs);
  Labels labels{{ids.begin(), ids.end()}, {}};
  remark_on_stale_sizes(layout.sizes, labels.numbers, pairs.size(), layout.account);
  const bool zero = scanned.has_zero_weight || (first_line == FirstLine::edge && layout.that_edge_weighs_zero);
  if (zero && !confirm_zero_weights(layout, pairs.size(), ids.size())) return std::nullopt;
  Draft draft(source, std::move(layout.account), ids.size());
  draft.edges = std::move(pairs);
  draft.labels = std::move(labels);
  return std::move(draft).finish();
}

std::vector<Vertex> distinct_ids(std::span<const Edge> pairs, bool both_ends) {
  const auto for_each_id = [&](auto visit) {
    for (const Edge pair : pairs) {
      visit(pair.first);
      if (both_ends) visit(pair.second);
    }
  };
  std::vector<Vertex> ids;
  if (pairs.empty()) return ids;
  Vertex least = no_vertex;
  Vertex most = 0;
  for_each_id([&](Vertex id) {
    least = std::min(least, id);
    most = std::max(most, id);
  });
  if (!suits_bits(most - least, pairs.size())) {
    FlatMap<bool> seen;
    for_each_id([&](Vertex id) {
      if (seen.try_emplace(id).second) ids.push_back(id);
    });
    std::ranges::sort(ids);
    return ids;
  }
  std::vector<std::uint64_t> present((most - least) / 64 + 1);
  for_each_id([&](Vertex id) { present[(id - least) / 64] |= std::uint64_t{1} << ((id - least) % 64); });
  for (Vertex word = 0; word < present.size(); ++word) {
    for (std::uint64_t bits = present[word]; bits != 0; bits &= bits - 1) {
      ids.push_back(least + 64 * word + static_cast<Vertex>(std::countr_zero(bits)));
    }
  }
  return ids;
}

Numbering::Numbering(std::span<const Vertex> ids) : least_(ids.empty() ? 0 : ids.front()) {
  if (ids.empty() || ids.back() - least_ == ids.size() - 1) return;
  if (!suits_bits(ids.back() - least_, ids.size())) {
    sparse_ = FlatMap<Vertex>(ids.size());
    for (Vertex v = 0; v < ids.size(); ++v) sparse_[ids[v]] = v;
    return;
  }
  blocks_.resize((ids.back() - least_) / 32 + 1);
  for (Vertex v = 0; v < ids.size(); ++v) {
    Block& block = blocks_[(ids[v] - least_) / 32];
    if (block.present == 0) block.before = v;
    block.present |= 1U << ((ids[v] - least_) % 32);
  }
}

void Numbering::apply(std::span<Edge> pairs) const {
  const auto map_ends = [&](auto map) {
    for (Edge& pair : pairs) pair = {map(pair.first), map(pair.second)};
  };
  if (sparse_.size() > 0) {
    map_ends([&](Vertex id) { return *sparse_.find(id); });
  } else if (!blocks_.empty()) {
    map_ends([&](Vertex id) {
      const Block block = blocks_[(id - least_) / 32];
      const Vertex bit = (id - least_) % 32;
      if (block.present == ~std::uint32_t{0}) return block.before + bit;
      return block.before + static_cast<Vertex>(std::popcount(block.present & ((1U << bit) - 1)));
    });
  } else if (least_ > 0) {
    map_ends([&](Vertex id) { return id - least_; });
  }
}

}  // namespace dhom::detail::formats
