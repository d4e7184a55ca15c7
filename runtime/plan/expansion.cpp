#include "runtime/plan/expansion.hpp"

#include <map>
#include <utility>
#include <vector>

namespace gssm::runtime {
namespace {

using terms::Factors;
using terms::Monomial;
using terms::NodeId;

/// The tables are emptied into the result whenever they hold this many numbers.
constexpr std::size_t max_table_entries = 1 << 22;

class Expansion {
 public:
  Expansion(const Definitions& definitions, std::size_t max_size)
      : definitions_(definitions), max_size_(max_size) {}

  std::optional<terms::Polynomial> run(const terms::Polynomial& polynomial) && {
    for (const Monomial& monomial : polynomial) {
      if (!add(monomial) || (table_entries_ > std::min(max_table_entries, 4 * max_size_) && !flush()))
        return {};
    }
    if (!flush()) return std::nullopt;
    return std::move(result_);
  }

 private:
  /// A definition, as its list of monomials and their coefficients.
  struct Dense {
    int support = 0;
    std::vector<double> coefficients;
  };
  /// The sum of the outer products of coefficients, for one choice of supports and other factors.
  struct Table {
    Factors key;  // The other factors, then -1 - support for each definition.
    int site;
    std::vector<double> sums;
  };

  const Dense* dense(NodeId node) {
    if (const auto found = dense_.find(node); found != dense_.end()) return &found->second;
    const auto definition = definitions_.find(node);
    if (definition == definitions_.end()) return nullptr;
    Dense& result = dense_[node];
    std::vector<Factors> support;
    for (const Monomial& monomial : definition->second) {
      support.push_back(monomial.factors);
      result.coefficients.push_back(monomial.coefficient);
    }
    const auto [entry, is_new] =
        support_ids_.try_emplace(std::move(support), static_cast<int>(supports_.size()));
    if (is_new) supports_.push_back(&entry->first);
    result.support = entry->second;
    return &result;
  }

  bool add(const Monomial& monomial) {
    Factors key;
    chosen_.clear();
    double entries = 1;
    for (const NodeId factor : monomial.factors) {
      const Dense* definition = dense(factor);
      if (definition == nullptr) {
        key.push_back(factor);
        continue;
      }
      chosen_.push_back(definition);
      entries *= static_cast<double>(definition->coefficients.size());
    }
    if (entries > 4.0 * static_cast<double>(max_size_)) return false;
    for (const Dense* definition : chosen_) key.push_back(-1 - definition->support);

    const auto [entry, is_new] = table_ids_.try_emplace(key, tables_.size());
    if (is_new) {
      tables_.push_back({key, monomial.site, std::vector<double>(static_cast<std::size_t>(entries))});
      table_entries_ += tables_.back().sums.size();
    }
    double* sums = tables_[entry->second].sums.data();
    accumulate(0, monomial.coefficient, sums);
    return true;
  }

  void accumulate(std::size_t level, double scale, double*& sums) const {
    if (level == chosen_.size()) {
      *sums++ += scale;
      return;
    }
    const std::vector<double>& coefficients = chosen_[level]->coefficients;
    if (level + 1 < chosen_.size()) {
      for (const double coefficient : coefficients) accumulate(level + 1, scale * coefficient, sums);
      return;
    }
    double* row = std::exchange(sums, sums + coefficients.size());
    for (std::size_t i = 0; i < coefficients.size(); ++i) row[i] += scale * coefficients[i];
  }

  /// Writes out the table's entries, with `product` so far and its key still to read from `position`.
  bool write(const Table& table, int position, const Factors& product, const double*& sums) {
    if (position == table.key.size()) {
      Monomial monomial{*sums++, product, table.site};
      monomial.factors.sort();
      const auto [entry, is_new] = positions_.try_emplace(monomial.factors, result_.size());
      if (is_new) {
        result_.push_back(monomial);
      } else {
        result_[entry->second].coefficient += monomial.coefficient;
      }
      return result_.size() <= max_size_;
    }
    const auto times = [&](const Factors& more) {
      if (product.size() + more.size() > Factors::capacity) return false;
      Factors longer = product;
      longer.append(more);
      return write(table, position + 1, longer, sums);
    };
    const NodeId next = table.key[position];
    return next >= 0 ? times({next}) : std::ranges::all_of(*supports_[-1 - next], times);
  }

  bool flush() {
    for (const Table& table : tables_) {
      const double* sums = table.sums.data();
      if (!write(table, 0, {}, sums)) return false;
    }
    tables_.clear();
    table_ids_.clear();
    table_entries_ = 0;
    return true;
  }

  const Definitions& definitions_;
  std::size_t max_size_;
  std::unordered_map<NodeId, Dense> dense_;
  std::map<std::vector<Factors>, int> support_ids_;
  std::vector<const std::vector<Factors>*> supports_;
  std::vector<const Dense*> chosen_;
  std::vector<Table> tables_;
  std::unordered_map<Factors, std::size_t, terms::FactorsHash> table_ids_;
  std::size_t table_entries_ = 0;
  terms::Polynomial result_;
  std::unordered_map<Factors, std::size_t, terms::FactorsHash> positions_;
};

}  // namespace

std::optional<terms::Polynomial> expand(const terms::Polynomial& polynomial, const Definitions& definitions,
                                        std::size_t max_size) {
  return Expansion(definitions, max_size).run(polynomial);
}

}  // namespace gssm::runtime
