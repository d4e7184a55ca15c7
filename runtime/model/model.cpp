#include "runtime/model/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "gssm/rng.hpp"
#include "runtime/data/nearest_name.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/model/host.hpp"
#include "runtime/model/message.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

/// Apart from the streams of the chains, which count up from 1.
constexpr std::uint64_t transformed_data_stream = std::numeric_limits<std::uint64_t>::max();

/// The one host that may give variables their sizes.
class LoadingHost final : public Host {
 public:
  LoadingHost(const ModelDescription& description, std::vector<SizedVariable>& variables)
      : Host(description, variables), sized_(variables) {}

  void declare(int variable, const int* extents) override {
    sized_.at(variable) = with_extents(sized_.at(variable), extents);
  }

 private:
  std::vector<SizedVariable>& sized_;
};

}  // namespace

Model::Model(ModelDescription description, const abi::EntryPoints& code, const DataSet& data,
             std::uint64_t seed)
    : description_(std::move(description)), code_(code), globals_(description_.global_count) {
  for (const Variable& variable : description_.variables) variables_.push_back({variable});
  LoadingHost host(description_, variables_);
  host.read_from(data);
  Buffers scratch(description_.scratch_count);
  Rng rng(seed, transformed_data_stream);
  abi::Context context{&host, globals_.all().data(), scratch.all().data(), &rng, true};
  if (!code_.load(context)) throw RunError(host.take_complaint());

  for (SizedVariable& variable : variables_) {
    if (variable.role != Role::Data && variable.role != Role::TransformedData) add_output(variable);
  }
  for (const SizedVariable& variable : outputs_) {
    if (variable.role == Role::Parameter) add_parameter(variable);
  }
}

void Model::add_output(SizedVariable& variable) {
  constexpr std::size_t largest = std::numeric_limits<int>::max();
  variable.offset = draw_size_;
  draw_size_ += variable.size;
  if (draw_size_ > largest) {
    throw RunError(
        error_at(variable.place,
                 fmt::format("'{}' has {} numbers, which brings a draw to {}, but a draw holds at most {}",
                             variable.name, variable.size, draw_size_, largest)));
  }
  outputs_.push_back(variable);
}

void Model::add_parameter(const SizedVariable& parameter) {
  state_size_ += parameter.size;
  if (!is_manifold(parameter.constraint)) {
    for (std::size_t i = 0; i < parameter.size; ++i) euclidean_coordinates_.push_back(parameter.offset + i);
    return;
  }
  for (std::size_t start = 0; start < parameter.size; start += parameter.element_size()) {
    manifold_parts_.push_back({parameter.element_name(start), parameter.constraint, parameter.offset + start,
                               parameter.rows(), parameter.cols()});
  }
}

const SizedVariable& Model::variable_at(std::size_t position) const {
  const auto ends_before = [&](const SizedVariable& variable) {
    return variable.offset + variable.size <= position;
  };
  return outputs_.at(std::partition_point(outputs_.begin(), outputs_.end(), ends_before) - outputs_.begin());
}

std::string Model::entry_name(std::size_t position) const {
  const SizedVariable& variable = variable_at(position);
  return variable.entry_name(position - variable.offset);
}

std::vector<std::string> Model::start_value_warnings(const DataSet& values) const {
  std::vector<std::string> strays = values.names();
  std::vector<std::string> unset;
  for (const SizedVariable& variable : outputs_) {
    if (variable.role == Role::Parameter && std::erase(strays, variable.name) == 0)
      unset.push_back(variable.name);
  }
  std::vector<std::string> warnings;
  for (const std::string& name : strays) {
    const auto nearest = nearest_name(name, unset);
    warnings.push_back(fmt::format("{}: warning: {} is not a parameter, so this start value is ignored{}",
                                   values.find(name)->file, in_quotes(name),
                                   nearest ? fmt::format("; did you mean '{}'?", *nearest) : ""));
  }
  return warnings;
}

}  // namespace gssm::runtime
