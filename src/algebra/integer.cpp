#include "algebra/integer.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "algebra/integer_overflow.hpp"

#ifdef DHOM_WITH_GMP
#include <gmp.h>
#endif

namespace dhom::detail {

std::unique_ptr<Integer::Limbs> Integer::copy_limbs() const { return std::make_unique<Limbs>(*limbs_); }

#ifdef DHOM_WITH_GMP

static_assert(GMP_NUMB_BITS == 64);

bool Integer::is_unbounded() { return true; }

Integer Integer::beyond_words(Operation operation, const Integer& a, const Integer& b) {
  const auto view = [](const Integer& value, mpz_ptr number, mp_limb_t& spare) {
    const mp_size_t sign = value.is_negative() ? -1 : 1;
    if (value.is_word()) {
      spare = static_cast<mp_limb_t>(sign * value.word_);
      return mpz_roinit_n(number, &spare, sign);
    }
    return mpz_roinit_n(number, reinterpret_cast<const mp_limb_t*>(value.limbs_->data()),
                        sign * static_cast<mp_size_t>(value.limbs_->size()));
  };
  std::array<__mpz_struct, 3> numbers{};
  std::array<mp_limb_t, 2> spares{};
  mpz_init(numbers.data());
  const std::unique_ptr<__mpz_struct, void (*)(mpz_ptr)> result(numbers.data(), mpz_clear);
  const std::array functions = {mpz_add, mpz_mul, mpz_tdiv_q, mpz_tdiv_r, mpz_gcd};
  functions.at(static_cast<std::size_t>(operation))(result.get(), view(a, &numbers[1], spares[0]),
                                                    view(b, &numbers[2], spares[1]));
  if (mpz_sizeinbase(result.get(), 2) < 64)  // mpz_get_si gives a long, which has 32 bits on Windows
    return mpz_sgn(result.get()) * static_cast<std::int64_t>(mpz_getlimbn(result.get(), 0));
  Integer large = mpz_sgn(result.get());
  const mp_limb_t* limbs = mpz_limbs_read(result.get());
  large.limbs_ = std::make_unique<Limbs>(limbs, limbs + mpz_size(result.get()));
  return large;
}

#else

bool Integer::is_unbounded() { return false; }

Integer Integer::beyond_words(Operation /*operation*/, const Integer& /*a*/, const Integer& /*b*/) {
  throw IntegerOverflow();
}

#endif

std::optional<Integer> Integer::parse(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  text.remove_prefix(is_negative ? 1 : 0);
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) return std::nullopt;
  Integer value;
  for (const char digit : text) value = value * 10 + (digit - '0');
  return is_negative ? -value : value;
}

std::string Integer::text() const {
  constexpr std::size_t digits = 18;
  constexpr std::int64_t base = 1'000'000'000'000'000'000;
  std::string tail;
  Integer rest = *this;
  for (; !rest.is_word(); rest = rest / base) {
    const std::string group = std::to_string(abs(rest % base).word_);
    tail.insert(0, std::string(digits - group.size(), '0') + group);
  }
  return std::to_string(rest.word_) + tail;
}

std::vector<std::string> texts_of(const std::vector<Integer>& numbers) {
  std::vector<std::string> texts(numbers.size());
  std::ranges::transform(numbers, texts.begin(), &Integer::text);
  return texts;
}

std::string text_of(const std::vector<Integer>& numbers) {
  std::string text;
  for (const Integer& number : numbers) text.append(text.empty() ? "" : " ").append(number.text());
  return text;
}

std::vector<Integer> integers_in(std::string_view text) {
  std::vector<Integer> numbers;
  for (std::size_t first = 0, last = 0; first < text.size(); first = last + 1) {
    last = std::min(text.find(' ', first), text.size());
    if (std::optional<Integer> number = Integer::parse(text.substr(first, last - first)))
      numbers.push_back(std::move(*number));
  }
  return numbers;
}

Integer gcd(const Integer& a, const Integer& b) {
  return Integer::are_words(a, b) ? std::gcd(a.word_, b.word_) : Integer::beyond_words(Integer::Operation::gcd, a, b);
}

Integer nearest_quotient(const Integer& a, const Integer& b) {
  if (b.is_unit()) return a * b;
  const Integer rest = abs(a % b);
  return a / b + (rest <= abs(b) - rest ? 0 : a.is_negative() == b.is_negative() ? 1 : -1);
}

Integer least_residue(const Integer& a, const Integer& modulus) {
  if (modulus.is_zero() || a.bits() + 1 < modulus.bits()) return a;
  Integer rest = a % modulus;
  if (rest.is_negative()) rest = rest + modulus;
  return rest <= modulus - rest ? rest : rest - modulus;
}

std::uint32_t residue(const Integer& a, std::uint32_t modulus) {
  const std::int64_t rest = (a % std::int64_t{modulus}).word();
  return static_cast<std::uint32_t>(rest < 0 ? rest + modulus : rest);
}

std::optional<Integer> inverse_modulo(const Integer& a, const Integer& modulus) {
  // Each remainder is `a` times its factor.
  std::array<Integer, 2> remainders = {modulus, a % modulus};
  std::array<Integer, 2> factors = {0, 1};
  while (!remainders[1].is_zero()) {
    const Integer quotient = remainders[0] / remainders[1];
    remainders = {remainders[1], remainders[0] % remainders[1]};
    factors = {factors[1], factors[0] - quotient * factors[1]};
  }
  if (!remainders[0].is_unit()) return std::nullopt;
  return factors[0] * remainders[0];
}

}  // namespace dhom::detail
