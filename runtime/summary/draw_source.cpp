#include "runtime/summary/draw_source.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace gssm::runtime {

DrawTable::DrawTable(std::vector<std::string> names, std::size_t chains)
    : names_(std::move(names)), chains_(chains) {}

void DrawTable::append(std::size_t chain, std::span<const double> draw) {
  if (draw.size() != names_.size()) throw std::invalid_argument("a draw needs one value for each column");
  std::vector<double>& values = chains_.at(chain);
  values.insert(values.end(), draw.begin(), draw.end());
}

std::size_t DrawTable::draws_per_chain() const {
  if (chains_.empty() || names_.empty()) return 0;
  return std::ranges::min_element(chains_, {}, &std::vector<double>::size)->size() / names_.size();
}

void DrawTable::read(std::span<const std::size_t> columns, std::span<double> values) const {
  // Transposing a few draws at a time keeps both sides in the cache.
  constexpr std::size_t tile = 32;
  const std::size_t draws = draws_per_chain();
  for (std::size_t chain = 0; chain < chains(); ++chain) {
    for (std::size_t first = 0; first < draws; first += tile) {
      const std::size_t last = std::min(first + tile, draws);
      for (std::size_t c = 0; c < columns.size(); ++c) {
        const double* from = chains_[chain].data() + columns[c];
        double* to = values.data() + (c * chains() + chain) * draws;
        for (std::size_t draw = first; draw < last; ++draw) to[draw] = from[draw * names_.size()];
      }
    }
  }
}

}  // namespace gssm::runtime
