#include "runtime/summary/draw_source.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace gssm::runtime {
namespace {

/// An odd number of cache lines, so that a draw's values do not compete for the same cache sets.
constexpr std::size_t block_length = 56;

}  // namespace

DrawTable::DrawTable(std::vector<std::string> names, std::size_t chains)
    : names_(std::move(names)), chains_(chains) {}

double DrawTable::bytes_for(std::size_t columns, std::size_t chains, std::size_t draws_per_chain) {
  const std::size_t blocks = chains * ((draws_per_chain + block_length - 1) / block_length);
  return static_cast<double>(blocks) * static_cast<double>(columns * block_length * sizeof(double));
}

void DrawTable::append(std::size_t chain, std::span<const double> draw) {
  if (draw.size() != names_.size()) throw std::invalid_argument("a draw needs one value for each column");
  Chain& target = chains_.at(chain);
  const std::size_t row = target.length % block_length;
  if (row == 0) target.blocks.emplace_back(block_length * draw.size());
  std::vector<double>& block = target.blocks.back();
  for (std::size_t column = 0; column < draw.size(); ++column)
    block[column * block_length + row] = draw[column];
  ++target.length;
}

std::size_t DrawTable::draws_per_chain() const {
  return chains_.empty() ? 0 : std::ranges::min_element(chains_, {}, &Chain::length)->length;
}

void DrawTable::read(std::span<const std::size_t> columns, std::span<double> values) const {
  const std::size_t draws = draws_per_chain();
  auto to = values.begin();
  for (const std::size_t column : columns) {
    for (const Chain& chain : chains_) {
      for (std::size_t first = 0; first < draws; first += block_length) {
        const std::vector<double>& block = chain.blocks[first / block_length];
        to = std::copy_n(&block[column * block_length], std::min(block_length, draws - first), to);
      }
    }
  }
}

}  // namespace gssm::runtime
