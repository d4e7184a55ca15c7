#include "runtime/model/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "runtime/data/data_set.hpp"
#include "runtime/model/message.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

int rank_of(Element element) {
  if (element == Element::Matrix) return 2;
  return element == Element::Vector || element == Element::RowVector ? 1 : 0;
}

std::vector<std::size_t> indices_at(const SizedVariable& variable, std::size_t position) {
  std::vector<std::size_t> indices = strides(variable.extents, variable.element == Element::Matrix);
  for (std::size_t d = 0; d < indices.size(); ++d) indices[d] = position / indices[d] % variable.extents[d];
  return indices;
}

bool is_too_small(const SizedVariable& variable) {
  switch (variable.constraint) {
    case Constraint::Simplex:
    case Constraint::SumToZeroVector:
    case Constraint::ColumnStochastic: return variable.rows() < 1;
    case Constraint::RowStochastic: return variable.cols() < 1;
    case Constraint::SumToZeroMatrix: break;
    default:
      if (!is_frame(variable.constraint)) return false;
  }
  return variable.rows() < 1 || variable.cols() < 1;
}

[[noreturn]] void refuse(const SizedVariable& variable, std::string_view reason) {
  throw RunError(error_at(variable.place, fmt::format("'{}' would have size {}, but {}", variable.name,
                                                      fmt::join(variable.extents, " x "), reason)));
}

}  // namespace

int SizedVariable::rows() const { return rank_of(element) == 0 ? 1 : extents[array_rank]; }

int SizedVariable::cols() const { return element == Element::Matrix ? extents.back() : 1; }

std::size_t SizedVariable::unit_coordinates() const {
  return constraint == Constraint::None ? 1 : coordinate_count<long>(constraint, rows(), cols());
}

std::size_t SizedVariable::unit_at(std::size_t coordinate) const {
  const std::size_t unit = coordinate / unit_coordinates();
  return role == Role::MissingData ? missing[unit] : unit * unit_size();
}

std::string SizedVariable::entry_name(std::size_t position) const {
  return indexed_name(name, indices_at(*this, position));
}

std::string SizedVariable::element_name(std::size_t position) const {
  std::vector<std::size_t> indices = indices_at(*this, position);
  indices.resize(array_rank);
  return indexed_name(name, indices);
}

std::string declared_name(const std::string& name) { return name.substr(0, name.find_first_of("[:")); }

SizedVariable with_extents(const Variable& variable, const int* extents) {
  SizedVariable sized{variable, {extents, extents + variable.array_rank + rank_of(variable.element)}};
  if (std::any_of(sized.extents.begin(), sized.extents.end(), [](int extent) { return extent < 0; })) {
    refuse(sized, "a size cannot be negative");
  }
  if (sized.constraint == Constraint::CholeskyCov && sized.cols() > sized.rows()) {
    refuse(sized, "a Cholesky factor has no more columns than rows");
  }
  if (is_too_small(sized)) {
    refuse(sized, "its type needs sizes of at least 1");
  }
  if (is_frame(sized.constraint) && sized.cols() > sized.rows()) {
    refuse(sized,
           fmt::format("{} orthonormal columns do not fit in {} dimensions", sized.cols(), sized.rows()));
  }
  // Zeros are left out, since strides that overflow do harm even in an empty array.
  constexpr std::size_t largest = std::numeric_limits<int>::max();
  std::size_t product = 1;
  for (const int extent : sized.extents) {
    product *= std::max(extent, 1);
    if (product > largest) refuse(sized, fmt::format("a variable holds at most {} numbers", largest));
  }
  sized.size = std::count(sized.extents.begin(), sized.extents.end(), 0) > 0 ? 0 : product;
  return sized;
}

std::vector<std::size_t> positions_in_order(const SizedVariable& variable, Fastest fastest) {
  if (variable.size == 0) return {};
  const std::vector<std::size_t> steps = strides(variable.extents, variable.element == Element::Matrix);
  std::vector<std::size_t> positions{0};
  positions.reserve(variable.size);
  // Each index in turn repeats all that the faster ones have listed.
  for (std::size_t turn = 0; turn < steps.size(); ++turn) {
    const std::size_t d = fastest == Fastest::FirstIndex ? turn : steps.size() - 1 - turn;
    const std::size_t listed = positions.size();
    for (std::size_t i = listed; i < listed * variable.extents[d]; ++i) {
      positions.push_back(positions[i - listed] + steps[d]);
    }
  }
  return positions;
}

std::vector<std::size_t> strides(std::span<const int> extents, bool is_matrix) {
  const std::size_t rank = extents.size();
  std::vector<std::size_t> steps(rank, 1);
  for (std::size_t d = rank; d > 1; --d) steps[d - 2] = steps[d - 1] * extents[d - 1];
  if (is_matrix) {
    steps[rank - 2] = 1;
    steps[rank - 1] = extents[rank - 2];
  }
  return steps;
}

}  // namespace gssm::runtime
