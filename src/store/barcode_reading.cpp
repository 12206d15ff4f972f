#include <algorithm>
#include <cmath>
#include <sstream>

#include "store/barcode_result.hpp"
#include "store/chains.hpp"
#include "store/null_result.hpp"
#include "store/result.hpp"

namespace dhom::detail {
namespace {

class BarcodeReader {
 public:
  BarcodeReader(const hdf5::Group& root, const std::string& file_name, ExitStatus on_misfit)
      : root_(root), file_name_(file_name), on_misfit_(on_misfit) {}

  BarcodeResult read() && {
    result_.is_many = root_.text_attribute("kind") == barcodes_kind;
    result_.how_read = root_.text_attribute("how_read");
    if (root_.has_attribute("threads")) result_.threads = root_.attribute<std::uint64_t>("threads");
    read_settings();
    read_degrees();
    if (result_.is_many) {
      read_many();
    } else {
      read_one();
    }
    for (int degree = 0; degree <= analysis().barcode.max_degree; ++degree) deal_bars(degree);
    for (const BarcodeRecord& record : result_.records) check_vertices(record);
    return std::move(result_);
  }

 private:
  AnalysisOptions& analysis() { return result_.settings.analysis; }
  [[noreturn]] void refuse(const std::string& cause) const { fail(on_misfit_, "{}: {}", file_name_, cause); }

  [[nodiscard]] std::uint64_t number_or_zero(const std::string& name) const {
    return root_.has(name) ? read_single(root_, name) : 0;
  }

  void read_settings() {
    BarcodeSettings& settings = result_.settings;
    AnalysisOptions& options = analysis();
    options.barcode.field = checked_field(read_single(root_, "field"), file_name_);
    options.barcode.threshold = read_single<double>(root_, "threshold");
    options.barcode.wants_cycles = root_.has("cycles");
    options.barcode.longest = number_or_zero("longest");
    if (root_.has("vertex_values")) {
      const std::vector<std::string> source = root_.read_strings("vertex_values");
      if (source.size() != 2) refuse("its /vertex_values is damaged");
      settings.vertex_values = source[0];
      settings.vertex_column = source[1];
      options.vertex_values = source[0] == "degree" ? ValueSource::degrees : ValueSource::given;
    }
    options.superlevel = number_or_zero("superlevel") != 0;
    options.extended = root_.has("extended");
    options.shortest_paths = number_or_zero("shortest_paths") != 0;
    options.ignores_weights = number_or_zero("unweighted") != 0;
    if (root_.has("neighbours")) options.thinning.neighbours = read_single(root_, "neighbours");
    if (root_.has("n_perm")) options.thinning.n_perm = read_single(root_, "n_perm");
    if (root_.has("epsilon")) options.thinning.epsilon = read_single<double>(root_, "epsilon");
    options.twins = number_or_zero("twins");
    if (root_.has_attribute("seed")) options.seed = root_.attribute<std::uint64_t>("seed");
    settings.ratio = read_single<double>(root_, "ratio");
    settings.has_pairs = root_.has("birth_edges") || root_.has("death_edges");
    settings.reading = root_.read_strings("reading");
    if (root_.has("window")) settings.windows = {read_single(root_, "window"), read_single(root_, "step")};
    if (!(settings.ratio >= 0 && std::isfinite(settings.ratio))) refuse("its /ratio is damaged");
    try {
      check_options(options, [](std::string_view name) { return "/" + as_keyword(name); });
    } catch (const Error& error) {
      refuse(fmt::format("it is damaged: {}", error.what()));
    }
  }

  /// Every group of bars must have just the degrees of the run.
  void read_degrees() {
    result_.states_max_degree = root_.has("max_degree");
    std::uint64_t last = 0;
    if (result_.states_max_degree) last = read_single(root_, "max_degree");
    if (last > 2) refuse("its /max_degree is damaged");
    for (const char* name : {"diagrams", "cycles"}) {
      for (std::uint64_t degree = last + 1; degree <= 2 && root_.has(name); ++degree) {
        if (!root_.open_group(name).has(std::to_string(degree))) continue;
        if (result_.states_max_degree) refuse(fmt::format("it has /{}/{}, beyond its /max_degree", name, degree));
        last = degree;
      }
    }
    for (std::uint64_t degree = 0; degree <= last; ++degree) {
      if (!root_.open_group("diagrams").has(std::to_string(degree)))
        refuse(fmt::format("it lacks /diagrams/{}, though the run went up to degree {}", degree, last));
    }
    analysis().barcode.max_degree = static_cast<int>(last);
  }

  [[nodiscard]] TwinKind twin_kind(std::uint64_t number) const {
    if (number > static_cast<std::uint64_t>(TwinKind::weights)) refuse("its twin_kind is damaged");
    return static_cast<TwinKind>(number);
  }

  void read_one() {
    BarcodeRecord& record = result_.records.emplace_back();
    Finding& finding = record.finding;
    record.name = root_.text_attribute("name");
    record.warnings = read_warnings(root_);
    record.label_count = finding.vertex_count = read_single(root_, "counts/vertices");
    finding.seconds = root_.attribute<double>("seconds");
    finding.barcode.resumed_seconds = root_.attribute<double>("resumed_seconds");
    finding.barcode.edges_used = read_single(root_, "counts/edges");
    finding.barcode.last_value = read_single<double>(root_, "last_value");
    if (analysis().thinning.n_perm)
      finding.landmarks = {root_.read<Vertex>("landmarks"), read_single<double>(root_, "cover_radius")};
    finding.null = read_null(root_);
    finding.twin_kind = twin_kind(number_or_zero("twin_kind"));
    result_.coverage.members = 1;
    if (!result_.settings.needs_labels()) return;
    record.labels = std::make_shared<const Labels>(Labels{.names = root_.read_strings("labels")});
    record.label_count = record.labels->names.size();
    if (record.label_count != finding.vertex_count && !analysis().thinning.n_perm)
      refuse(fmt::format("it has {} labels for {} vertices", record.label_count, finding.vertex_count));
  }

  template <class T>
  [[nodiscard]] std::vector<T> column(const std::string& name) const {
    std::vector<T> values;
    if constexpr (std::is_same_v<T, std::string>) {
      values = root_.read_strings("members/" + name);
    } else {
      values = root_.read<T>("members/" + name);
    }
    if (values.size() != result_.records.size())
      refuse(fmt::format("/members/{} must have a row for each member", name));
    return values;
  }
  template <class T>
  void fill(const std::string& name, T& (*place)(BarcodeRecord&)) {
    std::vector<T> values = column<T>(name);
    for (std::size_t i = 0; i < values.size(); ++i) place(result_.records[i]) = std::move(values[i]);
  }
  /// Cuts `values` into a list for each member.
  template <class T>
  [[nodiscard]] std::vector<std::vector<T>> cut(std::vector<T> values, const std::string& counts) const {
    std::vector<std::vector<T>> parts;
    auto next = std::make_move_iterator(values.begin());
    std::uint64_t left = values.size();
    for (const std::uint64_t count : column<std::uint64_t>(counts)) {
      if (count > left) refuse(fmt::format("/members/{} counts more than there are", counts));
      parts.emplace_back(next, next + static_cast<std::ptrdiff_t>(count));
      next += static_cast<std::ptrdiff_t>(count);
      left -= count;
    }
    if (left > 0) refuse(fmt::format("/members/{} counts fewer than there are", counts));
    return parts;
  }
  template <class T>
  [[nodiscard]] std::vector<std::vector<T>> lists(const std::string& name) const {
    return cut(root_.read<T>("members/" + name), name + "_counts");
  }

  void read_many() {
    using Of = BarcodeRecord&;
    using Number = std::uint64_t;
    const std::vector<Number> coverage = root_.read<Number>("coverage");
    if (coverage.size() != 4 || coverage[0] >= coverage[1]) refuse("its /coverage is damaged");
    result_.coverage = {{coverage[0], coverage[1]}, coverage[2], coverage[3]};
    std::vector<BarcodeRecord>& records = result_.records;
    records.resize(root_.read<Number>("members/position").size());
    fill<Number>("position", [](Of r) -> Number& { return r.position; });
    for (std::size_t i = 0; i <= records.size(); ++i) {
      const Number due = coverage[0] + 1 + i * coverage[1];
      if (i < records.size() ? records[i].position != due || due > coverage[2] : due <= coverage[2])
        refuse(fmt::format("its /members are not those of its /coverage, from position {} on", due));
    }
    fill<std::string>("name", [](Of r) -> std::string& { return r.name; });
    fill<std::string>("note", [](Of r) -> std::string& { return r.note; });
    fill<std::string>("error", [](Of r) -> std::string& { return r.finding.error; });
    fill<Number>("vertices", [](Of r) -> Number& { return r.finding.vertex_count; });
    fill<Number>("edges", [](Of r) -> Number& { return r.finding.barcode.edges_used; });
    fill<double>("last_value", [](Of r) -> double& { return r.finding.barcode.last_value; });
    fill<double>("seconds", [](Of r) -> double& { return r.finding.seconds; });
    std::size_t at = 0;
    for (const std::string& text : column<std::string>("warnings")) {
      std::istringstream lines(text);
      for (std::string line; std::getline(lines, line);) records[at].warnings.push_back(line);
      ++at;
    }
    if (result_.settings.has_windows()) {
      fill<Number>("first_row", [](Of r) -> Number& { return r.finding.first_row; });
      at = 0;
      for (std::vector<Vertex>& list : lists<Vertex>("left_out")) records[at++].finding.left_out = std::move(list);
    }
    if (analysis().thinning.n_perm) {
      fill<double>("cover_radius", [](Of r) -> double& { return r.finding.landmarks.cover_radius; });
      at = 0;
      for (std::vector<Vertex>& list : lists<Vertex>("landmarks"))
        records[at++].finding.landmarks.vertices = std::move(list);
    }
    if (analysis().twins > 0) read_member_nulls();
    if (result_.settings.needs_labels()) read_member_labels();
  }

  void read_member_nulls() {
    const auto degrees = static_cast<std::size_t>(analysis().barcode.max_degree) + 1;
    const std::vector<std::uint64_t> kinds = column<std::uint64_t>("twin_kind");
    const std::vector<Statistic> twins = lists<double>("twins");
    std::vector<NullSummary> summaries(twins.size());
    for (const auto& [name, part] : null_summary_parts) {
      std::size_t at = 0;
      for (Statistic& values : lists<double>(name)) {
        if (values.size() != (twins[at].empty() ? 0 : degrees)) refuse(fmt::format("/members/{} is damaged", name));
        summaries[at++].*part = std::move(values);
      }
    }
    for (std::size_t i = 0; i < twins.size(); ++i) {
      for (std::size_t at = 0; at + degrees <= twins[i].size(); at += degrees)
        summaries[i].twins.emplace_back(twins[i].data() + at, twins[i].data() + at + degrees);
      result_.records[i].finding.twin_kind = twin_kind(kinds[i]);
      if (!twins[i].empty()) result_.records[i].finding.null = std::move(summaries[i]);
    }
  }

  void read_member_labels() {
    const std::vector<std::string> names = root_.read_strings("labels");
    const std::vector<std::uint64_t> firsts = column<std::uint64_t>("first_label");
    const std::vector<std::uint64_t> counts = column<std::uint64_t>("label_count");
    for (std::size_t i = 0; i < firsts.size(); ++i) {
      if (firsts[i] > names.size() || counts[i] > names.size() - firsts[i])
        refuse("a member's labels are beyond /labels");
      const std::string* const first = names.data() + firsts[i];
      result_.records[i].label_count = counts[i];
      result_.records[i].labels = i > 0 && firsts[i] == firsts[i - 1] && counts[i] == counts[i - 1]
                                      ? result_.records[i - 1].labels
                                      : std::make_shared<const Labels>(Labels{.names = {first, first + counts[i]}});
    }
  }

  template <class T>
  [[nodiscard]] std::vector<T> rows_of(const char* group, int degree, std::size_t count, std::size_t width) const {
    const std::string path = fmt::format("/{}/{}", group, degree);
    std::vector<T> values = root_.read<T>(path);
    if (values.size() != count * width) refuse(fmt::format("{} must have a row for each of {} bars", path, count));
    return values;
  }

  std::vector<Bar> read_bars(int degree) {
    const std::string path = fmt::format("/diagrams/{}", degree);
    const std::vector<double> ends = root_.read<double>(path);
    if (root_.dimensions(path) != std::vector<std::uint64_t>{ends.size() / 2, 2})
      refuse(path + " must have two columns");
    std::vector<Bar> bars(ends.size() / 2);
    const AnalysisOptions& options = analysis();
    for (std::size_t i = 0; i < bars.size(); ++i) {
      const double birth = bars[i].birth = ends[2 * i];
      const double death = bars[i].death = ends[2 * i + 1];
      const bool is_in_order = options.extended     ? birth != death && std::isfinite(death)
                               : options.superlevel ? birth > death
                                                    : birth < death;
      if (!(is_in_order && std::isfinite(birth) && (birth >= 0 || options.has_vertex_values())))
        refuse(fmt::format("{} has [{}, {}) in row {}, which is no bar", path, birth, death, i));
    }
    if (options.extended) {
      std::size_t at = 0;
      for (const std::int64_t kind : rows_of<std::int64_t>("extended", degree, bars.size(), 1)) {
        if (kind < 0 || kind >= std::ssize(bar_kind_names))
          refuse(fmt::format("/extended/{} has no kind in row {}", degree, at));
        bars[at++].kind = static_cast<BarKind>(kind);
      }
    }
    for (Edge Bar::*end : {&Bar::birth_edge, &Bar::death_edge}) {
      if (!result_.settings.has_pairs) break;
      std::vector<Vertex> vertices;
      for (const std::int64_t v :
           rows_of<std::int64_t>(end == &Bar::birth_edge ? "birth_edges" : "death_edges", degree, bars.size(), 2)) {
        if (v < -1 || v >= no_vertex) refuse(fmt::format("a bar's edge ends at {}, which is no vertex", v));
        vertices.push_back(static_cast<Vertex>(v));
      }
      for (std::size_t i = 0; i < bars.size(); ++i) bars[i].*end = {vertices[2 * i], vertices[2 * i + 1]};
    }
    if (!options.barcode.wants_cycles) return bars;
    std::uint64_t most_vertices = 0;
    for (const BarcodeRecord& record : result_.records) most_vertices = std::max(most_vertices, record.label_count);
    std::vector<Chain> cycles = read_chains(
        root_, "cycles", degree, {file_name_, most_vertices, static_cast<Scalar>(options.barcode.field), on_misfit_});
    if (cycles.size() != bars.size())
      refuse(fmt::format("degree {} has {} bars but {} cycles", degree, bars.size(), cycles.size()));
    for (std::size_t i = 0; i < bars.size(); ++i) bars[i].cycle = std::move(cycles[i]);
    return bars;
  }

  void deal_bars(int degree) {
    if (!result_.is_many) return result_.records[0].finding.barcode.diagrams.push_back(read_bars(degree));
    std::size_t at = 0;
    for (std::vector<Bar>& bars : cut(read_bars(degree), fmt::format("bars_{}", degree)))
      result_.records[at++].finding.barcode.diagrams.push_back(std::move(bars));
  }

  void check_vertices(const BarcodeRecord& record) const {
    const auto check = [&](Cell vertices) {
      for (const Vertex v : vertices) {
        if (v >= record.label_count) refuse(fmt::format("{} has no vertex {}", record.name, v));
      }
    };
    check(record.finding.left_out);
    check(record.finding.landmarks.vertices);
    for (const std::vector<Bar>& bars : record.finding.barcode.diagrams) {
      for (const Bar& bar : bars) {
        for (const Edge edge : {bar.birth_edge, bar.death_edge}) {
          if (edge.second != no_vertex) check(std::array{edge.first, edge.second});
          if (edge.first != no_vertex) check(std::array{edge.first});
        }
        for (const ChainTerm& term : bar.cycle) check(term.cell);
      }
    }
  }

  const hdf5::Group& root_;
  const std::string& file_name_;
  ExitStatus on_misfit_;
  BarcodeResult result_;
};

}  // namespace

BarcodeResult read_barcode_result(const hdf5::Group& root, const std::string& file_name, ExitStatus on_misfit) {
  return BarcodeReader(root, file_name, on_misfit).read();
}

}  // namespace dhom::detail
