// Edges in arrays: an array of them, a list of records, or two lists.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "formats/infer/names.hpp"
#include "formats/parse/arrays/reader.hpp"
#include "formats/parse/matrix_cells.hpp"
#include "support/escape.hpp"
#include "support/flat_map.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

/// One end of every edge: `count` of `ids`, from `first` in steps of `stride`.
struct ArrayReader::Ends {
  const Ids& ids;
  std::size_t count;
  std::size_t first = 0;
  std::size_t stride = 1;

  [[nodiscard]] bool is_text() const { return ids.index() == 1; }
  [[nodiscard]] std::int64_t number(std::size_t edge) const { return std::get<0>(ids)[first + edge * stride]; }
  [[nodiscard]] std::string text(std::size_t edge) const {
    return is_text() ? std::get<1>(ids)[first + edge * stride] : std::to_string(number(edge));
  }
};

void ArrayReader::set_weights(std::vector<double> weights, std::string name) {
  draft_.account.weighted = true;
  draft_.zero_may_mean_no_edge = true;
  draft_.weights = std::move(weights);
  draft_.weight_name = std::move(name);
}

void ArrayReader::read_weights() {
  const std::string& wanted = source_.options().weight;
  const Dataset* const list = wanted.empty()
                                  ? companion({"weights", "weight", "edge_weight", "edge_weights", "w", "edge_attr"})
                                  : companion({wanted});
  if (list == nullptr || !list->is_numeric() || !list->is_list() || list->size() != draft_.edges.size()) return;
  set_weights(catalogue_.reals(*list), as_utf8(last_name_of(list->path)));
}

void ArrayReader::add_edges(const Ends& from, const Ends& to, std::optional<std::uint64_t> vertex_count) {
  draft_.edges.reserve(from.count);
  if (from.is_text() || to.is_text()) return add_named_edges(from, to, vertex_count);
  if (!vertex_count) return add_labelled_edges(from, to);
  draft_.vertex_count = *vertex_count;
  for (std::size_t i = 0; i < from.count; ++i) draft_.edges.push_back({index(from.number(i)), index(to.number(i))});
}

ArrayReader::Numbers ArrayReader::listed_vertices(const Numbers& ends) {
  if (ends.empty() || source_.options().bipartite.value_or(false)) return {};
  const auto [least, most] = std::ranges::minmax(ends);
  for (const auto& [path, dataset] : catalogue_.datasets()) {
    const std::string group = parent_of(path);
    if ((group != graph_.path && group != parent_of(graph_.path)) || !dataset.is_numeric()) continue;
    if (dataset.size() == 1 && names_vertex_count(last_name_of(path))) {
      const double count = catalogue_.reals(dataset)[0];
      const std::int64_t base =
          least > 0 && (static_cast<double>(most) == count || catalogue_.format() == "MATLAB") ? 1 : 0;
      if (least < 0 || count != std::floor(count) || count <= static_cast<double>(most - base)) continue;
      Numbers all(checked_vertex_count(as_count(count), draft_.edges.size(), source_.file()));
      std::iota(all.begin(), all.end(), base);
      if (all.size() > ends.size() && last_name_of(path).size() == 1) draft_.account.doubts.emplace_back(doubt_about_n);
      return all;
    }
    if (dataset.kind == Dataset::Kind::integer && dataset.is_list() &&
        is_one_of(last_name_of(path), {"nodes", "vertices", "node_ids"})) {
      Numbers all = catalogue_.integers(dataset);
      std::ranges::sort(all);
      if (std::ranges::all_of(ends, [&](std::int64_t end) { return std::ranges::binary_search(all, end); })) return all;
    }
  }
  return {};
}

void ArrayReader::add_labelled_edges(const Ends& from, const Ends& to) {
  std::vector<std::int64_t> labels;
  FlatMap<Vertex> seen;
  Vertex minus_one = no_vertex;  // the one key that a FlatMap cannot hold
  const auto vertex_of = [&](std::int64_t label) {
    Vertex& v = label == -1 ? minus_one : *seen.try_emplace(static_cast<std::uint64_t>(label), no_vertex).first;
    if (v == no_vertex) {
      labels.push_back(label);
      v = checked_vertex_count(labels.size(), source_.file()) - 1;
    }
    return v;
  };
  for (std::size_t i = 0; i < from.count; ++i)
    draft_.edges.push_back({vertex_of(from.number(i)), vertex_of(to.number(i))});
  for (const std::int64_t label : listed_vertices(labels)) vertex_of(label);
  number_by_value(draft_, labels);
}

void ArrayReader::add_named_edges(const Ends& from, const Ends& to, std::optional<std::uint64_t> vertex_count) {
  Names names;
  const auto vertex_of = [&](const std::string& label) {
    if (label.empty()) refuse("holds an empty label");
    return names.add(label, source_.file());
  };
  for (std::size_t i = 0; i < from.count; ++i) draft_.edges.push_back({vertex_of(from.text(i)), vertex_of(to.text(i))});
  const Dataset* const list = companion({"nodes", "vertices", "node_ids"});
  if (list != nullptr && list->kind == Dataset::Kind::text && list->is_list()) {
    const auto all = std::get<1>(catalogue_.ids(*list));
    const auto is_end = [&](const std::string& label) { return names.find(label).has_value(); };
    if (std::cmp_equal(std::ranges::count_if(all, is_end), names.size())) std::ranges::for_each(all, vertex_of);
  }
  if (vertex_count && *vertex_count != names.size()) {
    refuse(fmt::format("holds {} and not indices, but {} vertices are declared", counted(names.size(), "label"),
                       *vertex_count));
  }
  std::move(names).move_to(draft_);
  merge_numeric_labels(draft_, source_.file());
}

std::size_t ArrayReader::position(const std::string& choice, std::size_t fallback, std::size_t width) const {
  const std::uint64_t number = choice.empty() ? fallback : count_in(choice).value_or(0);
  if (number < 1 || number > width)
    refuse(fmt::format("has no column {}", choice.empty() ? std::to_string(number) : cited(choice)));
  return number - 1;
}

void ArrayReader::read_array(const Dataset& array) {
  const ReadOptions& options = source_.options();
  using Form = ArrayCase::Form;
  using Kind = ArrayCase::Kind;
  const bool has_axes = array.shape.size() == 2;
  ArrayCase open{options,
                 draft_.account,
                 source_.file(),
                 array.path,
                 has_axes ? array.shape[0] : 0,
                 has_axes ? array.shape[1] : 2,
                 !array.is_numeric()                 ? Kind::labels
                 : array.kind == Dataset::Kind::real ? Kind::reals
                                                     : Kind::integers,
                 [&] { return catalogue_.reals(array); },
                 catalogue_.has_attribute(array.path, "MATLAB_class")};
  if (!has_axes && array.size() > 0) refuse("does not have two axes");
  apply_rules(Stage::array, open);
  constexpr std::array<const char*, 5> formats = {"edgelist", "edge_index", "matrix", "matrix", "incidence"};
  draft_.account.pins = {"--format", formats[static_cast<std::size_t>(open.form)]};
  if (open.form == Form::matrix) return read_dense(array);
  if (array.size() > 0 && (open.form == Form::incidence || open.form == Form::biadjacency)) {
    NumberTable numbers = numbers_of_dataset(catalogue_, array);
    numbers.account.merge(draft_.account);
    draft_ = open.form == Form::incidence ? read_incidence(numbers, source_) : read_biadjacency(numbers, source_);
    return;
  }
  if (array.size() == 0) {
    set_format("no edges");
    draft_.vertex_count = declared_vertex_count().value_or(0);
    return;
  }
  const bool in_rows = open.form == Form::edges;
  const std::size_t count = array.shape[in_rows ? 0 : 1];
  const std::size_t width = array.shape[in_rows ? 1 : 0];

  set_format(in_rows ? "an edge in each row" : "an edge in each column");
  const std::size_t step = in_rows ? 1 : count;
  const std::size_t stride = in_rows ? width : 1;
  const std::size_t from = step * position(options.source, 1, width);
  const std::size_t to = step * position(options.target, 2, width);
  const Ids ids = width > 2 && array.kind == Dataset::Kind::real ? whole_ends(array, count, {from, to}, stride)
                                                                 : catalogue_.ids(array);
  add_edges({ids, count, from, stride}, {ids, count, to, stride}, declared_vertex_count());
  const bool weighted =
      width > 2 && array.is_numeric() && (count_in(options.weight) || (width == 3 && from + to == step));
  if (width > (weighted ? 3U : 2U))
    draft_.account.dropped.emplace_back(counted(width - (weighted ? 3 : 2), "other column"));
  if (!weighted) return;
  const std::size_t first = step * position(count_in(options.weight) ? options.weight : "", 3, width);
  const std::vector<double> values = catalogue_.reals(array);
  std::vector<double> weights(count);
  for (std::size_t i = 0; i < count; ++i) weights[i] = values[first + i * stride];
  set_weights(std::move(weights), count_in(options.weight) ? options.weight : "");
}

ArrayReader::Numbers ArrayReader::whole_ends(const Dataset& array, std::size_t count,
                                             std::initializer_list<std::size_t> firsts, std::size_t stride) const {
  const std::vector<double> values = catalogue_.reals(array);
  Numbers numbers(values.size());
  for (const std::size_t first : firsts) {
    for (std::size_t i = 0; i < count; ++i)
      numbers[first + i * stride] = catalogue_.whole(values[first + i * stride], array);
  }
  return numbers;
}

void ArrayReader::read_records(const Dataset& records) {
  const std::vector<std::string_view> names(records.fields.begin(), records.fields.end());
  const auto ends = end_columns_among(names).value_or(EndColumns{0, 1, EndColumns::Evidence::weak});
  const auto field = [&](const std::string& choice, std::size_t fallback) {
    return std::ranges::count(names, choice) > 0 ? choice
                                                 : records.fields[position(choice, fallback + 1, names.size())];
  };
  const std::string from = field(source_.options().source, ends.source);
  const std::string to = field(source_.options().target, ends.target);
  set_format(fmt::format("fields {} and {}", cited(from), cited(to)));
  if (names.size() > 2) draft_.account.dropped.emplace_back(counted(names.size() - 2, "other field"));
  add_edges({catalogue_.ids(records, from), records.size()}, {catalogue_.ids(records, to), records.size()},
            declared_vertex_count());
  const auto standing = [&](const std::string& name) { return standing_as_weight(name, source_.options()); };
  const auto weight = std::ranges::max_element(records.fields, {}, standing);
  if (standing(*weight) > 0 && source_.options().wants_weights())
    set_weights(catalogue_.reals(records, *weight), as_utf8(*weight));
}

void ArrayReader::read_two_lists() {
  const Dataset& from = *graph_.first;
  const Dataset& to = *graph_.second;
  if (from.size() != to.size()) refuse(fmt::format("has {} first ends but {} second ends", from.size(), to.size()));
  set_format(fmt::format("lists {} and {}", cited(last_name_of(from.path)), cited(last_name_of(to.path))));
  const auto size = declared_size();
  add_edges({catalogue_.ids(from), from.size()}, {catalogue_.ids(to), to.size()},
            size ? size : declared_vertex_count());
  if (size) drop_stored_zeros();
}

}  // namespace dhom::detail::formats
