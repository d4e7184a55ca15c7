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
#include "runtime/model/reading.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

/// Apart from the streams of the chains, which count up from 1.
constexpr std::uint64_t transformed_data_stream = std::numeric_limits<std::uint64_t>::max();

/// Each number has a name, a column and a row of the summary, so memory runs out long before the limit on one
/// variable.
constexpr std::size_t max_draw_size = 100'000'000;

/// The one host that may give variables their sizes.
class LoadingHost final : public Host {
 public:
  LoadingHost(const ModelDescription& description, std::vector<SizedVariable>& variables, const DataSet& data)
      : Host(description, variables), sized_(variables), data_(data), ranges_(variables.size()) {
    read_from(data);
  }

  void declare(int variable, const int* extents) override {
    SizedVariable& sized = sized_.at(variable);
    UnreadUnits unread = std::move(sized.unread);
    sized = with_extents(sized, extents);
    sized.unread = std::move(unread);
    if (sized.role != Role::Data && sized.role != Role::TransformedData) count_output(sized);
    if (sized.role == Role::MissingData) sized.missing = find_missing_units(data_, sized);
    if (is_sampled(sized.role) && sized.element == Element::Int) ranges_[variable].resize(sized.size);
  }

  void bound(int variable, int offset, double bound, bool is_lower) override {
    IntegerCoordinate& range = ranges_.at(variable).at(offset);
    (is_lower ? range.lower : range.upper) = static_cast<int>(
        std::clamp<double>(bound, std::numeric_limits<int>::min(), std::numeric_limits<int>::max()));
    if (range.lower <= range.upper) return;
    const SizedVariable& sized = sized_[variable];
    throw RunError(error_at(
        sized.place, fmt::format("{} can have no value: its lower bound is {}, and its upper bound is {}",
                                 sized.entry_name(offset), range.lower, range.upper)));
  }

  [[nodiscard]] const std::vector<IntegerCoordinate>& ranges(std::size_t variable) const {
    return ranges_[variable];
  }

 private:
  void count_output(const SizedVariable& variable) {
    draw_size_ += variable.size;
    if (draw_size_ <= max_draw_size) return;
    throw RunError(
        error_at(variable.place,
                 fmt::format("'{}' has {} numbers, which brings a draw to {}, but a draw holds at most {}",
                             variable.name, variable.size, draw_size_, max_draw_size)));
  }

  std::size_t draw_size_ = 0;
  std::vector<SizedVariable>& sized_;
  const DataSet& data_;
  std::vector<std::vector<IntegerCoordinate>> ranges_;
};

}  // namespace

Model::Model(ModelDescription description, const abi::EntryPoints& code, const DataSet& data,
             std::uint64_t seed, const std::map<std::string, UnreadUnits>& unread)
    : description_(std::move(description)), code_(code), globals_(description_.global_count) {
  for (const Variable& variable : description_.variables) {
    variables_.push_back({variable});
    if (const auto found = unread.find(variable.name); found != unread.end())
      variables_.back().unread = found->second;
  }
  LoadingHost host(description_, variables_, data);
  Buffers scratch(description_.scratch_count);
  Rng rng(seed, transformed_data_stream);
  abi::Context context{&host, globals_.all().data(), scratch.all().data(), &rng, true};
  if (!code_.load(context)) throw RunError(host.take_complaint());

  for (std::size_t i = 0; i < variables_.size(); ++i) {
    SizedVariable& variable = variables_[i];
    if (variable.role == Role::Data || variable.role == Role::TransformedData) continue;
    add_output(variable);
    add_coordinates(variable, host.ranges(i));
  }
}

void Model::add_output(SizedVariable& variable) {
  variable.offset = draw_size_;
  draw_size_ += variable.size;
  variable.state_offset = state_size_;
  if (is_sampled(variable.role) && variable.size > 0) {
    const std::size_t units =
        variable.role == Role::Parameter ? variable.size / variable.unit_size() : variable.missing.size();
    variable.state_size = units * variable.unit_coordinates();
  }
  state_size_ += variable.state_size;
  outputs_.push_back(variable);
}

void Model::add_coordinates(const SizedVariable& variable, const std::vector<IntegerCoordinate>& ranges) {
  for (std::size_t i = 0; i < variable.state_size; ++i) {
    const std::size_t position = variable.state_offset + i;
    if (variable.element == Element::Int) {
      const IntegerCoordinate& range = ranges[variable.unit_at(i)];
      integer_coordinates_.push_back({position, range.lower, range.upper});
    } else if (!is_manifold(variable.constraint)) {
      euclidean_coordinates_.push_back(position);
    } else if (i % variable.unit_coordinates() == 0) {
      manifold_parts_.push_back({variable.element_name(variable.unit_at(i)), variable.constraint, position,
                                 variable.rows(), variable.cols()});
    }
  }
}

const SizedVariable& Model::variable_at(std::size_t position) const {
  const auto ends_before = [&](const SizedVariable& variable) {
    return variable.state_offset + variable.state_size <= position;
  };
  return outputs_.at(std::partition_point(outputs_.begin(), outputs_.end(), ends_before) - outputs_.begin());
}

const SizedVariable& Model::output_at(std::size_t position) const {
  const auto ends_before = [&](const SizedVariable& variable) {
    return variable.offset + variable.size <= position;
  };
  return outputs_.at(std::partition_point(outputs_.begin(), outputs_.end(), ends_before) - outputs_.begin());
}

std::optional<std::size_t> Model::draw_position(std::size_t position) const {
  const SizedVariable& variable = variable_at(position);
  if (variable.unit_coordinates() != variable.unit_size()) return std::nullopt;
  const std::size_t coordinate = position - variable.state_offset;
  return variable.offset + variable.unit_at(coordinate) + coordinate % variable.unit_size();
}

std::string Model::entry_name(std::size_t position) const {
  const SizedVariable& variable = variable_at(position);
  if (const auto entry = draw_position(position)) return variable.entry_name(*entry - variable.offset);
  const std::size_t coordinate = position - variable.state_offset;
  return fmt::format("coordinate {} of {}", coordinate % variable.unit_coordinates() + 1,
                     variable.element_name(variable.unit_at(coordinate)));
}

std::vector<std::string> Model::start_value_warnings(const DataSet& values) const {
  std::vector<std::string> strays = values.names();
  std::vector<std::string> unset;
  for (const SizedVariable& variable : outputs_) {
    // The file also names the tuples of which this is a member.
    std::erase_if(strays, [&](const std::string& name) {
      return variable.name.starts_with(name + ':') || variable.name.starts_with(name + '[');
    });
    if (is_sampled(variable.role) && std::erase(strays, variable.name) == 0) unset.push_back(variable.name);
  }
  std::vector<std::string> warnings;
  for (const std::string& name : strays) {
    warnings.push_back(fmt::format("{}: warning: {} is not a parameter, so this start value is ignored{}",
                                   values.find(name)->file, in_quotes(name), did_you_mean(name, unset)));
  }
  return warnings;
}

}  // namespace gssm::runtime
