#pragma once

#include <string>
#include <utility>
#include <vector>

#include "gssm/model/abi.hpp"
#include "gssm/model/description.hpp"
#include "runtime/data/data_set.hpp"
#include "runtime/model/buffers.hpp"
#include "runtime/model/layout.hpp"

namespace gssm::runtime {

/// The runtime's side of the calling convention, for one thread.
class Host : public abi::Host {
 public:
  Host(const ModelDescription& description, const std::vector<SizedVariable>& variables)
      : description_(description), variables_(variables) {}
  virtual ~Host() = default;

  /// Sets where `read` and `has` look.
  void read_from(const DataSet& source) { source_ = &source; }
  /// The message of the first rejection or non-finite term since the last call. Empty if there was none.
  std::string take_complaint() { return std::exchange(complaint_, {}); }

  void grow(abi::Buffer& buffer, long bytes) override;
  abi::Buffer* scratch_at(int level) override;
  void declare(int variable, const int* extents) override;
  void read(int variable, double* values) override;
  void read(int variable, int* values) override;
  void find_missing(int variable, int* starts) override;
  void bound(int variable, int offset, double bound, bool is_lower) override;
  bool has(int variable) override;
  void out_of_bounds(int variable, int offset, double value, double bound, bool is_lower) override;
  void print(int site, const abi::Shown* values) override;
  void reject(int site, const abi::Shown* values) override;
  void fault(int site, const abi::Shown* values) override;
  void not_finite(int site, double log_density) override;

 private:
  [[nodiscard]] std::string error_message(int site, const abi::Shown* values) const;

  const ModelDescription& description_;
  const std::vector<SizedVariable>& variables_;
  const DataSet* source_ = nullptr;
  std::string complaint_;
  std::vector<Buffers> levels_;
};

}  // namespace gssm::runtime
