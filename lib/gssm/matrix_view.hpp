#pragma once

#include <cstddef>
#include <span>

namespace gssm {

/// A matrix that lies by columns, without gaps, in someone else's memory. The prebuilt library takes these
/// and no Eigen objects, whose alignment depends on the flags that their owner was compiled with.
template <class T>
struct BasicMatrixView {
  T* data = nullptr;
  int rows = 0;
  int cols = 0;

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(rows) * cols; }
  [[nodiscard]] std::span<T> entries() const { return {data, size()}; }
  T& operator()(int row, int col) const { return data[static_cast<std::size_t>(col) * rows + row]; }
  [[nodiscard]] BasicMatrixView columns(int first, int count) const {
    return {data + static_cast<std::size_t>(first) * rows, rows, count};
  }
  [[nodiscard]] std::span<T> column(int col) const { return columns(col, 1).entries(); }

  operator BasicMatrixView<const T>() const { return {data, rows, cols}; }
};

using MatrixView = BasicMatrixView<double>;
using ConstMatrixView = BasicMatrixView<const double>;

}  // namespace gssm
