#include "store/barcode_result.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <utility>

#include "store/chains.hpp"
#include "store/null_result.hpp"
#include "store/result.hpp"

namespace dhom::detail {
namespace {

constexpr std::size_t most_distinct_bar_warnings = 20;

void write_bar_settings(hdf5::Group& root, const BarcodeSettings& settings) {
  const AnalysisOptions& analysis = settings.analysis;
  const auto put = [&](const char* name, std::uint64_t value, const char* meaning) {
    if (value != 0) root.write_scalar(name, value, meaning);
  };
  root.write_scalar<std::uint64_t>("field", analysis.barcode.field, "The prime p of the coefficients' field");
  root.write_scalar("max_degree", static_cast<std::uint64_t>(analysis.barcode.max_degree), "The last degree");
  root.write_scalar("threshold", analysis.barcode.threshold, "Nothing of a value beyond this entered");
  root.write_scalar("ratio", settings.ratio, "Only the bars whose death is more than this times their birth are kept");
  root.write_strings("reading", settings.reading, "The options that said how to read the input");
  if (analysis.has_vertex_values()) {
    root.write_strings("vertex_values", std::array{settings.vertex_values, settings.vertex_column},
                       "Where the vertices' values came from: a file and its column, an attribute, or the degree");
  }
  put("superlevel", analysis.superlevel ? 1 : 0, "The values fall, so a birth is above its death");
  put("shortest_paths", analysis.shortest_paths ? 1 : 0, "Each pair entered at its distance in the graph");
  put("unweighted", analysis.ignores_weights ? 1 : 0, "The graph's weights did not count");
  put("longest", analysis.barcode.longest, "Only so many bars of each degree have a cycle");
  put("neighbours", analysis.thinning.neighbours.value_or(0), "Each point was joined to so many nearest");
  put("n_perm", analysis.thinning.n_perm.value_or(0), "Only so many points were used");
  if (analysis.thinning.epsilon)
    root.write_scalar("epsilon", *analysis.thinning.epsilon, "The bars' ends are within 1 + this times the exact ones");
  put("twins", analysis.twins, "The number of random twins");
  put("window", settings.windows.length, "The rows in a window");
  put("step", settings.has_windows() ? settings.windows.step : 0, "The rows from one window to the next");
}

/// A group with a dataset for each degree, in which the bars of all records follow each other.
template <class T, class Add>
void write_by_degree(hdf5::Group& root, const BarcodeResult& result, const char* name, const char* meaning,
                     std::size_t width, const Add& add) {
  hdf5::Group group = root.create_group(name, "By degree, a row for each bar");
  for (int degree = 0; degree <= result.settings.analysis.barcode.max_degree; ++degree) {
    std::vector<T> rows;
    for (const BarcodeRecord& record : result.records) {
      if (!record.finding.error.empty()) continue;
      for (const Bar& bar : record.finding.barcode.diagrams[static_cast<std::size_t>(degree)]) add(rows, bar);
    }
    if constexpr (std::is_same_v<T, Chain>) {
      write_chains(group, degree, rows);
    } else {
      group.write(std::to_string(degree), rows, meaning, width);
    }
  }
}

void write_bars(hdf5::Group& root, const BarcodeResult& result) {
  write_by_degree<double>(root, result, "diagrams", "One bar a row: its birth, and its death or infinity", 2,
                          [](std::vector<double>& rows, const Bar& bar) {
                            rows.insert(rows.end(), {bar.birth, bar.death});
                          });
  if (result.settings.analysis.extended) {
    write_by_degree<std::uint8_t>(
        root, result, "extended", "Its kind: 0 ordinary, 1 relative, 2 extended+, 3 extended-", 0,
        [](std::vector<std::uint8_t>& rows, const Bar& bar) { rows.push_back(static_cast<std::uint8_t>(bar.kind)); });
  }
  if (result.settings.analysis.barcode.wants_cycles) {
    write_by_degree<Chain>(root, result, "cycles", "", 0,
                           [](std::vector<Chain>& rows, const Bar& bar) { rows.push_back(bar.cycle); });
  }
  if (!result.settings.has_pairs) return;
  for (const Edge Bar::*end : {&Bar::birth_edge, &Bar::death_edge}) {
    write_by_degree<std::int64_t>(root, result, end == &Bar::birth_edge ? "birth_edges" : "death_edges",
                                  "What enters then, as indices into /labels: an edge, a vertex and -1, or nothing", 2,
                                  [&](std::vector<std::int64_t>& rows, const Bar& bar) {
                                    for (const Vertex v : {(bar.*end).first, (bar.*end).second})
                                      rows.push_back(v == no_vertex ? -1 : std::int64_t{v});
                                  });
  }
}

void write_one_barcode(hdf5::Group& root, const BarcodeSettings& settings, const BarcodeRecord& record) {
  const Finding& finding = record.finding;
  root.set_text_attribute("name", record.name);
  root.set_attribute("seconds", finding.seconds);
  root.set_attribute("resumed_seconds", finding.barcode.resumed_seconds);
  write_warnings(root, record.warnings);
  root.write_scalar("last_value", finding.barcode.last_value, "The last value of an edge that had to be looked at");
  hdf5::Group counts = root.create_group("counts", "The size of the filtration");
  counts.write_scalar("vertices", finding.vertex_count, "Vertices");
  counts.write_scalar("edges", finding.barcode.edges_used, "Edges that had to be looked at");
  write_labels(root, *record.labels, record.label_count, settings.needs_labels());
  if (settings.analysis.thinning.n_perm) {
    root.write("landmarks", finding.landmarks.vertices, "The points that were used, as indices into /labels");
    root.write_scalar("cover_radius", finding.landmarks.cover_radius, "The greatest distance from a point to those");
  }
  if (!finding.null) return;
  write_null(root, *finding.null, "the length of the longest bar that ends");
  root.write_scalar("twin_kind", static_cast<std::uint64_t>(finding.twin_kind),
                    std::string(twin_description(finding.twin_kind)));
}

/// Writes the columns of /members, each from a function of a record.
class MemberColumns {
 public:
  MemberColumns(hdf5::Group& root, const std::vector<BarcodeRecord>& records)
      : group_(root.create_group("members", "A row for each member or window")), records_(records) {}

  template <class T>
  void put(const std::string& name, const char* meaning, const std::function<T(const BarcodeRecord&)>& of) {
    std::vector<T> values;
    values.reserve(records_.size());
    for (const BarcodeRecord& record : records_) values.push_back(of(record));
    if constexpr (std::is_same_v<T, std::string>) {
      group_.write_strings(name, values, meaning);
    } else {
      group_.write(name, values, meaning);
    }
  }
  /// The records' lists end to end, and in NAME_counts their lengths.
  template <class T>
  void put_lists(const std::string& name, const char* meaning,
                 const std::function<std::vector<T>(const BarcodeRecord&)>& of) {
    std::vector<T> values;
    put<std::uint64_t>(name + "_counts", "How many are this member's", [&](const BarcodeRecord& record) {
      const std::vector<T> list = of(record);
      values.insert(values.end(), list.begin(), list.end());
      return list.size();
    });
    group_.write(name, values, meaning);
  }

 private:
  hdf5::Group group_;
  const std::vector<BarcodeRecord>& records_;
};

void write_member_nulls(MemberColumns& columns) {
  using Of = const BarcodeRecord&;
  columns.put<std::uint64_t>("twin_kind", "What the twins draw afresh",
                             [](Of r) { return static_cast<std::uint64_t>(r.finding.twin_kind); });
  for (const auto& [name, member] : null_summary_parts) {
    columns.put_lists<double>(name, "By degree, of the twins' longest bar that ends",
                              [part = member](Of r) { return r.finding.null ? (*r.finding.null).*part : Statistic(); });
  }
  columns.put_lists<double>("twins", "By twin and degree, the length of the longest bar that ends", [](Of r) {
    std::vector<double> lengths;
    if (!r.finding.null) return lengths;
    for (const Statistic& twin : r.finding.null->twins) lengths.insert(lengths.end(), twin.begin(), twin.end());
    return lengths;
  });
}

void write_many_barcodes(hdf5::Group& root, const BarcodeResult& result) {
  using Of = const BarcodeRecord&;
  const BarcodeSettings& settings = result.settings;
  root.write("coverage",
             std::vector{result.coverage.shard.index, result.coverage.shard.count, result.coverage.members,
                         result.coverage.input_hash},
             "This shard's index, the number of shards, the members of the whole input, and their hash");
  MemberColumns columns(root, result.records);
  columns.put<std::uint64_t>("position", "Its place in the input, from 1", [](Of r) { return r.position; });
  columns.put<std::string>("name", "Its name", [](Of r) { return r.name; });
  columns.put<std::string>("note", "Its class in a data set, or the name of a window's first row",
                           [](Of r) { return r.note; });
  columns.put<std::string>("error", "Why it has no barcode, or nothing", [](Of r) { return r.finding.error; });
  std::vector<std::string> distinct;
  columns.put<std::string>("warnings", "The doubts about it, a line each", [&](Of r) {
    std::string lines;
    for (const std::string& warning : r.warnings) {
      lines += warning + '\n';
      if (distinct.size() < most_distinct_bar_warnings && std::ranges::find(distinct, warning) == distinct.end())
        distinct.push_back(warning);
    }
    return lines;
  });
  write_warnings(root, distinct);
  columns.put<std::uint64_t>("vertices", "Vertices", [](Of r) { return r.finding.vertex_count; });
  columns.put<std::uint64_t>("edges", "Edges that had to be looked at",
                             [](Of r) { return r.finding.barcode.edges_used; });
  columns.put<double>("last_value", "The last value among those", [](Of r) { return r.finding.barcode.last_value; });
  columns.put<double>("seconds", "The time that it took", [](Of r) { return r.finding.seconds; });
  for (std::size_t degree = 0; degree <= static_cast<std::size_t>(settings.analysis.barcode.max_degree); ++degree) {
    columns.put<std::uint64_t>(fmt::format("bars_{}", degree), "How many rows of this degree are its bars", [&](Of r) {
      return r.finding.error.empty() ? r.finding.barcode.diagrams[degree].size() : 0;
    });
  }
  if (settings.has_windows()) {
    columns.put<std::uint64_t>("first_row", "The window's first row, from 0", [](Of r) { return r.finding.first_row; });
    columns.put_lists<Vertex>("left_out", "What could not be compared in it", [](Of r) { return r.finding.left_out; });
  }
  if (settings.analysis.thinning.n_perm) {
    columns.put_lists<Vertex>("landmarks", "The points that were used",
                              [](Of r) { return r.finding.landmarks.vertices; });
    columns.put<double>("cover_radius", "The greatest distance from a point to those",
                        [](Of r) { return r.finding.landmarks.cover_radius; });
  }
  if (settings.analysis.twins > 0) write_member_nulls(columns);
  if (!settings.needs_labels()) return;
  std::vector<std::string> labels;
  const Labels* last = nullptr;
  columns.put<std::uint64_t>("first_label", "Where in /labels its vertex 0 is", [&](Of r) {
    if (std::exchange(last, r.labels.get()) != r.labels.get()) {
      for (Vertex v = 0; v < r.label_count; ++v) labels.push_back((*r.labels)[v]);
    }
    return labels.size() - r.label_count;
  });
  columns.put<std::uint64_t>("label_count", "How many labels it has", [](Of r) { return r.label_count; });
  root.write_strings("labels", labels, "What the input calls the members' vertices");
}

}  // namespace

std::vector<std::uint64_t> BarcodeSettings::words() const {
  std::vector<std::uint64_t> all = option_words(analysis);
  all.insert(all.end(), {std::bit_cast<std::uint64_t>(ratio), has_pairs ? 1U : 0U, windows.length, windows.step});
  return all;
}

void write_barcode_result(hdf5::Group& root, const BarcodeResult& result) {
  root.set_text_attribute("how_read", result.how_read);
  write_bar_settings(root, result.settings);
  write_bars(root, result);
  if (result.is_many) return write_many_barcodes(root, result);
  write_one_barcode(root, result.settings, result.records.at(0));
}

}  // namespace dhom::detail
