#include "runtime/data/sizes.hpp"

#include <fmt/core.h>

#include <optional>
#include <string>

#include "runtime/io/console.hpp"

namespace gssm::runtime {
namespace {

/// R writes an array of one as a bare number, and "[]" tells only the first size.
std::optional<std::size_t> extent_of(const DataValue& value, std::size_t dimension) {
  if (dimension < value.shape.size()) return value.shape[dimension];
  return value.numbers.empty() ? std::nullopt : std::optional<std::size_t>(1);
}

class SizeInference {
 public:
  SizeInference(DataSet& data, const std::vector<DataDeclaration>& declarations)
      : data_(data), declarations_(declarations) {}

  void run() && {
    for (const Coding& coding : data_.codings()) {
      if (!is_open(coding.bound)) continue;
      const std::string& variable = coding.variables.front();
      give(coding.bound, static_cast<double>(coding.labels.size()), data_.find(variable)->file,
           fmt::format("the labels of '{}'", variable));
    }
    for_each_open_size(&SizeInference::infer);
    if (!data_.files().empty()) for_each_open_size(&SizeInference::explain_absence);
    if (!inferred_.empty()) say("note: inferred " + inferred_);
  }

 private:
  using Step = void (SizeInference::*)(const SimpleInteger&, const DataDeclaration&, std::size_t);

  [[nodiscard]] bool is_open(const std::string& size) const {
    return !size.empty() && data_.find(size) == nullptr;
  }

  void for_each_open_size(Step step) {
    for (const DataDeclaration& variable : declarations_) {
      for (std::size_t d = 0; d < variable.extents.size(); ++d) {
        const std::optional<SimpleInteger>& size = variable.extents[d];
        if (size && is_open(size->variable)) (this->*step)(*size, variable, d);
      }
    }
  }

  void give(const std::string& size, double value, const std::string& file, const std::string& source) {
    data_.add(size, {.file = file, .numbers = {value}});
    inferred_ += fmt::format("{}{} = {} from {}", inferred_.empty() ? "" : ", ", size, value, source);
  }

  void infer(const SimpleInteger& size, const DataDeclaration& variable, std::size_t dimension) {
    const DataValue* value = data_.find(variable.name);
    if (value == nullptr || !value->defect.empty()) return;
    if (const std::optional<std::size_t> extent = extent_of(*value, dimension)) {
      give(size.variable, static_cast<double>(*extent) - static_cast<double>(size.constant), value->file,
           fmt::format("'{}'", variable.name));
    }
  }

  /// The model reads the size first, but the fault lies with the variable.
  void explain_absence(const SimpleInteger& size, const DataDeclaration& variable,
                       std::size_t /*dimension*/) {
    if (const DataValue* value = data_.find(variable.name)) {
      if (!value->defect.empty()) data_.add(size.variable, {.file = value->file, .defect = value->defect});
      return;
    }
    std::vector<std::string> declared;
    for (const DataDeclaration& other : declarations_) declared.push_back(other.name);
    data_.add(size.variable, {.file = data_.file_list(),
                              .defect = fmt::format(
                                  "there is no value for '{}', nor for '{}', which would give its size{}",
                                  size.variable, variable.name, data_.slip_hint(variable.name, declared))});
  }

  DataSet& data_;
  const std::vector<DataDeclaration>& declarations_;
  std::string inferred_;
};

}  // namespace

void infer_sizes(DataSet& data, const std::vector<DataDeclaration>& declarations) {
  SizeInference(data, declarations).run();
}

}  // namespace gssm::runtime
