#pragma once

#include <bit>
#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dhom::detail {

/// An exact integer. It lives in a machine word while its magnitude is below 2⁶³, and GMP computes with it beyond
/// that. In a build without GMP, a result that leaves the word throws ExitStatus::too_large.
class Integer {
 public:
  Integer() = default;
  /// `value` must not be −2⁶³.
  Integer(std::int64_t value) : word_(value) {}  // NOLINT(*-explicit-*): a word is an integer
  Integer(const Integer& other) : word_(other.word_), limbs_(other.limbs_ ? other.copy_limbs() : nullptr) {}
  Integer(Integer&&) noexcept = default;
  Integer& operator=(const Integer& other) { return *this = Integer(other); }
  Integer& operator=(Integer&&) noexcept = default;
  ~Integer() = default;

  /// Whether this build has GMP.
  static bool is_unbounded();
  /// Digits, perhaps after a minus sign, and nothing else.
  static std::optional<Integer> parse(std::string_view text);
  [[nodiscard]] std::string text() const;

  [[nodiscard]] bool is_word() const { return !limbs_; }
  /// Only if `is_word`.
  [[nodiscard]] std::int64_t word() const { return word_; }
  [[nodiscard]] bool is_zero() const { return word_ == 0; }
  [[nodiscard]] bool is_negative() const { return word_ < 0; }
  [[nodiscard]] bool is_unit() const { return is_word() && (word_ == 1 || word_ == -1); }
  /// Of the magnitude.
  [[nodiscard]] std::uint64_t bits() const {
    if (is_word()) return static_cast<unsigned>(std::bit_width(static_cast<std::uint64_t>(word_ < 0 ? -word_ : word_)));
    return 64 * (limbs_->size() - 1) + static_cast<unsigned>(std::bit_width(limbs_->back()));
  }

  friend Integer operator-(Integer a) {
    a.word_ = -a.word_;
    return a;
  }
  friend Integer abs(Integer a) { return a.is_negative() ? -std::move(a) : std::move(a); }
  friend Integer operator+(const Integer& a, const Integer& b) {
    std::int64_t sum = 0;
    const bool fits = are_words(a, b) && !__builtin_add_overflow(a.word_, b.word_, &sum) && sum != INT64_MIN;
    return fits ? sum : beyond_words(Operation::add, a, b);
  }
  friend Integer operator-(const Integer& a, const Integer& b) { return a + -b; }
  friend Integer operator*(const Integer& a, const Integer& b) {
    std::int64_t product = 0;
    const bool fits = are_words(a, b) && !__builtin_mul_overflow(a.word_, b.word_, &product) && product != INT64_MIN;
    return fits ? product : beyond_words(Operation::multiply, a, b);
  }
  /// Rounds towards zero, as C++ does.
  friend Integer operator/(const Integer& a, const Integer& b) {
    return are_words(a, b) ? a.word_ / b.word_ : beyond_words(Operation::divide, a, b);
  }
  friend Integer operator%(const Integer& a, const Integer& b) {
    return are_words(a, b) ? a.word_ % b.word_ : beyond_words(Operation::remainder, a, b);
  }
  friend bool operator==(const Integer& a, const Integer& b) {
    return a.word_ == b.word_ && (a.limbs_ && b.limbs_ ? *a.limbs_ == *b.limbs_ : are_words(a, b));
  }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    return are_words(a, b) ? a.word_ <=> b.word_ : (a - b).word_ <=> 0;
  }
  /// Not negative.
  friend Integer gcd(const Integer& a, const Integer& b);

 private:
  enum class Operation { add, multiply, divide, remainder, gcd };
  using Limbs = std::vector<std::uint64_t>;

  static bool are_words(const Integer& a, const Integer& b) { return a.is_word() && b.is_word(); }
  static Integer beyond_words(Operation operation, const Integer& a, const Integer& b);
  [[nodiscard]] std::unique_ptr<Limbs> copy_limbs() const;

  std::int64_t word_ = 0;         // the value, or just its sign if there are limbs
  std::unique_ptr<Limbs> limbs_;  // the magnitude, least limb first; ours, not GMP's, so that the memory limit sees it
};

std::vector<std::string> texts_of(const std::vector<Integer>& numbers);
/// In decimal, with a space between each two.
std::string text_of(const std::vector<Integer>& numbers);
/// The reverse, for a text of our own. It may have more spaces.
std::vector<Integer> integers_in(std::string_view text);

/// The q that makes |a − q b| least.
Integer nearest_quotient(const Integer& a, const Integer& b);
/// The residue of least magnitude. Modulo 0 it is `a` itself.
Integer least_residue(const Integer& a, const Integer& modulus);
/// From 0 to `modulus` − 1.
std::uint32_t residue(const Integer& a, std::uint32_t modulus);
/// Nothing if `a` has a factor in common with the modulus.
std::optional<Integer> inverse_modulo(const Integer& a, const Integer& modulus);

}  // namespace dhom::detail
