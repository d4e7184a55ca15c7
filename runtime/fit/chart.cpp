#include "runtime/fit/chart.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/fit/estimands.hpp"

namespace gssm::runtime {

Chart::Chart(const terms::Inputs& inputs, std::span<const terms::NodeId> members) {
  for (const terms::NodeId member : members) {
    if (inputs.part_of(member) == nullptr) euclidean_.push_back(member);
  }
  size_ = euclidean_.size();
  for (const terms::NodeId member : members) {
    const terms::Part* part = inputs.part_of(member);
    if (part == nullptr || part->first != member) continue;
    const int count = is_frame(part->constraint) ? part->size() : part->rows * (part->rows + 1) / 2;
    patches_.push_back({*part, size_, std::vector<double>(count)});
    size_ += count;
  }
}

std::vector<Direction> Chart::directions() const {
  std::vector<Direction> columns;
  for (const Patch& patch : patches_) {
    const std::size_t rows = patch.part.rows;
    for (int c = 0; is_frame(patch.part.constraint) && c < patch.part.cols; ++c)
      columns.push_back({patch.first + c * rows, rows});
  }
  return columns;
}

terms::NodeId Chart::input_of(std::size_t coordinate) const {
  if (coordinate < euclidean_.size()) return euclidean_[coordinate];
  return std::prev(std::ranges::upper_bound(patches_, coordinate, {}, &Patch::first))->part.first;
}

std::vector<double> Chart::centre(std::span<const double> inputs) {
  std::vector<double> x;
  x.reserve(size_);
  for (const terms::NodeId input : euclidean_) x.push_back(inputs[input]);
  for (Patch& patch : patches_) {
    const ConstMatrixView point{&inputs[patch.part.first], patch.part.rows, patch.part.cols};
    if (is_frame(patch.part.constraint)) {
      std::copy_n(point.data, point.size(), patch.placed.begin());
    } else {
      patch.factor = dense::Matrix(point);
      dense::cholesky(patch.factor);
      std::ranges::fill(patch.placed, 0);
    }
    patch.is_valid = true;
    x.insert(x.end(), patch.placed.begin(), patch.placed.end());
  }
  return x;
}

bool Chart::place(Patch& patch, std::span<double> inputs) {
  if (!dense::all_finite(patch.placed)) return false;
  const terms::Part& part = patch.part;
  const MatrixView point{&inputs[part.first], part.rows, part.cols};
  if (is_frame(part.constraint)) {
    std::ranges::copy(patch.placed, point.data);
    dense::orthonormalise(point);
    return part.constraint != Constraint::Rotation || dense::determinant(point) > 0;
  }
  dense::Matrix triangle(part.rows, part.rows);
  auto next = patch.placed.begin();
  for (int j = 0; j < part.rows; ++j) {
    triangle(j, j) = std::exp(*next++);
    for (int i = j + 1; i < part.rows; ++i) triangle(i, j) = *next++;
  }
  dense::Matrix root(part.rows, part.rows);
  dense::multiply(patch.factor, triangle, root);
  dense::outer_product(root, root, point);
  dense::symmetrise(point);
  return derive_inputs(part, inputs);
}

bool Chart::place(std::span<const double> x, std::span<double> inputs) {
  for (std::size_t i = 0; i < euclidean_.size(); ++i) inputs[euclidean_[i]] = x[i];
  bool is_valid = true;
  for (Patch& patch : patches_) {
    const std::span<const double> own = x.subspan(patch.first, patch.placed.size());
    if (!std::ranges::equal(own, patch.placed)) {
      std::ranges::copy(own, patch.placed.begin());
      patch.is_valid = place(patch, inputs);
    }
    is_valid = is_valid && patch.is_valid;
  }
  return is_valid;
}

}  // namespace gssm::runtime
