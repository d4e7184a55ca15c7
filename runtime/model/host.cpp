#include "runtime/model/host.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "runtime/io/console.hpp"
#include "runtime/model/message.hpp"
#include "runtime/model/reading.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {

void Host::grow(abi::Buffer& buffer, long bytes) { Buffers::grow(buffer, bytes); }

abi::Buffer* Host::scratch_at(int level) {
  while (std::ssize(levels_) <= level) levels_.emplace_back(description_.scratch_count);
  return levels_[level].all().data();
}

void Host::declare(int /*variable*/, const int* /*extents*/) {
  throw std::logic_error("a variable was declared after loading");
}

void Host::read(int variable, double* values) {
  const SizedVariable& declared = variables_.at(variable);
  read_variable(*source_, declared, description_, {values, declared.size});
}

void Host::read(int variable, int* values) {
  std::vector<double> whole(variables_.at(variable).size);
  read(variable, whole.data());
  std::transform(whole.begin(), whole.end(), values, [](double value) { return static_cast<int>(value); });
}

void Host::find_missing(int variable, int* starts) {
  const SizedVariable& declared = variables_.at(variable);
  std::fill_n(starts, declared.size, -1);
  int count = 0;
  for (const std::size_t unit : declared.missing) {
    std::fill_n(starts + unit, declared.unit_size(), count);
    count += static_cast<int>(declared.unit_coordinates());
  }
  starts[declared.size] = count;
}

void Host::bound(int /*variable*/, int /*offset*/, double /*bound*/, bool /*is_lower*/) {
  throw std::logic_error("a bound was given after loading");
}

bool Host::has(int variable) {
  const SizedVariable& declared = variables_.at(variable);
  const DataValue* value = source_->find(declared.name);
  // Data with their gaps still open give no start for them.
  return value != nullptr && (declared.role != Role::MissingData || value->missing.empty());
}

void Host::out_of_bounds(int variable, int offset, double value, double bound, bool is_lower) {
  const SizedVariable& declared = variables_.at(variable);
  if (declared.unread.contains(offset)) return;
  const std::string text = fmt::format("{} is {}, but must be at {} {}", declared.entry_name(offset), value,
                                       is_lower ? "least" : "most", bound);
  const DataValue* given = source_ == nullptr ? nullptr : source_->find(declared.name);
  throw RunError(given == nullptr ? error_at(declared.place, text)
                                  : error_in_file(given->file, text, declared));
}

void Host::print(int site, const abi::Shown* values) {
  say_for_model(site_text(description_.sites.at(site), values) + '\n');
}

void Host::reject(int site, const abi::Shown* values) {
  if (complaint_.empty()) complaint_ = error_message(site, values);
}

void Host::fault(int site, const abi::Shown* values) { throw RunError(error_message(site, values)); }

void Host::not_finite(int site, double log_density) {
  if (!complaint_.empty()) return;
  const char* outcome = log_density < 0 ? "the density zero (its log is -inf)" : "the density infinite";
  complaint_ =
      error_at(description_.sites.at(site).place,
               fmt::format("this makes {}", std::isnan(log_density) ? "the log density NaN" : outcome));
}

std::string Host::error_message(int site, const abi::Shown* values) const {
  const Site& where = description_.sites.at(site);
  return error_at(where.place, site_text(where, values));
}

}  // namespace gssm::runtime
