#include "runtime/summary/alignment.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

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

/// (E|x|)² / Ex²: how well draws keep away from zero. It is 0.64 for a normal distribution about zero, 0.75
/// for a uniform one, and 1 for two narrow modes.
double clarity(std::span<const double> draws) {
  const double sum = std::transform_reduce(draws.begin(), draws.end(), 0.0, std::plus(),
                                           [](double x) { return std::abs(x); });
  return sum * sum / (dense::dot(draws, draws) * static_cast<double>(draws.size()));
}

/// Two normal modes reach this when they lie four standard deviations apart.
constexpr double clarity_of_two_modes = 0.8;

/// The column whose signs say most.
int clearest_column(ConstMatrixView draws) {
  int clearest = 0;
  double best = 0;
  for (int j = 0; j < draws.cols; ++j) {
    if (const double found = clarity(draws.column(j)); found > best) {
      best = found;
      clearest = j;
    }
  }
  return clearest;
}

struct Clusters {
  std::vector<double> signs;
  bool are_apart = false;
};

/// Splits the draws into two normal clusters, with means μ and -μ and independent entries, by reassigning
/// them until none moves. The columns' units do not matter. The largest entry of μ ends up positive.
Clusters find_clusters(ConstMatrixView draws) {
  constexpr int max_rounds = 8;
  std::vector<double> squares(draws.cols);
  for (int j = 0; j < draws.cols; ++j) squares[j] = dense::dot(draws.column(j), draws.column(j));
  std::vector<double> signs(draws.rows);
  take_signs(draws.column(clearest_column(draws)), signs);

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
  return {std::move(signs), clarity(scores) > clarity_of_two_modes};
}

bool touches_manifold(std::span<const std::string> names, std::span<const ManifoldParameter> manifolds) {
  return std::ranges::find_first_of(names, manifolds, {}, variable_of, &ManifoldParameter::name) !=
         names.end();
}

}  // namespace

Alignment::Alignment(const ColumnReader& reader, const DrawStructure& structure, std::size_t threads) {
  if (reader.draw_count() == 0) return;
  const std::vector<std::vector<std::string>>& symmetries = structure.sign_symmetries;
  std::vector<std::vector<std::size_t>> kept(symmetries.size());
  std::vector<Clusters> clusters(symmetries.size());
  parallel_for(symmetries.size(), threads, [&](std::size_t i, std::size_t /*worker*/) {
    for (const std::string& name : symmetries[i]) {
      if (const std::optional<std::size_t> column = reader.find(name)) kept[i].push_back(*column);
    }
    if (!kept[i].empty()) clusters[i] = find_clusters(reader.read(kept[i]));
  });
  for (std::size_t i = 0; i < symmetries.size(); ++i) {
    if (kept[i].empty() || !(clusters[i].are_apart || touches_manifold(symmetries[i], structure.manifolds)))
      continue;
    for (const std::size_t column : kept[i]) symmetry_of_.emplace(column, signs_.size());
    signs_.push_back(std::move(clusters[i].signs));
  }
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
