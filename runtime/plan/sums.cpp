#include "runtime/plan/sums.hpp"

#include <array>
#include <functional>
#include <numeric>
#include <utility>

#include "gssm/loops.hpp"

namespace gssm::runtime {
namespace {

using Run = Sums::Run;

constexpr std::size_t min_strided = 8;
constexpr std::size_t min_gathered = 4;
constexpr int max_advancing = 3;
constexpr double run_overhead = 2;

struct Arrays {
  const double* coefficients;
  const std::int32_t* operands;
  const double* values;
  double* results;
};

template <int Advancing, bool IsUniform>
[[gnu::always_inline]] inline void run_strided(const Run& run, const Arrays& arrays) {
  const int still = run.factors - Advancing;
  double scale = IsUniform ? *arrays.coefficients : 1;
  for (int f = 0; f < still; ++f) scale *= arrays.values[arrays.operands[f]];
  const double* x = arrays.values + (Advancing > 0 ? arrays.operands[still] : 0);
  const double* y = arrays.values + (Advancing > 1 ? arrays.operands[still + 1] : 0);
  const double* z = arrays.values + (Advancing > 2 ? arrays.operands[still + 2] : 0);
  const double* c = arrays.coefficients;
  const auto term = [=](long i) {
    return (IsUniform ? 1 : c[i]) * (Advancing > 0 ? x[i] : 1) * (Advancing > 1 ? y[i] : 1) *
           (Advancing > 2 ? z[i] : 1);
  };
  double* out = arrays.results + run.row;
  const long count = run.count;
  if (run.into_one_row) {
    *out += scale * loops::sum(count, term);
    return;
  }
#pragma omp simd
  for (long i = 0; i < count; ++i) out[i] += scale * term(i);
}

template <int Advancing>
[[gnu::always_inline]] inline void run_strided(const Run& run, const Arrays& arrays) {
  run.is_uniform ? run_strided<Advancing, true>(run, arrays) : run_strided<Advancing, false>(run, arrays);
}

/// `Factors` is zero where their number is not known until run time.
template <int Factors>
[[gnu::always_inline]] inline void run_indexed(const Run& run, const Arrays& arrays) {
  const int factors = Factors > 0 ? Factors : run.factors;
  const std::int32_t* operand = arrays.operands;
  const auto next_term = [&](int i) {
    double product = arrays.coefficients[i];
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

GSSM_HOT_LOOP void run_all(std::size_t rows, std::span<const double> constants, std::span<const Run> runs,
                           const Arrays& all) {
#pragma omp simd
  for (std::size_t row = 0; row < constants.size(); ++row) all.results[row] = constants[row];
  if (constants.empty()) std::fill_n(all.results, rows, 0.0);
  for (const Run& run : runs) {
    const Arrays arrays{all.coefficients + run.first_coefficient, all.operands + run.first_operand,
                        all.values, all.results};
    switch (run.kind == Run::Kind::Strided ? -run.advancing : run.factors) {
      case 0: run_strided<0>(run, arrays); break;
      case -1: run_strided<1>(run, arrays); break;
      case -2: run_strided<2>(run, arrays); break;
      case -3: run_strided<3>(run, arrays); break;
      case 1: run_indexed<1>(run, arrays); break;
      case 2: run_indexed<2>(run, arrays); break;
      case 3: run_indexed<3>(run, arrays); break;
      case 4: run_indexed<4>(run, arrays); break;
      default: run_indexed<0>(run, arrays); break;
    }
  }
}

/// How many entries from the first keep to one pattern of steps of zero or one.
template <class Entry>
std::size_t regular_length(std::span<const Entry> entries) {
  if (entries.size() < min_strided) return 0;
  const terms::Factors& first = entries[0].monomial->factors;
  const terms::Factors& second = entries[1].monomial->factors;
  const auto is_step = [](int step) { return step == 0 || step == 1; };
  const int row_step = entries[1].row - entries[0].row;
  if (first.size() != second.size() || !is_step(row_step)) return 0;
  int advancing = 0;
  for (int f = 0; f < first.size(); ++f) {
    if (!is_step(second[f] - first[f])) return 0;
    advancing += second[f] - first[f];
  }
  if (advancing > max_advancing) return 0;

  const auto follows = [&](int i) {
    const terms::Factors& factors = entries[i].monomial->factors;
    bool regular = factors.size() == first.size() && entries[i].row == entries[0].row + i * row_step;
    for (int f = 0; regular && f < first.size(); ++f)
      regular = factors[f] == first[f] + i * (second[f] - first[f]);
    return regular;
  };
  int length = 2;
  while (length < std::ssize(entries) && follows(length)) ++length;
  return length;
}

}  // namespace

Sums::Sums(const std::vector<Row>& rows) : size_(rows.size()) {
  std::vector<Entry> entries;
  entries.reserve(
      std::transform_reduce(rows.begin(), rows.end(), std::size_t{0}, std::plus(), std::mem_fn(&Row::size)));
  for_each_in_run_order(rows, [&](std::size_t row, std::size_t position) {
    const terms::Monomial& monomial = rows[row][position];
    if (monomial.factors.empty()) {
      constants_.resize(size_);
      constants_[row] += monomial.coefficient;
    } else {
      entries.push_back({static_cast<std::int32_t>(row), &monomial});
    }
  });
  std::vector<Entry> irregular;
  for (Entries rest = entries; !rest.empty();) {
    const std::size_t length = regular_length(rest);
    if (length >= min_strided) {
      add_strided(rest.first(length));
    } else {
      irregular.push_back(rest.front());
    }
    rest = rest.subspan(length >= min_strided ? length : 1);
  }
  std::stable_sort(irregular.begin(), irregular.end(), [](const Entry& a, const Entry& b) {
    return a.monomial->factors.size() < b.monomial->factors.size();
  });
  for (auto first = irregular.begin(); first != irregular.end();) {
    const auto last = std::find_if(first, irregular.end(), [&](const Entry& entry) {
      return entry.monomial->factors.size() != first->monomial->factors.size();
    });
    add_irregular({std::exchange(first, last), last});
  }
  cost_ += run_overhead * static_cast<double>(runs_.size() + 1) + 0.05 * static_cast<double>(rows.size());
}

void Sums::add_strided(Entries entries) {
  const terms::Factors& first = entries[0].monomial->factors;
  const terms::Factors& second = entries[1].monomial->factors;
  const auto differ = [](const Entry& a, const Entry& b) {
    return a.monomial->coefficient != b.monomial->coefficient;
  };
  Run run{Run::Kind::Strided,
          entries[1].row == entries[0].row,
          std::ranges::adjacent_find(entries, differ) == entries.end(),
          static_cast<std::int16_t>(first.size()),
          0,
          entries[0].row,
          static_cast<std::int32_t>(entries.size()),
          coefficients_.size(),
          operands_.size()};
  for (const int step : {0, 1}) {
    for (int f = 0; f < first.size(); ++f) {
      if (second[f] - first[f] != step) continue;
      operands_.push_back(first[f]);
      run.advancing = static_cast<std::int16_t>(run.advancing + step);
    }
  }
  for (const Entry& entry : run.is_uniform ? entries.first(1) : entries)
    coefficients_.push_back(entry.monomial->coefficient);
  runs_.push_back(run);
  cost_ += run_overhead + 0.05 * (2 + run.advancing) * run.count;
}

void Sums::add_irregular(Entries entries) {
  std::vector<Entry> scattered;
  while (!entries.empty()) {
    std::size_t length = 1;
    while (length < entries.size() && entries[length].row == entries[0].row) ++length;
    if (length >= min_gathered) {
      add_indexed(Run::Kind::Gathered, entries.first(length));
    } else {
      scattered.insert(scattered.end(), entries.begin(),
                       entries.begin() + static_cast<std::ptrdiff_t>(length));
    }
    entries = entries.subspan(length);
  }
  if (!scattered.empty()) add_indexed(Run::Kind::Scattered, scattered);
}

void Sums::add_indexed(Run::Kind kind, Entries entries) {
  const auto factors = static_cast<std::int16_t>(entries[0].monomial->factors.size());
  runs_.push_back({kind, kind == Run::Kind::Gathered, false, factors, 0, entries[0].row,
                   static_cast<std::int32_t>(entries.size()), coefficients_.size(), operands_.size()});
  for (const Entry& entry : entries) {
    coefficients_.push_back(entry.monomial->coefficient);
    if (kind == Run::Kind::Scattered) operands_.push_back(entry.row);
    operands_.insert(operands_.end(), entry.monomial->factors.begin(), entry.monomial->factors.end());
  }
  cost_ += 0.2 * (factors + 1) * static_cast<double>(entries.size());
}

void Sums::evaluate(const double* values, double* results) const {
  run_all(size_, constants_, runs_, {coefficients_.data(), operands_.data(), values, results});
}

}  // namespace gssm::runtime
