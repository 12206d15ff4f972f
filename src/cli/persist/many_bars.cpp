#include "cli/persist/many_bars.hpp"

#include <algorithm>

#include "cluster/checkpoint.hpp"
#include "persistence/analysis/messages.hpp"
#include "support/checksum.hpp"

namespace dhom::detail::cli {
namespace {

std::uint64_t hash_of_sample(const Sample& sample) {
  Packer packer;
  put_sample(packer, sample);
  return checksum_of(packer.bytes);
}

/// The samples of a shard, less those at its start that an earlier run has answered.
class ShardStream final : public SampleStream {
 public:
  ShardStream(ManyInputs& inputs, BarcodeResult& result, Bytes earlier)
      : inputs_(inputs), result_(result), earlier_bytes_(std::move(earlier)), earlier_(earlier_bytes_) {
    if (!inputs.table) return;
    Coverage& coverage = result.coverage;
    coverage.input_hash = hash_of_sample(inputs.table->sample);
    result.how_read = inputs.table->how_read;
    windows_.emplace(std::move(inputs.table->sample), result.settings.windows, wording_of(inputs.table->record),
                     as_option, [this](Finding finding) { finish(std::move(finding)); });
    coverage.members = windows_->count();
    window_record_ = std::move(inputs.table->record);
    window_record_.position = coverage.shard.index + 1;
    windows_->keep_to(coverage.shard.index, coverage.shard.count);
  }

  std::optional<Item> next() override {
    for (;;) {
      std::optional<Item> item = windows_ ? next_window(*windows_) : next_member();
      if (!item) return item;
      hashes_.push_back(checksum_of(item->error, hash_of_sample(item->sample)));
      if (earlier_.at_end() || earlier_.number() != hashes_.back()) {
        earlier_ = Unpacker();
        return item;
      }
      // A saved finding is in the input's vertices already.
      if (windows_) windows_->drop();
      finish(take_finding(earlier_));
    }
  }
  void take(Finding finding) override { windows_ ? windows_->take(std::move(finding)) : finish(std::move(finding)); }
  [[nodiscard]] double share_given() const override { return windows_ ? windows_->share_given() : unknown_share; }

  [[nodiscard]] Bytes saved() const {
    Packer packer;
    for (std::size_t i = 0; i < finished_; ++i) {
      packer.put(hashes_[i]);
      put_finding(packer, result_.records[i].finding);
    }
    return std::move(packer.bytes);
  }

 private:
  std::optional<Item> next_window(WindowStream& windows) {
    std::optional<Item> item = windows.next();
    if (!item) return item;
    if (!item->error.empty()) item->error = fmt::format("{}: {}", window_record_.name, item->error);
    const std::uint64_t row = (window_record_.position - 1) * result_.settings.windows.step;
    window_record_.note = row < inputs_.row_names.size() ? inputs_.row_names[row] : "";
    result_.records.push_back(window_record_);
    window_record_.position += result_.coverage.shard.count;
    return item;
  }

  std::optional<Item> next_member() {
    Coverage& coverage = result_.coverage;
    while (std::optional<InputSample> member = inputs_.samples.next()) {
      if (result_.how_read.empty()) result_.how_read = member->how_read;
      coverage.input_hash = mix(coverage.input_hash) + hash_of_sample(member->sample);
      coverage.members = member->record.position;
      if (!coverage.shard.holds(member->record.position)) continue;
      if (!result_.settings.needs_labels()) member->record.labels = window_record_.labels;
      result_.records.push_back(std::move(member->record));
      return Item{std::move(member->sample), result_.records.back().finding.error};
    }
    return std::nullopt;
  }

  void finish(Finding finding) {
    BarcodeRecord& record = result_.records[finished_++];
    record.finding = std::move(finding);
    apply_ratio(result_.settings, record.finding.barcode);
    inputs_.show(record);
  }

  ManyInputs& inputs_;
  BarcodeResult& result_;
  Bytes earlier_bytes_;
  Unpacker earlier_;
  std::optional<WindowStream> windows_;
  BarcodeRecord window_record_;  ///< of the next window; for a collection it is blank
  std::vector<std::uint64_t> hashes_;
  std::size_t finished_ = 0;
};

}  // namespace

void apply_ratio(const BarcodeSettings& settings, Barcode& barcode) {
  if (settings.analysis.has_vertex_values()) return;
  for (std::vector<Bar>& diagram : barcode.diagrams)
    std::erase_if(diagram, [&](const Bar& bar) { return !(bar.death > settings.ratio * bar.birth); });
}

void answer_many_bars(Cluster& cluster, ManyInputs* inputs, const Workspace& workspace, BarcodeResult& result) {
  constexpr const char* part_name = "finished barcodes";
  Checkpoint checkpoint(cluster, workspace,
                        checksum_of(std::string_view(part_name), checksum_of(result.settings.words())));
  std::optional<ShardStream> stream;
  if (inputs != nullptr) {
    Bytes earlier;
    if (const StateReader* reader = checkpoint.earlier(part_name)) reader->get_shared(part_name, earlier);
    stream.emplace(*inputs, result, std::move(earlier));
  }
  const Checkpoint::Part part(
      &checkpoint, [&](StateWriter& writer) { writer.put_shared(part_name, stream ? stream->saved() : Bytes()); });
  analyse_all(cluster, stream ? &*stream : nullptr, result.settings.analysis, [&] { checkpoint.offer(); });
}

}  // namespace dhom::detail::cli
