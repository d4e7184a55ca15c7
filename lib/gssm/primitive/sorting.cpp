#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include "gssm/primitive/routines.hpp"
#include "gssm/primitive/scalar.hpp"

namespace gssm::primitive {

void sorted_positions_into(View out, ConstView x) noexcept {
  const std::span<double> positions(out.data, out.rows);
  if (std::any_of(x.data, x.data + x.rows, [](double entry) { return std::isnan(entry); })) {
    std::ranges::fill(positions, not_a_number());
    return;
  }
  std::iota(positions.begin(), positions.end(), 1.0);
  std::ranges::sort(positions, {}, [&](double position) {
    return std::pair{x(static_cast<int>(position) - 1, 0), position};
  });
}

void sorted_into(View out, ConstView x) noexcept {
  sorted_positions_into(out, x);
  for (double& entry : std::span(out.data, out.rows)) {
    if (!std::isnan(entry)) entry = x(static_cast<int>(entry) - 1, 0);
  }
}

}  // namespace gssm::primitive
