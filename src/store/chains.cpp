#include "store/chains.hpp"

#include <algorithm>

#include "graph/report.hpp"

namespace dhom::detail {
namespace {

constexpr std::int64_t padding = -1;

/// By degree.
constexpr std::array cell_meanings = {
    "One vertex a row, as an index into /labels",
    "One edge a row, directed from its first vertex to its second, as indices into /labels",
    "One triangle or 4-cycle a row, as indices into /labels in cyclic order; a triangle ends in -1",
    "One 3-cell a row, as indices into /labels, padded with -1. With 4 to 8 vertices it is a diamond, a K2,3, a prism, "
    "a pinched cube or a cube, laid out as in column blocks",
    "One cube a row, as indices into /labels. Corners whose places differ in one bit are adjacent"};

std::size_t cell_width(int degree) { return std::size_t{1} << degree; }

class ChainReader {
 public:
  ChainReader(const hdf5::Group& root, const std::string& kind, int degree, const ChainBounds& bounds,
              IntegerCodes* codes)
      : bounds_(bounds),
        codes_(codes),
        path_(fmt::format("/{}/{}", kind, degree)),
        width_(cell_width(degree)),
        least_vertices_(degree <= 3 ? static_cast<std::size_t>(degree) + 1 : width_),
        cells_(root.read<std::int64_t>(path_ + "/cells")),
        coefficients_(root.read<std::int64_t>(path_ + "/coefficients")),
        offsets_(root.read<std::int64_t>(path_ + "/offsets")) {
    if (root.dimensions(path_ + "/cells") != std::vector<std::uint64_t>{coefficients_.size(), width_})
      refuse(fmt::format("cells must have {} columns, and a row for each coefficient", width_));
    if (offsets_.empty() || offsets_.front() != 0 || offsets_.back() != std::ssize(coefficients_) ||
        !std::ranges::is_sorted(offsets_))
      refuse("offsets must rise from 0 to the number of cells");
    if (root.has(path_ + "/large_coefficients")) large_ = root.read_strings(path_ + "/large_coefficients");
  }

  [[nodiscard]] std::vector<Chain> chains() {
    std::vector<Chain> chains(offsets_.size() - 1);
    for (std::size_t i = 0; i < chains.size(); ++i) {
      for (auto row = static_cast<std::size_t>(offsets_[i]); std::cmp_less(row, offsets_[i + 1]); ++row)
        chains[i].add(cell(row), codes_ != nullptr ? codes_->encode(integer(row)) : coefficient(row));
    }
    return chains;
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    fail(bounds_.on_misfit, "{}: {}/{}", bounds_.file_name, path_, cause);
  }

  Cell cell(std::size_t row) {
    const std::span indices = std::span(cells_).subspan(row * width_, width_);
    std::size_t size = width_;
    while (size > least_vertices_ && indices[size - 1] == padding) --size;
    cell_.clear();
    for (const std::int64_t index : indices.first(size)) {
      if (index < 0 || std::cmp_greater_equal(index, bounds_.vertex_count))
        refuse(fmt::format("cells has {} in row {}, but there are {} labels", index, row, bounds_.vertex_count));
      cell_.push_back(static_cast<Vertex>(index));
    }
    return cell_;
  }

  [[nodiscard]] Scalar coefficient(std::size_t row) const {
    const std::int64_t value = coefficients_[row];
    if (value < 1 || value >= bounds_.field)
      refuse(fmt::format("coefficients has {} in row {}, which is not from 1 to {}", value, row, bounds_.field - 1));
    return static_cast<Scalar>(value);
  }

  Integer integer(std::size_t row) {
    if (coefficients_[row] != 0 && coefficients_[row] != INT64_MIN) return coefficients_[row];
    std::optional<Integer> value = large_read_ < large_.size() ? Integer::parse(large_[large_read_++]) : std::nullopt;
    if (coefficients_[row] != 0 || !value || value->is_zero())
      refuse(fmt::format("coefficients has {} in row {}, and large_coefficients has no value for it",
                         coefficients_[row], row));
    return std::move(*value);
  }

  const ChainBounds& bounds_;
  IntegerCodes* codes_;
  std::string path_;
  std::size_t width_;
  std::size_t least_vertices_;
  std::vector<Vertex> cell_;
  std::vector<std::int64_t> cells_;
  std::vector<std::int64_t> coefficients_;
  std::vector<std::int64_t> offsets_;
  std::vector<std::string> large_;
  std::size_t large_read_ = 0;
};

}  // namespace

ChainWriter::ChainWriter(hdf5::Group& parent, int degree, bool over_integers)
    : degree_(degree),
      over_integers_(over_integers),
      group_(parent.create_group(std::to_string(degree), fmt::format("Those of degree {}", degree))),
      cells_(group_, "cells", cell_meanings.at(static_cast<std::size_t>(std::min(degree, 4))), cell_width(degree)),
      coefficients_(group_, "coefficients",
                    over_integers ? "The integer coefficient of each row of cells, or 0 if it is in large_coefficients"
                                  : "The coefficient of each row of cells, from 1 to p - 1") {}

void ChainWriter::add(const Chain& chain, const IntegerCodes& codes) {
  for (const auto& [cell, coefficient] : chain) {
    for (std::size_t i = 0; i < cell_width(degree_); ++i)
      cells_.append(i < cell.size() ? std::int64_t{cell[i]} : padding);
    const Integer value = over_integers_ ? codes.decode(coefficient) : coefficient;
    coefficients_.append(value.is_word() ? value.word() : 0);
    if (!value.is_word()) large_.push_back(value.text());
  }
  offsets_.push_back(offsets_.back() + static_cast<std::int64_t>(chain.size()));
}

void ChainWriter::finish() {
  cells_.finish();
  coefficients_.finish();
  if (!large_.empty()) group_.write_strings("large_coefficients", large_, "Those beyond 63 bits, in order, in decimal");
  group_.write("offsets", offsets_, "Member i takes the rows from offsets[i] up to, but not including, offsets[i + 1]");
}

void write_chains(hdf5::Group& parent, int degree, const std::vector<Chain>& chains) {
  ChainWriter writer(parent, degree, false);
  for (const Chain& chain : chains) writer.add(chain, {});
  writer.finish();
}

Scalar checked_field(std::uint64_t p, const std::string& file_name) {
  try {
    return PrimeField(p).characteristic();
  } catch (const Error& error) {
    fail(ExitStatus::bad_input, "{}: {}", file_name, error.what());
  }
}

Scalar checked_ring(std::uint64_t p, const std::string& file_name) {
  return p == the_integers ? the_integers : checked_field(p, file_name);
}

std::vector<Chain> read_chains(const hdf5::Group& root, const std::string& kind, int degree, const ChainBounds& bounds,
                               IntegerCodes* codes) {
  return ChainReader(root, kind, degree, bounds, codes).chains();
}

}  // namespace dhom::detail
