#include "runtime/plan/orthonormality.hpp"

#include <cmath>
#include <unordered_map>

#include "gssm/manifolds/frame.hpp"

namespace gssm::runtime {
namespace {

using terms::Factors;
using terms::Monomial;
using terms::NodeId;

/// Relative to the size of the summands. Replacing what varies by less makes no more error than summing it.
constexpr double tolerance = 1e-13;

/// Whether some column occurs an odd number of times. Negating it then negates the whole, so that only zero
/// can be its constant value; a square frame's determinant, say, is not constant, though random frames may
/// agree on it.
bool is_odd(const Factors& key) {
  return std::any_of(key.begin(), key.end(), [&](NodeId mark) {
    return mark < 0 && std::count(key.begin(), key.end(), mark) % 2 == 1;
  });
}

}  // namespace

const dense::Matrix& Orthonormality::random_frames(const terms::Part& part) {
  const auto [entry, is_new] = frames_.try_emplace({part.rows, part.cols}, part.rows, samples * part.cols);
  if (is_new) {
    Rng rng(0);
    for (int i = 0; i < samples; ++i)
      frame::draw_uniform(rng, entry->second.view().columns(i * part.cols, part.cols));
  }
  return entry->second;
}

std::optional<Orthonormality::Split> Orthonormality::split(const Monomial& monomial, int rank) {
  const terms::Part* frame = nullptr;
  int degree = 0;
  for (const NodeId factor : monomial.factors) {
    const terms::Part* part = graph_.inputs.part_of(factor);
    if (part == nullptr || !is_frame(part->constraint)) continue;
    if (part != frame && rank-- < 0) break;
    degree = part == frame ? degree + 1 : 1;
    frame = part;
  }
  if (rank >= 0 || degree < 2) return std::nullopt;

  const double* frames = random_frames(*frame).view().data;
  Split result;
  result.values.fill(monomial.coefficient);
  for (const NodeId factor : monomial.factors) {
    const int offset = factor - frame->first;
    const bool is_entry = offset >= 0 && offset < frame->size();
    result.key.push_back(is_entry ? -1 - (factor - offset % frame->rows) : factor);
    for (int i = 0; is_entry && i < samples; ++i) result.values[i] *= frames[i * frame->size() + offset];
  }
  result.key.sort();
  return result;
}

void Orthonormality::simplify(terms::Polynomial& polynomial, int rank) {
  struct Group {
    std::array<double, samples> values{};
    double magnitude = 0;
    bool is_constant = false;
    bool is_replaced = false;
  };
  using Groups = std::unordered_map<Factors, Group, terms::FactorsHash>;
  Groups groups;
  std::vector<Groups::value_type*> group_of(polynomial.size());
  for (std::size_t m = 0; m < polynomial.size(); ++m) {
    const std::optional<Split> parts = split(polynomial[m], rank);
    if (!parts) continue;
    group_of[m] = &*groups.try_emplace(parts->key).first;
    for (int i = 0; i < samples; ++i) {
      group_of[m]->second.values[i] += parts->values[i];
      group_of[m]->second.magnitude += std::abs(parts->values[i]) / samples;
    }
  }
  bool any = false;
  for (auto& [key, group] : groups) {
    const double noise = tolerance * group.magnitude;
    const auto [lowest, highest] = std::ranges::minmax(group.values);
    const bool is_zero = -noise <= lowest && highest <= noise;
    group.is_constant = is_zero || (highest - lowest <= noise && !is_odd(key));
    if (is_zero) group.values[0] = 0;
    any = any || group.is_constant;
  }
  if (!any) return;

  terms::Polynomial result;
  for (std::size_t m = 0; m < polynomial.size(); ++m) {
    if (group_of[m] == nullptr || !group_of[m]->second.is_constant) {
      result.push_back(polynomial[m]);
    } else if (!std::exchange(group_of[m]->second.is_replaced, true)) {
      Monomial& constant =
          result.emplace_back(Monomial{group_of[m]->second.values[0], {}, polynomial[m].site});
      for (const NodeId factor : group_of[m]->first) {
        if (factor >= 0) constant.factors.push_back(factor);
      }
    }
  }
  terms::normalise(result, graph_);
  polynomial = std::move(result);
}

void Orthonormality::simplify(terms::Polynomial& polynomial) {
  if (polynomial.size() < 2 || graph_.inputs.parts.empty()) return;
  // Taking the second frame out of a product can leave a constant in the first, as in |U D Vᵀ|².
  for (const int rank : {1, 0}) simplify(polynomial, rank);
  const auto reads_two = [&](const Monomial& monomial) { return split(monomial, 1).has_value(); };
  if (std::any_of(polynomial.begin(), polynomial.end(), reads_two)) simplify(polynomial, 1);
}

}  // namespace gssm::runtime
