#include "runtime/summary/alignment.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/summary/parallel_for.hpp"

namespace gssm::runtime {
namespace {

void multiply_by(std::span<double> draws, std::span<const double> signs) {
  for (std::size_t i = 0; i < draws.size(); ++i) draws[i] *= signs[i];
}

/// Returns whether any sign changed.
bool take_signs(std::span<const double> scores, std::span<double> signs) {
  bool changed = false;
  for (std::size_t i = 0; i < signs.size(); ++i) {
    const double sign = std::copysign(1.0, scores[i]);
    changed |= sign != signs[i];
    signs[i] = sign;
  }
  return changed;
}

/// The column whose draws keep farthest from zero for their size, so that their signs say most.
int clearest_column(ConstMatrixView draws, std::span<const double> squares) {
  int clearest = 0;
  double best = 0;
  std::vector<double> magnitudes(draws.rows);
  for (int j = 0; j < draws.cols; ++j) {
    std::ranges::transform(draws.column(j), magnitudes.begin(), [](double draw) { return std::abs(draw); });
    const double clarity = dense::sum(magnitudes) / std::sqrt(squares[j]);
    if (clarity > best) {
      best = clarity;
      clearest = j;
    }
  }
  return clearest;
}

/// Splits the draws into two normal clusters, with means μ and -μ and independent entries, by reassigning
/// them until none moves. The columns' units do not matter. The largest entry of μ ends up positive.
std::vector<double> find_signs(ConstMatrixView draws) {
  constexpr int max_rounds = 8;
  std::vector<double> squares(draws.cols);
  for (int j = 0; j < draws.cols; ++j) squares[j] = dense::dot(draws.column(j), draws.column(j));
  std::vector<double> signs(draws.rows);
  take_signs(draws.column(clearest_column(draws, squares)), signs);

  std::vector<double> scores(draws.rows);
  double largest_mean = 0;
  for (int round = 0; round < max_rounds; ++round) {
    std::ranges::fill(scores, 0.0);
    largest_mean = 0;
    for (int j = 0; j < draws.cols; ++j) {
      if (!std::isnormal(squares[j])) continue;
      const double mean = dense::dot(signs, draws.column(j)) / draws.rows;
      const double mean_square = squares[j] / draws.rows;
      const double variance = std::max(mean_square - mean * mean, 1e-12 * mean_square);
      dense::add_scaled(scores, mean / variance, draws.column(j));
      if (std::abs(mean) > std::abs(largest_mean)) largest_mean = mean;
    }
    if (!take_signs(scores, signs)) break;
  }
  if (largest_mean < 0) dense::scale(signs, -1);
  return signs;
}

}  // namespace

Alignment::Alignment(const ColumnReader& reader, std::span<const std::vector<std::string>> symmetries,
                     std::size_t threads) {
  if (reader.draw_count() == 0) return;
  std::vector<std::vector<std::size_t>> kept;
  for (const std::vector<std::string>& names : symmetries) {
    std::vector<std::size_t> columns;
    for (const std::string& name : names) {
      const std::optional<std::size_t> column = reader.find(name);
      if (column && symmetry_of_.emplace(*column, kept.size()).second) columns.push_back(*column);
    }
    if (!columns.empty()) kept.push_back(std::move(columns));
  }
  signs_.resize(kept.size());
  parallel_for(kept.size(), threads,
               [&](std::size_t i, std::size_t /*worker*/) { signs_[i] = find_signs(reader.read(kept[i])); });
}

bool Alignment::apply(std::size_t column, std::span<double> draws) const {
  const auto found = symmetry_of_.find(column);
  if (found == symmetry_of_.end()) return false;
  multiply_by(draws, signs_[found->second]);
  return true;
}

// Signs that are unrelated to a quantity would scramble it, and so hide that it mixes badly. They are told
// apart by the mean, which the right signs move away from zero, by at least five standard errors.
bool Alignment::apply_inherited(std::span<double> draws) const {
  constexpr std::size_t max_paired = 16;
  double best = std::hypot(dense::sum(draws), 5 * dense::norm(draws));
  std::vector<double> best_draws;
  std::vector<double> aligned;
  const auto consider = [&](std::span<const double> base, std::span<const double> signs) {
    const double sum = std::abs(dense::dot(base, signs));
    if (sum <= best || std::isnan(sum)) return;
    best = sum;
    best_draws.assign(base.begin(), base.end());
    multiply_by(best_draws, signs);
  };
  for (std::size_t i = 0; i < signs_.size(); ++i) {
    consider(draws, signs_[i]);
    if (i >= max_paired) continue;
    aligned.assign(draws.begin(), draws.end());
    multiply_by(aligned, signs_[i]);
    for (std::size_t j = 0; j < i; ++j) consider(aligned, signs_[j]);
  }
  std::ranges::copy(best_draws, draws.begin());
  return !best_draws.empty();
}

}  // namespace gssm::runtime
