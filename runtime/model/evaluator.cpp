#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "gssm/primitive/exceeded_limit.hpp"
#include "runtime/model/cancellation.hpp"
#include "runtime/model/host.hpp"
#include "runtime/model/message.hpp"
#include "runtime/model/model.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

/// A value on its bound is infinite in unconstrained coordinates, where no move could bring it back.
void require_interior(const Model& model, const SizedVariable& parameter, const DataValue& given,
                      std::span<const double> state) {
  for (std::size_t i = 0; i < parameter.state_size; ++i) {
    const std::size_t position = parameter.state_offset + i;
    if (std::isfinite(state[position])) continue;
    const std::string name = model.draw_position(position) ? model.entry_name(position)
                                                           : parameter.element_name(parameter.unit_at(i));
    const std::string text = name + " lies on a bound, but a start value must lie strictly inside";
    throw RunError(error_in_file(given.file, text, parameter));
  }
}

}  // namespace

Evaluator::Evaluator(const Model& model)
    : model_(&model),
      host_(std::make_unique<Host>(model.description_, model.variables_)),
      scratch_(model.description_.scratch_count),
      // Only `load` writes to the globals.
      context_{host_.get(), const_cast<abi::Buffer*>(model.globals().data()), scratch_.all().data(), nullptr,
               false} {}

Evaluator::Evaluator(Evaluator&& other) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&& other) noexcept = default;
Evaluator::~Evaluator() = default;

double Evaluator::log_density(std::span<const double> state) {
  const double value = model_->code_.log_density(context_, state.data());
  return std::isnan(value) ? -std::numeric_limits<double>::infinity() : value;
}

double Evaluator::magnitude(std::span<const double> state) {
  abi::Context diagnosing = context_;
  diagnosing.diagnose = true;
  model_->code_.log_density(diagnosing, state.data());
  return diagnosing.magnitude;
}

std::string Evaluator::why_not_finite(std::span<const double> state) {
  abi::Context diagnosing = context_;
  diagnosing.diagnose = true;
  host_->take_complaint();
  primitive::exceeded_limit = nullptr;
  const double value = model_->code_.log_density(diagnosing, state.data());
  std::string complaint = host_->take_complaint();
  if (complaint.empty() && is_lost_to_rounding(value, diagnosing.magnitude)) {
    complaint =
        fmt::format("error: the log density is lost to rounding, as terms of size {:.0e} cancel in it\n",
                    diagnosing.magnitude);
  }
  if (complaint.empty()) complaint = fmt::format("error: the log density is {}\n", value);
  if (primitive::exceeded_limit != nullptr) complaint += fmt::format("note: {}\n", primitive::exceeded_limit);
  return complaint;
}

void Evaluator::restore(const DataSet& values, std::span<double> state) {
  abi::Context diagnosing = context_;
  diagnosing.diagnose = true;
  host_->take_complaint();
  host_->read_from(values);
  if (!model_->code_.initialise(diagnosing, state.data())) throw RunError(host_->take_complaint());
}

void Evaluator::initialise(const DataSet& values, std::span<double> state) {
  restore(values, state);
  for (const SizedVariable& variable : model_->outputs()) {
    const DataValue* given = values.find(variable.name);
    if (is_sampled(variable.role) && given != nullptr) require_interior(*model_, variable, *given, state);
  }
}

std::string Evaluator::write(std::span<const double> state, Rng& rng, std::span<double> draw) {
  abi::Context drawing = context_;
  drawing.rng = &rng;
  drawing.diagnose = true;
  host_->take_complaint();
  const bool is_written = model_->code_.write(drawing, state.data(), draw.data());
  constexpr double absent = std::numeric_limits<double>::quiet_NaN();
  for (const SizedVariable& variable : model_->outputs()) {
    for (const auto& unit : variable.unread) draw[variable.offset + unit.first] = absent;
    if (!is_written && variable.role == Role::GeneratedQuantity)
      std::fill_n(draw.data() + variable.offset, variable.size, absent);
  }
  return is_written ? std::string() : host_->take_complaint();
}

}  // namespace gssm::runtime
