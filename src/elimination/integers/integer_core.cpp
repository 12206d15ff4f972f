#include "elimination/integers/integer_core.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "elimination/integers/lifting.hpp"

namespace dhom::detail {
namespace {

constexpr std::int64_t modulus_limit = std::int64_t{1} << TriangularForm::modulus_bits;
constexpr std::array<Lifting::Side, 2> lifted_sides = {Lifting::Side::rows, Lifting::Side::columns};

/// How many primes in a row must agree. A false claim leaves a number that is not zero, of at most twice the bits of a
/// minor and 256 more; and there are over 7,000,000 primes of 28 bits.
unsigned confirmations_needed(double minor_bits) {
  constexpr double wanted_bits = 40;
  const double chance = (2 * minor_bits + 256) / (TriangularForm::modulus_bits - 1) / 7e6;
  return static_cast<unsigned>(std::ceil(wanted_bits / -std::log2(std::min(chance, 0.5))));
}

/// An integer, from its residues modulo more and more primes.
class Residues {
 public:
  /// Returns whether the value so far had this residue already.
  bool add(const Integer& remainder, const Integer& prime) {
    const Integer step = (remainder - value_ % prime) * inverse_modulo(product_, prime).value_or(0);
    const Integer digit = least_residue(step, prime);
    value_ = value_ + digit * product_;
    product_ = product_ * prime;
    return digit.is_zero();
  }
  [[nodiscard]] const Integer& value() const { return value_; }

 private:
  Integer value_;
  Integer product_ = 1;
};

struct PrimePower {
  std::int64_t prime;
  Integer whole;
  std::int64_t in_a_word;  // the largest divisor of `whole` that can be a modulus
};

/// Takes the primes that trial division finds out of `number`.
std::vector<PrimePower> take_small_primes(Integer& number) {
  std::vector<PrimePower> powers;
  const auto take = [&](std::int64_t prime) {
    PrimePower power{prime, 1, 1};
    for (; (number % prime).is_zero(); number = number / prime) {
      power.whole = power.whole * prime;
      if (power.whole < modulus_limit) power.in_a_word *= prime;
    }
    if (power.whole > 1) powers.push_back(std::move(power));
  };
  for (std::int64_t divisor = 2; divisor < (1 << 20) && divisor * divisor <= number; ++divisor) take(divisor);
  if (number > 1 && number < modulus_limit) take(number.word());
  return powers;
}

}  // namespace

std::uint32_t random_prime(Random& random, unsigned bits) {
  while (true) {
    const auto candidate = static_cast<std::uint32_t>(random.next() >> (64 - bits)) | 1U << (bits - 1) | 1U;
    std::uint32_t divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor != 0) divisor += 2;
    if (divisor * divisor > candidate) return candidate;
  }
}

IntegerCore::IntegerCore(const TriangularForm& form, const IntegerMatrix& matrix, std::uint64_t seed,
                         const std::function<void()>& poll, StepJournal& journal)
    : form_(form), matrix_(matrix), poll_(poll), journal_(journal), random_(seed) {
  std::optional<Integer> cofactor;
  while (!cofactor) cofactor = find_cofactor();
  add_torsion_dividing(std::move(*cofactor));
  torsion_ = invariant_factors(std::move(torsion_));
}

std::uint32_t IntegerCore::fresh_prime() {
  std::uint32_t prime = 0;
  do {
    prime = random_prime(random_, TriangularForm::modulus_bits);
  } while (std::ranges::count(primes_, prime) != 0);
  return primes_.emplace_back(prime);
}

StepJournal::Numbers IntegerCore::make_claims(std::uint32_t prime, std::uint64_t seed) const {
  const ModularCore core(form_, prime, {}, poll_);
  StepJournal::Numbers claims = {core.product_of_pivots()};
  for (const Lifting::Side side : lifted_sides) {
    const Fraction fraction = Lifting(form_, core, side, seed).solve(poll_);
    claims.insert(claims.end(), {fraction.numerator, fraction.denominator});
  }
  claims.insert(claims.end(), core.pivot_minor().variables.begin(), core.pivot_minor().variables.end());
  claims.insert(claims.end(), core.pivot_minor().equations.begin(), core.pivot_minor().equations.end());
  return claims;
}

StepJournal::Numbers IntegerCore::try_claims(std::uint32_t prime, std::uint64_t seed) const {
  const ModularCore core(form_, prime, minor_, poll_);
  StepJournal::Numbers findings = {static_cast<std::int64_t>(core.rank())};
  if (!core.has_preferred_minor()) return findings;
  findings.emplace_back(core.determinant());
  for (const Lifting::Side side : lifted_sides)
    findings.emplace_back(core.modulus().reduce(Lifting(form_, core, side, seed).next_digit()));
  return findings;
}

std::optional<Integer> IntegerCore::find_cofactor() {
  primes_.clear();
  const std::uint64_t seed = random_.next();
  std::uint32_t prime = fresh_prime();
  const auto& claims = journal_.result_of(random_.next(), [&] { return make_claims(prime, seed); });
  const std::array fractions = {Fraction{claims[1], claims[2]}, Fraction{claims[3], claims[4]}};
  minor_ = {};
  for (const Integer& index : std::span(claims).subspan(5)) {
    const bool is_variable = minor_.variables.size() < form_.dense_count();
    (is_variable ? minor_.variables : minor_.equations).push_back(static_cast<std::uint32_t>(index.word()));
  }

  const Integer denominators = fractions[0].denominator * fractions[1].denominator;
  Residues cofactor;
  const auto agrees_with = [&](const Integer& determinant) {
    return cofactor.add(inverse_modulo(denominators, prime).value_or(0) * determinant % prime, prime);
  };
  agrees_with(claims[0]);
  const unsigned needed = confirmations_needed(form_.minor_bits(minor_.equations));
  for (unsigned agreeing = 0; agreeing < needed;) {
    prime = fresh_prime();
    const auto& findings = journal_.result_of(random_.next(), [&] { return try_claims(prime, seed); });
    if (findings[0] > std::ssize(minor_.equations)) return std::nullopt;
    if (findings.size() == 1) continue;
    for (std::size_t i = 0; i < fractions.size(); ++i) {
      const auto& [numerator, denominator] = fractions.at(i);
      if (residue(findings[2 + i] * denominator - numerator, prime) != 0) return std::nullopt;
    }
    agreeing = agrees_with(findings[1]) ? agreeing + 1 : 0;
  }
  return abs(cofactor.value());
}

std::vector<Integer> IntegerCore::orders_modulo(const Integer& modulus) const {
  EuclidElimination elimination(
      modulus < modulus_limit
          ? ModularCore(form_, static_cast<std::uint32_t>(modulus.word()), minor_, poll_).remainder()
          : matrix_,
      {.modulus = modulus, .poll = poll_});
  elimination.finish();
  return invariant_factors(elimination.finite_orders());
}

/// Modulo m, a summand ℤ/d shows as ℤ/gcd(d, m), and ℤ as ℤ/m, which comes last among the invariant factors.
void IntegerCore::add_torsion_dividing(Integer multiple) {
  const auto torsion_modulo = [&](const Integer& modulus) {
    std::vector<Integer> orders = journal_.result_of(random_.next(), [&] { return orders_modulo(modulus); });
    orders.resize(orders.size() - std::min(orders.size(), free_rank()));
    return orders;
  };
  const std::vector<PrimePower> powers = take_small_primes(multiple);
  for (std::size_t first = 0, last = 0; first < powers.size(); first = last) {
    std::int64_t modulus = 1;
    while (last < powers.size() && modulus * powers[last].in_a_word < modulus_limit)
      modulus *= powers[last++].in_a_word;
    const std::vector<Integer> orders = torsion_modulo(modulus);
    for (const PrimePower& power : std::span(powers).subspan(first, last - first)) {
      const bool may_be_cut_short =
          power.whole != power.in_a_word && !orders.empty() && (orders.back() % power.in_a_word).is_zero();
      if (may_be_cut_short) multiple = multiple * power.whole;
      for (std::size_t i = 0; i < orders.size() && !may_be_cut_short; ++i)
        torsion_.push_back(gcd(orders[i], power.in_a_word));
    }
  }
  if (multiple == 1) return;
  for (Integer& order : torsion_modulo(multiple)) torsion_.push_back(std::move(order));
}

/// If integer forms are dual to the free variables, the cokernel is their span plus the torsion.
std::optional<std::vector<IntegerColumn>> IntegerCore::torsion_parts() const {
  const ModularCore core(form_, primes_.front(), minor_, poll_);
  const auto prime = static_cast<std::int32_t>(core.modulus().value());
  std::vector<std::vector<IntegerEntry>> parts(form_.row_count());
  for (std::size_t first = 0; first < free_rank(); first += batch_size) {
    std::vector<Batch<std::int32_t>> values = core.dual_forms(first);
    for (Row row = 0; row < form_.row_count(); ++row) {
      for (std::size_t i = 0; i < batch_size; ++i) {
        std::int32_t& value = values[row][i];
        if (value > prime / 2) value -= prime;
        if (value != 0)
          parts[form_.original()[row]].push_back({form_.original()[core.free_variables()[first + i]], -value});
      }
      if (row < form_.dense_count()) continue;
      const auto cancels = [](std::int64_t sum, std::int64_t value) { return sum + value == 0; };
      if (!std::ranges::equal(evaluate_batch(form_.rule(row), values.data()), values[row], cancels))
        return std::nullopt;
    }
    for (std::uint32_t index = 0; index < form_.equation_count(); ++index) {
      if (evaluate_batch(form_.equation(index), values.data()) != Batch<std::int64_t>{}) return std::nullopt;
    }
  }
  for (Row row = 0; row < form_.row_count(); ++row) {
    parts[row].push_back({row, 1});
    parts[row] = collected(std::move(parts[row]));
  }
  return parts;
}

std::vector<Summand> IntegerCore::summands_modulo(const Integer& modulus) const {
  const auto summands_of = [&](IntegerMatrix matrix) {
    EuclidElimination elimination(std::move(matrix), {.modulus = modulus, .keeps_changes = true, .poll = poll_});
    elimination.finish();
    return elimination.summands(~std::uint64_t{0});
  };
  if (modulus >= modulus_limit) return summands_of(matrix_);

  const ModularCore core(form_, static_cast<std::uint32_t>(modulus.word()), minor_, poll_);
  std::vector<IntegerColumn> duals(core.free_variables().size());
  for (std::size_t first = 0; first < duals.size(); first += batch_size) {
    const std::vector<Batch<std::int32_t>> values = core.dual_forms(first);
    for (Row row = 0; row < form_.row_count(); ++row) {
      for (std::size_t i = 0; i < batch_size; ++i) {
        if (values[row][i] != 0) duals[first + i].push_back({form_.original()[row], values[row][i]});
      }
    }
  }
  for (IntegerColumn& dual : duals) dual = collected(std::move(dual));
  std::vector<Summand> summands = summands_of(core.remainder());
  for (auto& [order, generator, form] : summands) {
    for (IntegerEntry& entry : generator) entry.row = form_.original()[core.free_variables()[entry.row]];
    generator = collected(std::move(generator));
    for (const auto& [variable, value] : std::exchange(form, {})) add_multiple(form, value, duals[variable], order);
  }
  return summands;
}

std::optional<std::vector<IntegerColumn>> IntegerCore::solved_relations() const {
  std::optional<std::vector<IntegerColumn>> parts = torsion_parts();
  if (!parts || torsion_.empty()) return parts;
  // The torsion parts satisfy just what the rows do modulo the torsion's exponent.
  std::vector<IntegerColumn> relations = *parts;
  for (const auto& [order, generator, form] : summands_modulo(torsion_.back())) {
    IntegerColumn part;
    for (const auto& [row, value] : generator) add_multiple(part, value, (*parts)[row]);
    for (const auto& [row, value] : form) add_multiple(relations[row], -value, part);
    add_multiple(relations.emplace_back(), order, part);
  }
  return relations;
}

}  // namespace dhom::detail
