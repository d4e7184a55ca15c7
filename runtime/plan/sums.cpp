// Arranges polynomials into runs. sum_loops.cpp evaluates them.

#include "runtime/plan/sums.hpp"

#include <functional>
#include <numeric>
#include <utility>

namespace gssm::runtime {
namespace {

using Run = Sums::Run;

constexpr std::size_t min_gathered = 4;
constexpr int max_advancing = 3;
constexpr double run_overhead = 2;

/// How many entries from the first keep to one pattern of steps of zero or one.
template <class Entry>
std::size_t regular_length(std::span<const Entry> entries) {
  if (entries.size() < Sums::min_strided) return 0;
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

/// Passes each maximal stretch of items that are the `same` as its first to `visit`.
template <class Item, class Same, class Visit>
void for_each_stretch(std::span<const Item> items, const Same& same, const Visit& visit) {
  while (!items.empty()) {
    std::size_t length = 1;
    while (length < items.size() && same(items[0], items[length])) ++length;
    visit(items.first(length));
    items = items.subspan(length);
  }
}

}  // namespace

Sums::Sums(const std::vector<Row>& rows) : size_(rows.size()) {
  std::vector<double> constants;
  std::vector<Entry> entries;
  entries.reserve(
      std::transform_reduce(rows.begin(), rows.end(), std::size_t{0}, std::plus(), std::mem_fn(&Row::size)));
  for_each_in_run_order(rows, [&](std::size_t row, std::size_t position) {
    const terms::Monomial& monomial = rows[row][position];
    if (monomial.factors.empty()) {
      constants.resize(size_);
      constants[row] += monomial.coefficient;
    } else {
      entries.push_back({static_cast<std::int32_t>(row), &monomial});
    }
  });
  is_constant_ = entries.empty();

  std::vector<Entries> across;
  std::vector<Entries> along;
  const auto take_stripes = [&](Entries rest) {
    std::vector<Entry> left;
    while (!rest.empty()) {
      const std::size_t length = regular_length(rest);
      if (length >= min_strided) {
        (rest[0].row == rest[1].row ? along : across).push_back(rest.first(length));
      } else {
        left.push_back(rest.front());
      }
      rest = rest.subspan(length >= min_strided ? length : 1);
    }
    return left;
  };
  // What shows no pattern across the rows may still have one along each.
  std::vector<Entry> by_row = take_stripes(entries);
  std::ranges::stable_sort(by_row, {}, &Entry::row);
  std::vector<Entry> irregular = take_stripes(by_row);
  add_passes(std::move(across), constants);
  for (const Entries stripe : along) add_strided(Run::Kind::Summed, stripe);
  add_irregular(std::move(irregular));
  runs_.shrink_to_fit();
  coefficients_.shrink_to_fit();
  operands_.shrink_to_fit();
  cost_ += run_overhead * static_cast<double>(runs_.size() + 1) + 0.05 * static_cast<double>(rows.size());
}

/// Every row is assigned once, before anything is added to it.
void Sums::add_passes(std::vector<Entries> stripes, const std::vector<double>& constants) {
  const auto rows_of = [](Entries stripe) { return std::pair(stripe.front().row, -stripe.back().row); };
  std::ranges::stable_sort(stripes, {}, rows_of);
  int assigned = 0;
  const auto clear_up_to = [&](int end) {
    if (end > assigned) add_constants(assigned, std::vector<double>(end - assigned));
    assigned = std::max(assigned, end);
  };
  if (!constants.empty()) add_constants(std::exchange(assigned, static_cast<int>(size_)), constants);
  const auto same_rows = [&](Entries a, Entries b) { return rows_of(a) == rows_of(b); };
  for_each_stretch<Entries>(stripes, same_rows, [&](std::span<const Entries> pass) {
    const int first = pass[0].front().row;
    const int end = pass[0].back().row + 1;
    const bool is_fresh = first >= assigned;
    clear_up_to(is_fresh ? first : end);
    assigned = std::max(assigned, end);
    add_pass(pass, is_fresh);
  });
  clear_up_to(static_cast<int>(size_));
}

void Sums::add_pass(std::span<const Entries> stripes, bool is_first) {
  std::size_t head = runs_.size();
  for (const Entries stripe : stripes) {
    add_strided(std::exchange(is_first, false) ? Run::Kind::Assigned : Run::Kind::Added, stripe);
    const int vectors = runs_.back().vectors();
    const bool joins = fuses(vectors) && vectors == runs_[head].vectors() && runs_.size() - head <= max_fused;
    if (!joins) head = runs_.size() - 1;
    runs_[head].fused = static_cast<std::int8_t>(runs_.size() - head);
  }
}

Run& Sums::add_run(Run::Kind kind, int row, std::size_t count, int factors) {
  return runs_.emplace_back(
      Run{kind, false, static_cast<std::int8_t>(factors), 0, 1, row, static_cast<std::int32_t>(count),
          static_cast<std::uint32_t>(coefficients_.size()), static_cast<std::uint32_t>(operands_.size())});
}

void Sums::add_constants(int row, std::span<const double> constants) {
  Run& run = add_run(Run::Kind::Constants, row, constants.size(), 0);
  run.is_uniform = std::ranges::adjacent_find(constants, std::not_equal_to()) == constants.end();
  coefficients_.insert(coefficients_.end(), constants.begin(),
                       run.is_uniform ? constants.begin() + 1 : constants.end());
  cost_ -= run_overhead;
}

void Sums::add_strided(Run::Kind kind, Entries entries) {
  const terms::Factors& first = entries[0].monomial->factors;
  const terms::Factors& second = entries[1].monomial->factors;
  const auto differ = [](const Entry& a, const Entry& b) {
    return a.monomial->coefficient != b.monomial->coefficient;
  };
  Run& run = add_run(kind, entries[0].row, entries.size(), first.size());
  run.is_uniform = std::ranges::adjacent_find(entries, differ) == entries.end();
  for (const int step : {0, 1}) {
    for (int f = 0; f < first.size(); ++f) {
      if (second[f] - first[f] != step) continue;
      operands_.push_back(first[f]);
      run.advancing = static_cast<std::int8_t>(run.advancing + step);
    }
  }
  for (const Entry& entry : run.is_uniform ? entries.first(1) : entries)
    coefficients_.push_back(entry.monomial->coefficient);
  if (!run.is_uniform) share_coefficients(run);
  cost_ += run_overhead + 0.05 * (2 + run.advancing) * run.count;
}

/// A column of data that multiplies a whole sum recurs in the run of each of its monomials. Large plans are
/// bound by memory, so the last run takes the coefficients of a recent one that has the same.
void Sums::share_coefficients(Run& run) {
  constexpr std::size_t recent = 64;
  const auto own = coefficients_.begin() + run.first_coefficient;
  for (const Run& other : std::span(runs_).first(runs_.size() - 1).last(std::min(recent, runs_.size() - 1))) {
    if (other.is_uniform || other.count != run.count) continue;
    if (!std::equal(own, coefficients_.end(), coefficients_.begin() + other.first_coefficient)) continue;
    coefficients_.erase(own, coefficients_.end());
    run.first_coefficient = other.first_coefficient;
    return;
  }
}

void Sums::add_irregular(std::vector<Entry> entries) {
  const auto degree = [](const Entry& entry) { return entry.monomial->factors.size(); };
  const auto same_degree = [&](const Entry& a, const Entry& b) { return degree(a) == degree(b); };
  const auto same_row = [](const Entry& a, const Entry& b) { return a.row == b.row; };
  std::ranges::stable_sort(entries, {}, degree);
  for_each_stretch<Entry>(entries, same_degree, [&](Entries alike) {
    std::vector<Entry> scattered;
    for_each_stretch<Entry>(alike, same_row, [&](Entries row) {
      if (row.size() >= min_gathered) return add_indexed(Run::Kind::Gathered, row);
      scattered.insert(scattered.end(), row.begin(), row.end());
    });
    if (!scattered.empty()) add_indexed(Run::Kind::Scattered, scattered);
  });
}

void Sums::add_indexed(Run::Kind kind, Entries entries) {
  const int factors = entries[0].monomial->factors.size();
  add_run(kind, entries[0].row, entries.size(), factors);
  for (const Entry& entry : entries) {
    coefficients_.push_back(entry.monomial->coefficient);
    if (kind == Run::Kind::Scattered) operands_.push_back(entry.row);
    operands_.insert(operands_.end(), entry.monomial->factors.begin(), entry.monomial->factors.end());
  }
  cost_ += 0.2 * (factors + 1) * static_cast<double>(entries.size());
}

}  // namespace gssm::runtime
