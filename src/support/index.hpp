#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace dhom::detail {

/// A number in one particular numbering. It may be read as a plain number, but no other number turns into it unasked.
template <class Tag>
class Index {
 public:
  Index() = default;
  constexpr explicit Index(std::uint32_t number) : number_(number) {}
  constexpr operator std::uint32_t() const { return number_; }
  constexpr Index& operator++() {
    ++number_;
    return *this;
  }

 private:
  std::uint32_t number_;
};

/// A vector that takes just one kind of index.
template <class AnIndex, class T>
struct IndexedBy : std::vector<T> {
  using std::vector<T>::vector;
  explicit IndexedBy(std::vector<T> values) : std::vector<T>(std::move(values)) {}
  T& operator[](AnIndex index) { return this->data()[index]; }
  const T& operator[](AnIndex index) const { return this->data()[index]; }
};

}  // namespace dhom::detail
