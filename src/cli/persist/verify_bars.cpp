#include <fmt/ranges.h>

#include <algorithm>
#include <atomic>
#include <unordered_map>

#include "cli/log.hpp"
#include "cli/persist/samples.hpp"
#include "cli/persist/stored_bars.hpp"
#include "cli/persist/value_options.hpp"
#include "cli/progress_display.hpp"
#include "cli/quantities.hpp"
#include "cluster/threads.hpp"
#include "persistence/generators/bars.hpp"
#include "persistence/values/pairs.hpp"
#include "support/escape.hpp"
#include "support/json_writer.hpp"
#include "verify/bars/bars.hpp"

namespace dhom::detail::cli {
namespace {

/// A record, and the sample that it must answer.
struct BarsToCheck {
  BarcodeRecord* record;
  Sample sample;
  std::shared_ptr<const Labels> labels;  ///< of the input
  /// For each vertex of the sample, the input's; or empty if they are the same.
  std::vector<Vertex> vertices{};
};

class BarsVerifier {
 public:
  BarsVerifier(BarcodeResult result, std::string result_path, const std::vector<std::string>& inputs)
      : result_(std::move(result)),
        settings_(result_.settings),
        result_path_(std::move(result_path)),
        mismatch_(fmt::format("{}: not the input that {} answers", fmt::join(inputs, ", "), result_path_)) {}

  [[nodiscard]] const BarcodeResult& result() const { return result_; }

  void check_against(Context& context, InputSamples& samples) {
    if (settings_.has_windows()) {
      add_windows(context, samples);
    } else if (result_.is_many) {
      add_members(context, samples);
    } else {
      std::optional<InputSample> single = samples.take_if_single();
      if (!single) fail(ExitStatus::refuted, "{}: it is a collection", mismatch_);
      return check(context, {result_.records.data(), std::move(single->sample), single->record.labels});
    }
    check_waiting(context);
  }

 private:
  void add_windows(Context& context, InputSamples& samples) {
    std::vector<std::string> row_names;
    const InputSample whole = samples.whole_table(row_names);
    const Windows windows = settings_.windows;
    check_member_count(windows.count_in(*whole.sample.table, as_option));
    for (BarcodeRecord& record : result_.records) {
      if (!record.finding.error.empty()) continue;
      const std::uint64_t first_row = (record.position - 1) * windows.step;
      Window window = window_of(whole.sample, first_row, windows.length, wording_of(whole.record));
      if (record.finding.first_row != first_row ||
          labels_at(*record.labels, record.finding.left_out) != labels_at(*whole.record.labels, window.left_out))
        fail(ExitStatus::refuted, "{}: its first row, or what it leaves out, is wrong", place_of(record));
      add(context, {&record, std::move(window.sample), whole.record.labels, std::move(window.vertices)});
    }
  }

  void add_members(Context& context, InputSamples& samples) {
    std::uint64_t count = 0;
    auto record = result_.records.begin();
    while (std::optional<InputSample> member = samples.next()) {
      count = member->record.position;
      if (record == result_.records.end() || record->position != count) continue;
      BarcodeRecord& stored = *record++;
      if (!stored.finding.error.empty()) continue;
      if (!member->record.finding.error.empty())
        fail(ExitStatus::refuted, "{}: {}", mismatch_, member->record.finding.error);
      add(context, {&stored, std::move(member->sample), member->record.labels});
    }
    check_member_count(count);
  }

  void check_member_count(std::uint64_t count) const {
    if (count != result_.coverage.members)
      fail(ExitStatus::refuted, "{}: it has {}, not {}", mismatch_, amount_of(count, "member"),
           result_.coverage.members);
  }

  void add(Context& context, BarsToCheck bars) {
    constexpr double seconds_of_batch = 60;
    constexpr std::size_t most_waiting = 1024;
    waiting_seconds_ += 20 * rough_seconds(bars.sample, settings_.analysis);
    waiting_.push_back(std::move(bars));
    if (waiting_seconds_ > seconds_of_batch || waiting_.size() >= most_waiting) check_waiting(context);
  }

  void check_waiting(Context& context) {
    std::atomic<std::size_t> taken = 0;
    Cluster alone(context);
    with_threads(alone, waiting_.size() > 1 ? waiting_seconds_ : 0, [&](Cluster& workers) {
      for (std::size_t at = taken++; at < waiting_.size(); at = taken++)
        check(workers.context(), std::move(waiting_[at]));
    });
    waiting_.clear();
    waiting_seconds_ = 0;
  }

  static std::vector<std::string> labels_at(const Labels& labels, const std::vector<Vertex>& vertices) {
    std::vector<std::string> names;
    names.reserve(vertices.size());
    for (const Vertex v : vertices) names.push_back(labels[v]);
    return names;
  }

  [[nodiscard]] std::string place_of(const BarcodeRecord& record) const {
    return result_.is_many ? fmt::format("{}: member {}", result_path_, record.position) : result_path_;
  }

  /// Gives the record's bars the numbers that their vertices have in the sample, whose labels these are.
  void renumber(BarcodeRecord& record, const std::vector<std::string>& labels, bool goes_by_label) const {
    std::unordered_map<std::string, Vertex> unmatched;
    for (Vertex v = 0; v < record.label_count; ++v)
      unmatched.emplace(goes_by_label ? (*record.labels)[v] : std::to_string(v), v);
    const auto outside = static_cast<Vertex>(labels.size());
    std::vector<Vertex> numbers(record.label_count, outside);
    for (Vertex v = 0; v < outside; ++v) {
      const auto match = unmatched.extract(labels[v]);
      if (!match) fail(ExitStatus::refuted, "{}: the result has no vertex \"{}\"", mismatch_, terminal_text(labels[v]));
      numbers[match.mapped()] = v;
    }
    barcodes::rename_vertices(record.finding.barcode, numbers);
    for (const std::vector<Bar>& diagram : record.finding.barcode.diagrams) {
      for (const Bar& bar : diagram) {
        std::vector<Vertex> used = {bar.birth_edge.first, bar.birth_edge.second, bar.death_edge.first,
                                    bar.death_edge.second};
        for (const ChainTerm& term : bar.cycle) used.insert(used.end(), term.cell.begin(), term.cell.end());
        if (std::find(used.begin(), used.end(), outside) != used.end())
          fail(ExitStatus::refuted, "{}: a bar has a vertex that was left out", place_of(record));
      }
    }
  }

  [[nodiscard]] verify::GrowingInput growing_input_of(Sample sample) const {
    const AnalysisOptions& options = settings_.analysis;
    verify::GrowingInput input{sample.filtration.vertex_count, {}, std::nullopt, sample.has_weights, options.superlevel,
                               options.barcode.threshold};
    double last = std::numeric_limits<double>::infinity();
    if (options.has_vertex_values()) {
      input.vertex_values = std::move(sample.vertex_values);
    } else {
      // From the enclosing radius on, the graph is a cone, and has the homology of a point.
      last = std::min(input.threshold, summarise_values(sample.filtration, input.threshold).enclosing_radius);
    }
    for_each_edge(sample.filtration, [&](const ValuedEdge& edge) {
      if (edge.value <= last) input.edges.push_back({{edge.first, edge.second}, edge.value});
    });
    return input;
  }

  void check_null(const BarcodeRecord& record) const {
    const std::optional<NullSummary>& null = record.finding.null;
    if ((null ? null->twins.size() : 0) != settings_.analysis.twins)
      fail(ExitStatus::refuted, "{}: it does not have its {}", place_of(record),
           amount_of(settings_.analysis.twins, "twin"));
    if (!null) return;
    const Statistic observed = longest_finite_bars(record.finding.barcode);
    if (null->twins.at(0).size() != observed.size())
      fail(ExitStatus::refuted, "{}: its twins have other degrees", place_of(record));
    const NullSummary again = summarise_null(observed, null->twins);
    for (const auto& [name, part] : null_summary_parts) {
      if (again.*part != (*null).*part)
        fail(ExitStatus::refuted, "{}: the {} of its null does not follow from its bars and its twins",
             place_of(record), name);
    }
  }

  void check(Context& context, BarsToCheck bars) const {
    BarcodeRecord& record = *bars.record;
    const AnalysisOptions& options = settings_.analysis;
    Cluster alone(context);
    const Landmarks landmarks = prepare_sample(alone, bars.sample, options, wording_of({.labels = bars.labels}));
    const Vertex count = bars.sample.filtration.vertex_count;
    if (count != record.finding.vertex_count)
      fail(ExitStatus::refuted, "{}: it has {} vertices, not {}", mismatch_, count, record.finding.vertex_count);
    verify::BarClaims claims{{},
                             options.barcode.wants_cycles,
                             static_cast<Scalar>(options.barcode.field),
                             settings_.ratio,
                             {},
                             place_of(record),
                             options.barcode.longest,
                             settings_.has_pairs,
                             options.extended};
    if (settings_.needs_labels()) {
      for (Vertex v = 0; v < count; ++v) {
        const Vertex kept = landmarks.vertices.empty() ? v : landmarks.vertices[v];
        claims.labels.names.push_back((*bars.labels)[bars.vertices.empty() ? kept : bars.vertices[kept]]);
      }
      if (!landmarks.vertices.empty() &&
          (labels_at(*record.labels, record.finding.landmarks.vertices) != claims.labels.names ||
           landmarks.cover_radius != record.finding.landmarks.cover_radius))
        fail(ExitStatus::refuted, "{}: its landmarks, or their cover radius, are not the input's", place_of(record));
      renumber(record, claims.labels.names, !bars.labels->names.empty() || !bars.labels->numbers.empty());
    }
    for (std::vector<Bar>& diagram : record.finding.barcode.diagrams) {
      claims.diagrams.emplace_back();
      for (Bar& bar : diagram)
        claims.diagrams.back().push_back({bar.birth, bar.death, std::move(bar.cycle), bar.birth_edge, bar.death_edge,
                                          static_cast<unsigned>(bar.kind)});
    }
    verify::check_bars(context, growing_input_of(std::move(bars.sample)), std::move(claims));
    check_null(record);
  }

  BarcodeResult result_;
  const BarcodeSettings& settings_;
  std::string result_path_;
  std::string mismatch_;
  std::vector<BarsToCheck> waiting_;
  double waiting_seconds_ = 0;
};

std::vector<std::string> unchecked_in_bars(const BarcodeResult& result) {
  const AnalysisOptions& options = result.settings.analysis;
  std::vector<std::string> unchecked = {"edges and last_value, which say how far the run had to look"};
  const auto add_if = [&](bool applies, const char* claim) {
    if (applies) unchecked.emplace_back(claim);
  };
  add_if(!result.states_max_degree && options.barcode.max_degree < 2,
         "whether the run had more degrees, which so old a file does not say");
  add_if(result.settings.has_pairs, "which of several edges of one value a bar is paired with");
  add_if(options.shortest_paths, "the lengths of the shortest paths, which come from the code of the run");
  add_if(options.thinning.is_asked(), "the choice of points and pairs, which comes from the code of the run");
  add_if(options.twins > 0, "the twins' own longest bars; the mean, deviation and p follow from them");
  add_if(result.is_many, "the members' names and notes");
  add_if(std::ranges::any_of(result.records, [](const BarcodeRecord& record) { return !record.finding.error.empty(); }),
         "the members that have an error in place of a barcode");
  return unchecked;
}

void print_bars_verdict(const BarcodeResult& result, const std::string& name, bool as_json) {
  const BarcodeOptions& options = result.settings.analysis.barcode;
  std::vector<std::size_t> counts(static_cast<std::size_t>(options.max_degree) + 1, 0);
  for (const BarcodeRecord& record : result.records) {
    for (std::size_t degree = 0; degree < counts.size(); ++degree)
      counts[degree] += record.finding.barcode.diagrams[degree].size();
  }
  if (as_json) {
    std::string line;
    JsonWriter json(line);
    json.begin_object().member("name", name).member("field", options.field).member("verified", true);
    if (result.is_many) json.member("members", result.records.size());
    json.member("bars", counts).member("cycles", options.wants_cycles).member("pairs", result.settings.has_pairs);
    json.member("unchecked", unchecked_in_bars(result)).end_object();
    return fmt::print("{}\n", line);
  }
  fmt::print("{}: {} over F_{}\n", terminal_text(name),
             result.is_many ? fmt::format("the barcodes of {} hold", amount_of(result.records.size(), "member"))
                            : "the barcode holds",
             options.field);
  for (std::size_t degree = 0; degree < counts.size(); ++degree)
    fmt::print("  degree {}: {}\n", degree, amount_of(counts[degree], "bar"));
  fmt::print("A second computation, exact and with no shortcut, found just these bars.\n{}\n",
             options.wants_cycles ? "Each cycle is there at its birth, is independent of the others until its death,\n"
                                    "and is a boundary from then on."
                                  : "The result holds no cycles to check; --generators adds them.");
  if (result.settings.has_pairs) fmt::print("What is paired with a birth or a death enters at that value.\n");
  for (const std::string& claim : unchecked_in_bars(result)) fmt::print("Not checked: {}.\n", claim);
}

}  // namespace

void refuse_options_for_bars(const FiltrationOptions& options, const std::string& result_path) {
  FiltrationOptions beyond_reading = options;
  beyond_reading.read = {};
  const std::vector<std::string> words = reading_words(beyond_reading);
  if (!words.empty())
    fail(ExitStatus::bad_input, "{}: it holds no barcode, so --{} does not apply", result_path, words[0]);
}

void verify_bars(Cluster& cluster, const hdf5::File& file, const std::string& result_path,
                 const std::vector<std::string>& inputs, FiltrationOptions options, std::optional<double> threshold,
                 bool json) {
  if (!cluster.is_root()) return;
  Context& context = cluster.context();
  BarsVerifier verifier(read_barcode_result(file, result_path, ExitStatus::refuted), result_path, inputs);
  const BarcodeResult& result = verifier.result();
  const AnalysisOptions& analysis = result.settings.analysis;
  if (threshold && *threshold != analysis.barcode.threshold)
    fail(ExitStatus::bad_input, "{}: its threshold is {}, not {}; give none", result_path, analysis.barcode.threshold,
         *threshold);
  if (analysis.shortest_paths && options.metric == "shortest-path") options.metric.clear();
  fill_in_from_words(options, result.settings.reading);
  InputSamples samples(inputs, options, result.settings, false);
  {
    std::optional<ProgressDisplay> display;
    if (log::enabled(log::Level::info)) display.emplace(context, ProgressDisplay::fitting_style(), 30);
    verifier.check_against(context, samples);
  }
  print_bars_verdict(result, result.is_many ? input_name(inputs[0]) : result.records[0].name, json);
}

}  // namespace dhom::detail::cli
