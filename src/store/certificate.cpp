#include "store/certificate.hpp"

#include "store/chains.hpp"
#include "store/result.hpp"

namespace dhom::detail {
namespace {

DualBases read_bases(const hdf5::Group& root, int degree, const ChainBounds& bounds) {
  DualBases bases;
  IntegerCodes* const codes = bounds.field == the_integers ? &bases.codes : nullptr;
  bases.cycles = read_chains(root, "cycles", degree, bounds, codes);
  bases.cocycles = read_chains(root, "cocycles", degree, bounds, codes);
  if (codes == nullptr) return bases;
  const std::string path = fmt::format("/cycles/{}/orders", degree);
  for (const std::string& text : root.read_strings(path)) {
    bases.orders.push_back(Integer::parse(text).value_or(1));
    if (bases.orders.back() == 1 || bases.orders.back().is_negative())
      fail(bounds.on_misfit, "{}: {} must hold 0, or whole numbers above 1", bounds.file_name, path);
  }
  if (bases.orders.size() != bases.cycles.size())
    fail(bounds.on_misfit, "{}: {} must have a row for each cycle", bounds.file_name, path);
  return bases;
}

}  // namespace

GeneratorWriter::GeneratorWriter(hdf5::Group& root, std::uint64_t field)
    : over_integers_(field == the_integers),
      groups_{root.create_group("cycles", "Cycles whose homology classes are independent, by degree"),
              root.create_group("cocycles",
                                "The dual cocycles, by degree: cocycle i is 1 on cycle i and 0 on the others")} {}

ChainWriter& GeneratorWriter::writer_of(unsigned degree, ChainKind kind) {
  hdf5::Group& parent = groups_[static_cast<std::size_t>(kind)];
  return writers_.try_emplace({degree, kind}, parent, static_cast<int>(degree), over_integers_).first->second;
}

void GeneratorWriter::add(unsigned degree, ChainKind kind, const Chain& chain, const IntegerCodes& codes) {
  writer_of(degree, kind).add(chain, codes);
}

void GeneratorWriter::discard(unsigned degree) {
  for (const ChainKind kind : {ChainKind::cycle, ChainKind::cocycle}) {
    if (writers_.erase({degree, kind}) > 0) groups_[static_cast<std::size_t>(kind)].remove(std::to_string(degree));
  }
}

void GeneratorWriter::finish(const Generators& generators) {
  for (unsigned degree = 1; degree < generators.size(); ++degree) {
    const DualBases& bases = generators[degree];
    for (const ChainKind kind : {ChainKind::cycle, ChainKind::cocycle}) {
      if (!writers_.contains({degree, kind})) {
        for (const Chain& chain : kind == ChainKind::cycle ? bases.cycles : bases.cocycles)
          add(degree, kind, chain, bases.codes);
      }
      writer_of(degree, kind).finish();
      writers_.erase({degree, kind});
    }
    if (!over_integers_) continue;
    std::vector<std::string> orders;
    for (const Integer& order : bases.orders) orders.push_back(order.text());
    groups_[0]
        .open_group(std::to_string(degree))
        .write_strings("orders", orders,
                       "The order of each cycle in decimal, or 0 if it is infinite. Its cocycle is one modulo that");
  }
  while (!writers_.empty()) discard(writers_.begin()->first.first);
}

bool has_generators(const hdf5::Group& root) { return root.has("cycles"); }

Certificate read_certificate(const hdf5::Group& root, const Answer& answer, const std::string& file_name,
                             ExitStatus on_misfit) {
  const ChainBounds bounds{file_name, answer.vertices, checked_ring(answer.field, file_name), on_misfit};
  Labels labels = read_labels(root);
  if (const std::size_t count = labels.names.size() + labels.numbers.size(); count != answer.vertices)
    fail(on_misfit, "{}: it has {} labels for {} vertices", file_name, count, answer.vertices);
  Certificate certificate{std::move(labels), bounds.field, Generators(1)};
  if (!has_generators(root) && !root.has("cocycles")) return certificate;
  if (!has_generators(root))
    fail(ExitStatus::bad_input, "{}: it holds cocycles but no cycles; compute it again with --generators", file_name);
  if (answer.betti.size() > 6) fail(on_misfit, "{}: no cycles are known beyond degree 5", file_name);
  if (root.has(fmt::format("cycles/{}", answer.betti.size())))
    fail(on_misfit, "{}: /betti must hold b0 to b{}", file_name, answer.betti.size());
  for (int degree = 1; degree < std::ssize(answer.betti); ++degree)
    certificate.generators.push_back(read_bases(root, degree, bounds));
  return certificate;
}

}  // namespace dhom::detail
