#pragma once

#include <cstring>
#include <vector>

#include "persistence/analysis/sample.hpp"
#include "support/packing.hpp"

/// Samples and barcodes as bytes, for another rank or a checkpoint.
namespace dhom::detail {

template <class T>
void put_array(Packer& packer, const std::vector<T>& values) {
  packer.put(std::string_view(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)));
}

template <class T>
std::vector<T> take_array(Unpacker& unpacker) {
  const std::string bytes = unpacker.text();
  std::vector<T> values(bytes.size() / sizeof(T));
  if (!values.empty()) std::memcpy(static_cast<void*>(values.data()), bytes.data(), bytes.size());
  return values;
}

/// A sample with a table travels as that alone, and arrives pending.
void put_sample(Packer& packer, const Sample& sample);
Sample take_sample(Unpacker& unpacker);

void put_barcode(Packer& packer, const Barcode& barcode);
Barcode take_barcode(Unpacker& unpacker);

}  // namespace dhom::detail
