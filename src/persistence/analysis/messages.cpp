#include "persistence/analysis/messages.hpp"

#include <bit>

#include "persistence/values/weights.hpp"

namespace dhom::detail {
namespace {

void put_real(Packer& packer, double value) { packer.put(std::bit_cast<std::uint64_t>(value)); }
double take_real(Unpacker& unpacker) { return std::bit_cast<double>(unpacker.number()); }

void put_table(Packer& packer, const Measurements& table) {
  put_array(packer, table.values);
  packer.put(table.width);
  packer.put(static_cast<std::uint64_t>(table.vertices));
  packer.put(static_cast<std::uint64_t>(table.metric.kind));
  put_real(packer, table.metric.exponent);
  packer.put(static_cast<std::uint64_t>(table.weights.value_or(Weights::distance)));
  packer.put(table.skips_missing ? 1U : 0U);
}

Measurements take_table(Unpacker& unpacker) {
  Measurements table;
  table.values = take_array<double>(unpacker);
  table.width = unpacker.number();
  table.vertices = static_cast<Vertices>(unpacker.number());
  table.metric.kind = static_cast<Metric::Kind>(unpacker.number());
  table.metric.exponent = take_real(unpacker);
  table.weights = static_cast<Weights>(unpacker.number());
  table.skips_missing = unpacker.number() != 0;
  return table;
}

}  // namespace

void put_sample(Packer& packer, const Sample& sample) {
  const Filtration& filtration = sample.filtration;
  packer.put(filtration.vertex_count);
  put_array(packer, sample.vertex_values);
  packer.put(sample.has_weights ? 1U : 0U);
  packer.put(sample.table ? 1U : 0U);
  if (sample.table) return put_table(packer, *sample.table);
  put_array(packer, filtration.edges);
  if (!filtration.distances_below) return put_array(packer, filtration.distances);
  std::vector<double> distances(pair_index(filtration.vertex_count, 0));
  for (Vertex v = 1; v < filtration.vertex_count; ++v)
    filtration.distances_below(v, std::span(distances).subspan(pair_index(v, 0), v));
  put_array(packer, distances);
}

Sample take_sample(Unpacker& unpacker) {
  Sample sample;
  sample.filtration.vertex_count = static_cast<Vertex>(unpacker.number());
  sample.vertex_values = take_array<double>(unpacker);
  sample.has_weights = unpacker.number() != 0;
  sample.is_pending = unpacker.number() != 0;
  if (sample.is_pending) {
    sample.table = std::make_shared<const Measurements>(take_table(unpacker));
  } else {
    sample.filtration.edges = take_array<ValuedEdge>(unpacker);
    sample.filtration.distances = take_array<double>(unpacker);
  }
  return sample;
}

void put_barcode(Packer& packer, const Barcode& barcode) {
  packer.put(barcode.edges_used);
  put_real(packer, barcode.last_value);
  packer.put(barcode.diagrams.size());
  for (const std::vector<Bar>& bars : barcode.diagrams) {
    std::vector<double> ends;
    std::vector<std::uint32_t> words;
    for (const Bar& bar : bars) {
      ends.insert(ends.end(), {bar.birth, bar.death});
      words.insert(words.end(), {bar.birth_edge.first, bar.birth_edge.second, bar.death_edge.first,
                                 bar.death_edge.second, static_cast<std::uint32_t>(bar.kind)});
      bar.cycle.pack(words);
      bar.cocycle.pack(words);
    }
    put_array(packer, ends);
    put_array(packer, words);
  }
}

Barcode take_barcode(Unpacker& unpacker) {
  Barcode barcode;
  barcode.edges_used = unpacker.number();
  barcode.last_value = take_real(unpacker);
  barcode.diagrams.resize(unpacker.number());
  for (std::vector<Bar>& bars : barcode.diagrams) {
    const std::vector<double> ends = take_array<double>(unpacker);
    const std::vector<std::uint32_t> all_words = take_array<std::uint32_t>(unpacker);
    std::span<const std::uint32_t> words = all_words;
    for (std::size_t at = 0; at < ends.size(); at += 2) {
      bars.push_back(
          {ends[at], ends[at + 1], {}, {}, {words[0], words[1]}, {words[2], words[3]}, static_cast<BarKind>(words[4])});
      words = words.subspan(5);
      bars.back().cycle = Chain::unpack(words);
      bars.back().cocycle = Chain::unpack(words);
    }
  }
  return barcode;
}

}  // namespace dhom::detail
