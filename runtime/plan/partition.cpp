#include "runtime/plan/partition.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace gssm::runtime {
namespace {

using terms::NodeId;
using Terms = std::vector<std::int32_t>;

/// A move costs about as much as this many terms, however few it reads.
constexpr double overhead_in_terms = 32;
/// A coordinate joins a block only if its moves become at most this many times dearer.
constexpr double max_slowdown = 4;
constexpr std::size_t max_chain_size = 32;
constexpr double max_work = 3e8;

/// Coordinates that are to share a block, and the terms that read them.
struct Unit {
  Coordinates coordinates;
  Terms terms;
};

std::optional<std::vector<Unit>> chains_of_neighbours(const Model& model, Readers& readers) {
  std::vector<Unit> units;
  // By term: the last coordinate and the last unit to read it.
  const std::size_t term_count = readers.term_count();
  std::vector<NodeId> last_coordinate(term_count, -2);
  std::vector<std::size_t> last_unit(term_count);
  for (const std::size_t position : model.euclidean_coordinates()) {
    const auto coordinate = static_cast<NodeId>(position);
    const Terms terms = readers.terms_reading(coordinate);
    if (readers.work() > max_work) return std::nullopt;
    const bool continues =
        std::ranges::any_of(terms, [&](int term) { return last_coordinate[term] == coordinate - 1; }) &&
        &model.variable_at(position) == &model.variable_at(position - 1) &&
        units.back().coordinates.size() < max_chain_size;
    if (!continues) units.emplace_back();
    units.back().coordinates.push_back(coordinate);
    for (const std::int32_t term : terms) {
      last_coordinate[term] = coordinate;
      if (std::exchange(last_unit[term], units.size()) != units.size()) units.back().terms.push_back(term);
    }
  }
  return units;
}

/// Blocks, and the few of them that each term belongs to.
class Blocks {
 public:
  explicit Blocks(std::size_t term_count) : owners_(term_count) {}

  void add(const Unit& unit) {
    const std::size_t block = best_for(unit);
    if (block == coordinates_.size()) {
      coordinates_.emplace_back();
      term_counts_.push_back(0);
    }
    coordinates_[block].insert(coordinates_[block].end(), unit.coordinates.begin(), unit.coordinates.end());
    for (const std::int32_t term : unit.terms) {
      std::vector<std::size_t>& owners = owners_[term];
      if (std::ranges::find(owners, block) != owners.end()) continue;
      constexpr std::size_t max_owners = 4;
      if (owners.size() == max_owners) owners.pop_back();
      owners.push_back(block);
      ++term_counts_[block];
    }
  }

  std::vector<Coordinates> finish() && {
    for (Coordinates& block : coordinates_) std::ranges::sort(block);
    std::ranges::sort(coordinates_);
    return std::move(coordinates_);
  }

 private:
  [[nodiscard]] std::size_t best_for(const Unit& unit) const {
    std::map<std::size_t, double> shared;
    for (const std::int32_t term : unit.terms) {
      for (const std::size_t block : owners_[term]) ++shared[block];
    }
    const auto own = static_cast<double>(unit.terms.size());
    std::size_t best = coordinates_.size();
    double most = 0;
    for (const auto& [block, common] : shared) {
      const double joint = term_counts_[block] + own - common;
      const bool is_major = 4 * own >= joint;
      const bool is_close = (2 * common >= own && is_major) || joint <= overhead_in_terms;
      const bool is_cheap = joint + overhead_in_terms <= max_slowdown * (own + overhead_in_terms);
      const bool fits = coordinates_[block].size() + unit.coordinates.size() <= max_block_size;
      if (is_close && is_cheap && fits && common > most) std::tie(best, most) = std::pair(block, common);
    }
    return best;
  }

  std::vector<std::vector<std::size_t>> owners_;
  std::vector<Coordinates> coordinates_;
  std::vector<double> term_counts_;
};

}  // namespace

std::optional<std::vector<Coordinates>> partition_by_terms(const Model& model, Readers& readers) {
  std::optional<std::vector<Unit>> units = chains_of_neighbours(model, readers);
  if (!units) return std::nullopt;
  std::ranges::stable_sort(*units, std::greater(), [](const Unit& unit) { return unit.terms.size(); });
  Blocks blocks(readers.term_count());
  for (const Unit& unit : *units) blocks.add(unit);
  return std::move(blocks).finish();
}

std::vector<Coordinates> partition_in_order(const Model& model) {
  std::vector<Coordinates> blocks;
  for (const std::size_t position : model.euclidean_coordinates()) {
    if (blocks.empty() || blocks.back().size() == max_block_size) blocks.emplace_back();
    blocks.back().push_back(static_cast<NodeId>(position));
  }
  return blocks;
}

std::vector<Coordinates> scattered_groups(const Model& model, const std::vector<Coordinates>& blocks) {
  std::map<std::size_t, Coordinates> by_variable;
  std::map<std::size_t, std::set<const Coordinates*>> homes;
  for (const Coordinates& block : blocks) {
    for (const NodeId coordinate : block) {
      const std::size_t variable = &model.variable_at(coordinate) - model.outputs().data();
      by_variable[variable].push_back(coordinate);
      homes[variable].insert(&block);
    }
  }
  std::vector<Coordinates> groups;
  for (auto& [index, coordinates] : by_variable) {
    if (homes[index].size() < 2) continue;
    std::ranges::sort(coordinates);
    const SizedVariable& variable = model.outputs()[index];
    const bool is_table = variable.extents.size() == 2 && variable.size == coordinates.size();
    const std::size_t fast = !is_table ? 1 : variable.extents[variable.element == Element::Matrix ? 0 : 1];
    const std::size_t slow = coordinates.size() / fast;
    constexpr std::size_t max_groups = 16;
    if (std::min(fast, slow) > max_groups) continue;
    const std::size_t first = groups.size();
    groups.resize(first + std::min(fast, slow));
    for (std::size_t i = 0; i < coordinates.size(); ++i) {
      groups[first + (fast <= slow ? i % fast : i / fast)].push_back(coordinates[i]);
    }
  }
  return groups;
}

}  // namespace gssm::runtime
