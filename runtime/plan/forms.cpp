#include "runtime/plan/forms.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

namespace gssm::runtime {
namespace {

using terms::Factors;
using terms::Monomial;
using terms::NodeId;
using terms::Polynomial;

/// A term as a product of the block's own inputs and of what stays fixed.
struct Term {
  std::int32_t position;
  Factors own;
  Monomial fixed;
};

/// Nothing if the monomial reads a node that changes, other than the inputs.
std::optional<Term> split(const terms::Graph& graph, const Dependents& dependents, const Monomial& monomial) {
  Term term{0, {}, {monomial.coefficient}};
  for (const NodeId factor : monomial.factors) {
    const bool is_own = factor < graph.inputs.count && std::ranges::binary_search(dependents.inputs, factor);
    if (factor >= graph.inputs.count &&
        std::ranges::binary_search(dependents.readings, factor, {}, &Reading::node))
      return std::nullopt;
    (is_own ? term.own : term.fixed.factors).push_back(factor);
  }
  return term;
}

/// The terms of degree at most `degree` in the inputs that read nothing else that changes.
std::vector<Term> direct_terms(const terms::Graph& graph, const Dependents& dependents, int degree) {
  std::vector<Term> found;
  for (const std::int32_t position : dependents.terms) {
    const std::optional<Term> term = split(graph, dependents, graph.nodes.back().polynomial[position]);
    if (term && term->own.size() <= degree) found.push_back({position, term->own, term->fixed});
  }
  return found;
}

/// A short sum that is linear in the inputs, such as a distance from a mean, as a list of such products.
std::optional<std::vector<Term>> as_linear(const terms::Graph& graph, const Dependents& dependents,
                                           NodeId node) {
  constexpr std::size_t max_length = 4;
  const terms::Node& sum = graph.nodes[node];
  if (sum.kind != terms::Kind::Sum || sum.polynomial.size() > max_length) return std::nullopt;
  std::vector<Term> parts;
  for (const Monomial& monomial : sum.polynomial) {
    const std::optional<Term> part = split(graph, dependents, monomial);
    if (!part || part->own.size() > 1) return std::nullopt;
    parts.push_back(*part);
  }
  return parts;
}

/// A term multiplied out over such sums, if that leaves it at most quadratic. Only the slope and curvature
/// along a line come of this, and those lose no more digits than the sums themselves.
std::optional<std::vector<Term>> multiplied_out(const terms::Graph& graph, const Dependents& dependents,
                                                const Monomial& monomial) {
  std::vector<Term> products{{0, {}, {monomial.coefficient}}};
  for (const NodeId factor : monomial.factors) {
    const std::optional<Term> direct = split(graph, dependents, {1, {factor}});
    const std::optional<std::vector<Term>> parts =
        direct ? std::vector{*direct} : as_linear(graph, dependents, factor);
    if (!parts) return std::nullopt;
    std::vector<Term> longer;
    for (const Term& product : products) {
      for (const Term& part : *parts) {
        const bool fits = product.fixed.factors.size() + part.fixed.factors.size() <= Factors::capacity;
        if (!fits || product.own.size() + part.own.size() > 2) return std::nullopt;
        Term& term = longer.emplace_back(product);
        term.own.append(part.own);
        term.fixed.factors.append(part.fixed.factors);
        term.fixed.coefficient *= part.fixed.coefficient;
      }
    }
    products = std::move(longer);
  }
  return products;
}

Form make_form(const terms::Graph& graph, const std::vector<Polynomial>& rows,
               std::vector<std::int32_t> taken, Dependents& dependents) {
  std::ranges::sort(taken);
  std::erase_if(dependents.terms,
                [&](std::int32_t position) { return std::ranges::binary_search(taken, position); });
  if (taken.empty()) return {};
  Form form{Sums(rows), {}, taken.size()};
  for (const Polynomial& row : rows) {
    for (const Monomial& monomial : row) {
      std::ranges::copy_if(monomial.factors, std::back_inserter(form.reads),
                           [&](NodeId factor) { return factor >= graph.inputs.count; });
    }
  }
  return form;
}

/// Adds a monomial to entry (i, j) of the square matrix that starts at row `first`, and to its mirror image.
void add_symmetric(std::vector<Polynomial>& rows, int first, int size, int i, int j, Monomial monomial) {
  if (i == j) monomial.coefficient *= 2;
  rows[first + i + size * j].push_back(monomial);
  if (i != j) rows[first + j + size * i].push_back(monomial);
}

/// The quadratic terms of one column that share their fixed factors.
using Quadratic = std::vector<const Term*>;

/// The ratio of two quadratics' matrices, if they are proportional.
std::optional<double> ratio(const Quadratic& a, const Quadratic& b, const terms::Part& part) {
  if (a.size() != b.size()) return std::nullopt;
  const double first = a[0]->fixed.coefficient / b[0]->fixed.coefficient;
  const auto agree = [&](const Term* x, const Term* y) {
    constexpr double rounding = 1e-14;
    return (x->own[0] - y->own[0]) % part.rows == 0 && (x->own[1] - y->own[1]) % part.rows == 0 &&
           std::abs(x->fixed.coefficient - first * y->fixed.coefficient) <=
               rounding * std::abs(x->fixed.coefficient);
  };
  return std::equal(a.begin(), a.end(), b.begin(), agree) ? std::optional(first) : std::nullopt;
}

std::vector<double> matrix_of(const Quadratic& quadratic, const terms::Part& part) {
  const std::size_t stride = padded(part.rows);
  std::vector<double> matrix(stride * part.rows);
  for (const Term* term : quadratic) {
    const int i = (term->own[0] - part.first) % part.rows;
    const int j = (term->own[1] - part.first) % part.rows;
    matrix[i + stride * j] += term->fixed.coefficient / 2;
    matrix[j + stride * i] += term->fixed.coefficient / 2;
  }
  return matrix;
}

using Quadratics = std::map<std::pair<int, Factors>, Quadratic>;  // By column and fixed factors.

/// Takes out the quadratics of a few terms each, if they are too many to have a matrix each.
std::vector<const Term*> take_scattered(Quadratics& quadratics, const terms::Part& part, int max_matrices) {
  constexpr int max_rows = 64;
  const auto is_short = [&](const auto& entry) { return 2 * std::ssize(entry.second) < part.rows; };
  if (part.rows > max_rows || std::ranges::count_if(quadratics, is_short) <= max_matrices * part.cols)
    return {};
  std::vector<const Term*> scattered;
  for (const auto& entry : quadratics) {
    if (is_short(entry)) scattered.insert(scattered.end(), entry.second.begin(), entry.second.end());
  }
  std::erase_if(quadratics, is_short);
  return scattered;
}

/// Gives each column a matrix of its own, whose entries are coefficients.
void add_varying_matrices(const std::vector<const Term*>& scattered, const terms::Part& part, FrameForm& form,
                          std::vector<Polynomial>& rows) {
  form.varying_count = part.cols;
  form.matrices.resize(form.matrices.size() + part.cols);
  for (int r = 0; r < part.cols; ++r) {
    for (int c = 0; c < part.cols; ++c) rows.push_back(r == c ? Polynomial{{1}} : Polynomial{});
  }
  const int stride = padded(part.rows);
  const auto first = static_cast<int>(rows.size());
  rows.resize(first + stride * part.size());
  for (const Term* term : scattered) {
    const int entry = term->own[0] - part.first;
    Monomial half = term->fixed;
    half.coefficient /= 2;
    add_symmetric(rows, first + entry / part.rows * stride * part.rows, stride, entry % part.rows,
                  (term->own[1] - part.first) % part.rows, half);
  }
}

}  // namespace

FrameForm extract_frame_form(const terms::Graph& graph, const terms::Part& part, Dependents& dependents) {
  const auto column_of = [&](NodeId entry) { return (entry - part.first) / part.rows; };
  const std::vector<Term> direct = direct_terms(graph, dependents, 2);
  FrameForm form;
  form.has_linear = std::ranges::any_of(direct, [](const Term& term) { return term.own.size() == 1; });
  std::vector<Polynomial> rows(form.has_linear ? padded(part.rows) * part.cols : 0);
  std::vector<std::int32_t> taken;
  Quadratics quadratics;
  for (const Term& term : direct) {
    const int column = column_of(term.own[0]);
    if (term.own.size() == 1) {
      rows[(term.own[0] - part.first) % part.rows + padded(part.rows) * column].push_back(term.fixed);
      taken.push_back(term.position);
    } else if (column == column_of(term.own[1])) {
      quadratics[{column, term.fixed.factors}].push_back(&term);
    }
  }

  // Each matrix costs n² of memory and O(n) in every move, which a sparse one in a tall frame does not repay.
  constexpr int always_dense = 256;
  const int max_matrices = 2 * part.cols + 2;
  const std::vector<const Term*> scattered = take_scattered(quadratics, part, max_matrices);
  const std::size_t first_weight = rows.size();
  std::vector<const Quadratic*> distinct;
  for (const auto& entry : quadratics) {
    const Quadratic& quadratic = entry.second;
    if (part.rows > always_dense && std::ssize(quadratic) < part.rows / 16 * static_cast<long>(part.rows))
      continue;
    auto known = std::ranges::find_if(
        distinct, [&](const Quadratic* each) { return ratio(quadratic, *each, part).has_value(); });
    if (known == distinct.end()) {
      if (std::ssize(distinct) == max_matrices) continue;
      known = distinct.insert(known, &quadratic);
      form.matrices.push_back(matrix_of(quadratic, part));
      rows.resize(rows.size() + part.cols);
    }
    const auto& [column, factors] = entry.first;
    rows[first_weight + (known - distinct.begin()) * part.cols + column].push_back(
        {*ratio(quadratic, **known, part), factors});
    for (const Term* term : quadratic) taken.push_back(term->position);
  }
  if (!scattered.empty()) add_varying_matrices(scattered, part, form, rows);
  for (const Term* term : scattered) taken.push_back(term->position);
  static_cast<Form&>(form) = make_form(graph, rows, std::move(taken), dependents);
  return form;
}

Form extract_spd_form(const terms::Graph& graph, const terms::Part& part, Dependents& dependents) {
  std::vector<Polynomial> rows(2 * part.size() + 1);
  std::vector<std::int32_t> taken;
  for (Term& term : direct_terms(graph, dependents, 1)) {
    taken.push_back(term.position);
    if (term.own[0] == part.log_determinant()) {
      rows.back().push_back(term.fixed);
      continue;
    }
    const bool is_inverse = term.own[0] >= part.inverse;
    const int offset = term.own[0] - (is_inverse ? part.inverse : part.first);
    term.fixed.coefficient /= 2;
    add_symmetric(rows, is_inverse ? part.size() : 0, part.rows, offset % part.rows, offset / part.rows,
                  term.fixed);
  }
  return make_form(graph, rows, std::move(taken), dependents);
}

Form extract_quadratic_form(const terms::Graph& graph, Dependents& dependents) {
  const auto size = static_cast<int>(dependents.inputs.size());
  const auto index_of = [&](NodeId input) {
    return static_cast<int>(std::ranges::lower_bound(dependents.inputs, input) - dependents.inputs.begin());
  };
  std::vector<Polynomial> rows(static_cast<std::size_t>(size) * (size + 1));
  std::vector<std::int32_t> taken;
  for (const std::int32_t position : dependents.terms) {
    const Monomial& monomial = graph.nodes.back().polynomial[position];
    const auto add = [&](const Term& term) {
      if (term.own.size() == 1) rows[index_of(term.own[0])].push_back(term.fixed);
      if (term.own.size() == 2)
        add_symmetric(rows, size, size, index_of(term.own[0]), index_of(term.own[1]), term.fixed);
    };
    if (const std::optional<Term> direct = split(graph, dependents, monomial);
        direct && direct->own.size() <= 2) {
      add(*direct);
    } else if (const auto products = multiplied_out(graph, dependents, monomial)) {
      std::ranges::for_each(*products, add);
    } else {
      continue;
    }
    taken.push_back(position);
  }
  return make_form(graph, rows, std::move(taken), dependents);
}

}  // namespace gssm::runtime
