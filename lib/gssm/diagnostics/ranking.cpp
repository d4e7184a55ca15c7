#include "gssm/diagnostics/ranking.hpp"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

namespace gssm::diagnostics {
namespace {

// A key holds a draw's cell, on an even grid between the extremes, above its position.
constexpr int position_bits = 32;
constexpr int digit_bits = 11;
constexpr std::size_t digit_count = std::size_t{1} << digit_bits;

std::size_t digit_of(std::uint64_t key, int digit) {
  return (key >> (position_bits + digit * digit_bits)) % digit_count;
}

/// One stable pass of a radix sort.
void distribute(std::span<const std::uint64_t> from, int digit, std::span<std::uint64_t> to) {
  std::array<std::uint32_t, digit_count> next{};
  for (const std::uint64_t key : from) ++next[digit_of(key, digit)];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), std::uint32_t{0});
  for (const std::uint64_t key : from) to[next[digit_of(key, digit)]++] = key;
}

}  // namespace

void Sorter::sort(std::span<const double> values, double low, double high, std::span<Ranked> sorted) {
  const std::size_t count = values.size();
  keys_.resize(count);
  spare_.resize(count);
  const double cells_per_unit = (digit_count * digit_count - 1) / (high - low);
  const bool has_grid = std::isnormal(cells_per_unit);
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t cell = has_grid ? static_cast<std::int32_t>((values[i] - low) * cells_per_unit) : 0;
    keys_[i] = cell << position_bits | i;
  }
  distribute(keys_, 0, spare_);
  distribute(spare_, 1, keys_);
  for (std::size_t i = 0; i < count; ++i) {
    const auto position = static_cast<std::uint32_t>(keys_[i]);
    sorted[i] = {values[position], position};
  }

  // Only draws that share a cell can still be out of order.
  const auto cell = [this](std::size_t i) { return keys_[i] >> position_bits; };
  for (std::size_t i = 1; i < count; ++i) {
    if (sorted[i - 1].value <= sorted[i].value) continue;
    std::size_t first = i - 1;
    while (first > 0 && cell(first - 1) == cell(i)) --first;
    while (i + 1 < count && cell(i + 1) == cell(i)) ++i;
    std::ranges::sort(sorted.subspan(first, i + 1 - first), {}, &Ranked::value);
  }
}

void fold(std::span<const Ranked> sorted, double centre, std::span<Ranked> folded) {
  // From the outside in, where neither side can run out before the other. The choice is no branch, as it is
  // random.
  std::size_t left = 0;
  std::size_t right = sorted.size() - 1;
  for (std::size_t i = sorted.size(); i-- > 0;) {
    const double below = centre - sorted[left].value;
    const double above = sorted[right].value - centre;
    const std::size_t takes_left = below > above ? 1 : 0;
    folded[i] = {std::max(below, above), sorted[right - takes_left * (right - left)].position};
    left += takes_left;
    right -= 1 - takes_left;
  }
}

double quantile(std::span<const Ranked> sorted, double probability) {
  const double rank = 1 + static_cast<double>(sorted.size() - 1) * probability;
  const double weight = rank - std::floor(rank);
  const auto below = static_cast<std::size_t>(rank) - 1;
  if (weight == 0 || sorted[below].value == sorted[below + 1].value) return sorted[below].value;
  return (1 - weight) * sorted[below].value + weight * sorted[below + 1].value;
}

NormalScores::NormalScores(std::size_t count) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  std::vector<double> table(count == 0 ? 0 : 2 * count - 1);
  for (std::size_t i = 0; i + 1 < count; ++i) {
    const double rank = 1 + static_cast<double>(i) / 2;
    const double probability = (rank - 0.375) / (static_cast<double>(count) + 0.25);
    table[i] = -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, InDoubles());
    table[table.size() - 1 - i] = -table[i];
  }
  table_ = std::make_shared<const std::vector<double>>(std::move(table));
}

void NormalScores::assign(std::span<const Ranked> sorted, std::span<double> scores) const {
  const std::span<const double> table = *table_;
  for (std::size_t first = 0; first < sorted.size();) {
    std::size_t last = first;
    while (last + 1 < sorted.size() && sorted[last + 1].value == sorted[first].value) ++last;
    const double score = table[first + last];
    for (; first <= last; ++first) scores[sorted[first].position] = score;
  }
}

}  // namespace gssm::diagnostics
