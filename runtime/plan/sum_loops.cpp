// Evaluates the runs of `Sums`. This is where most of a large model's time goes.

#include <array>
#include <cmath>

#include "gssm/loops.hpp"
#include "runtime/plan/sums.hpp"

namespace gssm::runtime {
namespace {

using Run = Sums::Run;

struct Arrays {
  const double* coefficients;
  const std::int32_t* operands;
  const double* values;
  double* results;
};

/// The product of what a strided run has in common.
[[gnu::always_inline]] inline double scale_of(const Run& run, const Arrays& arrays) {
  const std::int32_t* operands = arrays.operands + run.first_operand;
  double scale = run.is_uniform ? arrays.coefficients[run.first_coefficient] : 1;
  for (int f = 0; f < run.factors - run.advancing; ++f) scale *= arrays.values[operands[f]];
  return scale;
}

/// A strided run's monomials: a scale times the entries of `Vectors` arrays.
template <int Vectors>
struct Strand {
  Strand() = default;
  [[gnu::always_inline]] Strand(const Run& run, const Arrays& arrays) : scale(scale_of(run, arrays)) {
    const std::int32_t* firsts = arrays.operands + run.first_operand + run.factors - run.advancing;
    for (int v = 0; v < Vectors; ++v)
      vectors[v] =
          v < run.advancing ? arrays.values + firsts[v] : arrays.coefficients + run.first_coefficient;
  }

  [[gnu::always_inline]] double product(long i) const {
    double result = 1;
    for (int v = 0; v < Vectors; ++v) result *= vectors[v][i];
    return result;
  }

  double scale;
  std::array<const double*, Vectors> vectors;
};

/// Writes `value(i)` to `out[i]`, in whole vectors. The last overlaps the one before it, so it is computed
/// first and stored last.
template <class Value>
[[gnu::always_inline]] inline void write_rows(double* out, long count, const Value& value) {
  constexpr int lanes = Sums::min_strided;
  const long last = count - lanes;
  std::array<double, lanes> end;
#pragma omp simd
  for (int lane = 0; lane < lanes; ++lane) end[lane] = value(last + lane);
  for (long i = 0; i < last; i += lanes) {
#pragma omp simd
    for (int lane = 0; lane < lanes; ++lane) out[i + lane] = value(i + lane);
  }
#pragma omp simd
  for (int lane = 0; lane < lanes; ++lane) out[last + lane] = end[lane];
}

template <int Vectors, int Fused>
[[gnu::always_inline]] inline void run_pass(const Run* runs, const Arrays& arrays) {
  std::array<Strand<Vectors>, Fused> strands;
  for (int s = 0; s < Fused; ++s) strands[s] = {runs[s], arrays};
  const auto plus_strands = [strands](double sum, long i) {
    for (const Strand<Vectors>& strand : strands) sum += strand.scale * strand.product(i);
    return sum;
  };
  double* out = arrays.results + runs->row;
  if (runs->kind == Run::Kind::Assigned)
    return write_rows(out, runs->count, [&](long i) { return plus_strands(-0.0, i); });
  write_rows(out, runs->count, [&](long i) { return plus_strands(out[i], i); });
}

template <int Vectors>
[[gnu::always_inline]] inline void run_strided(const Run* runs, const Arrays& arrays) {
  if (runs->kind == Run::Kind::Summed) {
    const Strand<Vectors> strand(*runs, arrays);
    arrays.results[runs->row] +=
        strand.scale * loops::sum(runs->count, [&](long i) { return strand.product(i); });
    return;
  }
  if constexpr (Sums::fuses(Vectors)) {
    static_assert(Sums::max_fused == 4);
    if (runs->fused == 4) return run_pass<Vectors, 4>(runs, arrays);
    if (runs->fused == 3) return run_pass<Vectors, 3>(runs, arrays);
    if (runs->fused == 2) return run_pass<Vectors, 2>(runs, arrays);
  }
  run_pass<Vectors, 1>(runs, arrays);
}

[[gnu::always_inline]] inline void run_constants(const Run& run, const Arrays& arrays) {
  const double* constants = arrays.coefficients + run.first_coefficient;
  for (int i = 0; i < run.count; ++i) arrays.results[run.row + i] = constants[run.is_uniform ? 0 : i];
}

/// `Factors` is zero where their number is not known until run time.
template <int Factors>
[[gnu::always_inline]] inline void run_indexed(const Run& run, const Arrays& arrays) {
  const int factors = Factors > 0 ? Factors : run.factors;
  const double* coefficients = arrays.coefficients + run.first_coefficient;
  const std::int32_t* operand = arrays.operands + run.first_operand;
  const auto next_term = [&](int i) {
    double product = coefficients[i];
    for (int f = 0; f < factors; ++f) product *= arrays.values[*operand++];
    return product;
  };
  if (run.kind == Run::Kind::Scattered) {
    for (int i = 0; i < run.count; ++i) {
      double& result = arrays.results[*operand++];
      result += next_term(i);
    }
    return;
  }
  double even = 0;
  double odd = 0;
  int i = 0;
  for (; i + 1 < run.count; i += 2) {
    even += next_term(i);
    odd += next_term(i + 1);
  }
  arrays.results[run.row] += even + odd + (i < run.count ? next_term(i) : 0);
}

GSSM_HOT_LOOP void run_all(std::span<const Run> runs, const double* coefficients,
                           const std::int32_t* operands, const double* values, double* results) {
  const Arrays arrays{coefficients, operands, values, results};
  for (std::size_t i = 0; i < runs.size(); i += runs[i].fused) {
    const Run& run = runs[i];
    if (run.kind == Run::Kind::Constants) {
      run_constants(run, arrays);
      continue;
    }
    switch (run.kind <= Run::Kind::Summed ? -run.vectors() : run.factors) {
      case 0: run_strided<0>(&run, arrays); break;
      case -1: run_strided<1>(&run, arrays); break;
      case -2: run_strided<2>(&run, arrays); break;
      case -3: run_strided<3>(&run, arrays); break;
      case -4: run_strided<4>(&run, arrays); break;
      case 1: run_indexed<1>(run, arrays); break;
      case 2: run_indexed<2>(run, arrays); break;
      case 3: run_indexed<3>(run, arrays); break;
      case 4: run_indexed<4>(run, arrays); break;
      default: run_indexed<0>(run, arrays); break;
    }
  }
}

template <class Item>
void prefetch_all(const std::vector<Item>& items) {
  constexpr std::size_t line = 64;
  const std::span<const std::byte> bytes = std::as_bytes(std::span(items));
  for (std::size_t i = 0; i < bytes.size(); i += line) __builtin_prefetch(&bytes[i], 0, 2);
  if (!bytes.empty()) __builtin_prefetch(&bytes.back(), 0, 2);
}

}  // namespace

void Sums::prefetch() const {
  prefetch_all(runs_);
  prefetch_all(operands_);
  prefetch_all(coefficients_);
}

void Sums::evaluate(const double* values, double* results) const {
  run_all(runs_, coefficients_.data(), operands_.data(), values, results);
}

double Sums::magnitude(const double* values, int row) const {
  double total = 0;
  for (const Run& run : runs_) {
    const std::int32_t* operand = operands_.data() + run.first_operand;
    const bool is_indexed = run.kind == Run::Kind::Gathered || run.kind == Run::Kind::Scattered;
    const bool has_one_row = run.kind == Run::Kind::Gathered || run.kind == Run::Kind::Summed;
    for (int i = 0; i < run.count; ++i) {
      const int own_row = run.kind == Run::Kind::Scattered ? *operand++ : run.row + (has_one_row ? 0 : i);
      double monomial = coefficients_[run.first_coefficient + (run.is_uniform ? 0 : i)];
      for (int f = 0; f < run.factors; ++f)
        monomial *= values[operand[f] + (f < run.factors - run.advancing ? 0 : i)];
      if (is_indexed) operand += run.factors;
      if (own_row == row) total += std::abs(monomial);
    }
  }
  return total;
}

}  // namespace gssm::runtime
