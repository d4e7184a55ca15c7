#include "runtime/report/quantities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "runtime/summary/convergence.hpp"
#include "runtime/summary/parallel_for.hpp"

namespace gssm::runtime {
namespace {

using ReadDraws = std::function<std::vector<double>()>;

struct Listing {
  std::vector<Quantity> quantities;
  std::vector<ReadDraws> readers;
};

std::vector<double> aligned_draws(const Posterior& posterior, const ColumnSummary& column) {
  const std::size_t position = *posterior.reader.find(column.name);
  dense::Matrix values = posterior.reader.read(std::array{position});
  const std::span<double> draws = values.entries();
  if (column.is_aligned && !posterior.alignment.apply(position, draws))
    posterior.alignment.apply_inherited(draws);
  return {draws.begin(), draws.end()};
}

void list_projector(const Posterior& posterior, std::size_t index, Listing& listing) {
  const KeptPoint& point = posterior.points[index];
  for (const ProjectorEntry& entry : posterior.summary.manifolds[index].projector) {
    listing.quantities.push_back(
        {.name = fmt::format("tcrossprod({})[{},{}]", point.name, std::max(entry.row, entry.col) + 1,
                             std::min(entry.row, entry.col) + 1),
         .statistics = entry.statistics,
         .trouble = entry.trouble});
    listing.readers.emplace_back(
        [&] { return projector_draws(point, entry.row, entry.col, posterior.reader); });
  }
}

Listing list_quantities(const Posterior& posterior) {
  std::unordered_map<std::string_view, std::vector<std::size_t>> subspaces;
  for (std::size_t i = 0; i < posterior.points.size(); ++i) {
    const ManifoldParameter& parameter = *posterior.points[i].parameter;
    if (parameter.constraint == Constraint::Grassmann) subspaces[parameter.name].push_back(i);
  }
  Listing listing;
  for (const ColumnSummary& column : posterior.summary.columns) {
    if (const auto basis = subspaces.find(variable_of(column.name)); basis != subspaces.end()) {
      for (const std::size_t index : std::exchange(basis->second, {}))
        list_projector(posterior, index, listing);
      continue;
    }
    listing.quantities.push_back({column.name, column.aligned, column.is_aligned, column.trouble});
    listing.readers.emplace_back([&] { return aligned_draws(posterior, column); });
  }
  return listing;
}

/// The quantities that vary, each by the better of its place in its variable and its place among the
/// troubled.
std::vector<std::size_t> by_claim(const std::vector<Quantity>& quantities) {
  std::vector<std::size_t> order;
  std::vector<std::size_t> troubled;
  std::vector<std::size_t> places(quantities.size());
  std::unordered_map<std::string_view, std::size_t> counts;
  for (std::size_t i = 0; i < quantities.size(); ++i) {
    if (is_constant(quantities[i].statistics)) continue;
    order.push_back(i);
    places[i] = 1 + counts[variable_of(quantities[i].name)]++;
    if (quantities[i].trouble != Trouble::None) troubled.push_back(i);
  }
  std::ranges::stable_sort(troubled, std::greater(), [&](std::size_t i) {
    return std::pair(quantities[i].trouble, std::fmax(quantities[i].statistics.r_hat, 0));
  });
  for (std::size_t place = 0; place < troubled.size(); ++place)
    places[troubled[place]] = std::min(places[troubled[place]], place);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return places[i]; });
  return order;
}

}  // namespace

std::vector<Quantity> quantities_of(const Posterior& posterior, std::size_t threads, SketchBudget budget) {
  const std::size_t chains = posterior.summary.chains;
  const std::size_t length = posterior.summary.draws_per_chain;
  const Detail fine{std::clamp<std::size_t>(8000 / chains, 50, 2000), 128};
  const Detail coarse{std::max<std::size_t>(256 / chains, 16), 32};
  const std::size_t fine_count = budget.fine / fine.bytes(chains, length);
  const std::size_t coarse_count = budget.coarse / coarse.bytes(chains, length);

  Listing listing = list_quantities(posterior);
  const std::vector<std::size_t> order = by_claim(listing.quantities);
  parallel_for(std::min(order.size(), fine_count + coarse_count), threads,
               [&](std::size_t place, std::size_t /*worker*/) {
                 const std::size_t i = order[place];
                 listing.quantities[i].sketch =
                     sketch_of(listing.readers[i](), chains, place < fine_count ? fine : coarse);
               });
  return std::move(listing.quantities);
}

}  // namespace gssm::runtime
