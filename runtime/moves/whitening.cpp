#include "runtime/moves/whitening.hpp"

#include <algorithm>
#include <cmath>

#include "gssm/loops.hpp"

namespace gssm::runtime {
namespace {

/// A T with T Tᵀ = (A / count)^power, for a power of 1 or -1. Of all such it lies nearest the axes, and so
/// leaves independent coordinates alone. `shrinkage` weakens the correlations.
std::optional<dense::Matrix> root(ConstMatrixView sum, double count, double power, double shrinkage) {
  const int size = sum.rows;
  std::vector<double> scales(size);
  for (int i = 0; i < size; ++i) {
    scales[i] = std::sqrt(sum(i, i) / count);
    if (!(scales[i] > 0) || !std::isfinite(1 / scales[i])) return std::nullopt;
  }
  dense::Matrix result(size, size);
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i < size; ++i) {
      result(i, j) = i == j ? 1 : (1 - shrinkage) * sum(i, j) / count / scales[i] / scales[j];
    }
  }
  dense::SymmetricEigen eigen(size);
  eigen.compute(result);
  dense::Matrix weighted(eigen.vectors());
  for (int j = 0; j < size; ++j) {
    // A window trusts itself to this ratio, and leaves the rest to the next.
    constexpr double smallest = 1e-6;
    dense::scale(weighted.column(j), std::pow(std::max(std::abs(eigen.values()[j]), smallest), power / 2));
  }
  dense::outer_product(weighted, eigen.vectors(), result);
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i < size; ++i) result(i, j) *= std::pow(scales[i], power);
  }
  return dense::all_finite(result.entries()) ? std::optional(result) : std::nullopt;
}

}  // namespace

Whitening::Whitening(int size)
    : size_(size), curvature_(size, size), mean_(size), deviation_(size), scatter_(size, size) {}

void Whitening::add_curvature(ConstMatrixView curvature) {
  if (!dense::all_finite(curvature.entries())) return;
  dense::add_scaled(curvature_.entries(), 1, curvature.entries());
  ++curvature_count_;
}

void Whitening::add_position(std::span<const double> position) {
  ++position_count_;
  loops::offset(deviation_.data(), position.data(), -1, mean_.data(), size_);
  loops::add_scaled(mean_.data(), 1.0 / position_count_, deviation_.data(), size_);
  const double weight = 1 - 1.0 / position_count_;
  for (int j = 0; j < size_; ++j) {
    loops::add_scaled(scatter_.column(j).data(), weight * deviation_[j], deviation_.data(), size_);
  }
}

std::optional<dense::Matrix> Whitening::transform() const {
  if (curvature_count_ > 0) {
    if (auto found = root(curvature_, curvature_count_, -1, 0)) return found;
  }
  if (position_count_ < 2 * size_ + 10) return std::nullopt;
  return root(scatter_, position_count_ - 1, 1, size_ / (size_ + 2.0 * position_count_));
}

}  // namespace gssm::runtime
