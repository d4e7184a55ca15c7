#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "compiler/compile.hpp"
#include "runtime/data/data_set.hpp"
#include "runtime/data/load_data.hpp"
#include "runtime/model/model.hpp"
#include "runtime/plan/model_terms.hpp"
#include "runtime/toolchain/bundle.hpp"
#include "runtime/toolchain/shared_object.hpp"

namespace gssm::tools {

struct ModelPaths {
  std::string model;
  runtime::DataSources data;  ///< Its encoding serves the model too.
  std::vector<std::string> include_folders;
  std::shared_ptr<const runtime::Bundle> bundle;  ///< If there is one, the text and the code come from there.
};

struct LoadedModel {
  runtime::SharedObject code;
  runtime::Model model;
  std::shared_ptr<const compiler::ir::Module> module;

  /// The log density as a graph of terms, for the optimiser, unless `optimise` is false.
  [[nodiscard]] runtime::ModelTerms terms(bool optimise) const;
};

/// A model file and its data files, on their way to a model that runs. This is where the compiler meets the
/// runtime. Every step may throw `compiler::CompileError` or `runtime::RunError`.
class ModelFiles {
 public:
  /// Reads the files, checks the model and prints its warnings.
  explicit ModelFiles(const ModelPaths& paths);

  [[nodiscard]] const runtime::DataFile& model_file() const { return model_file_; }
  [[nodiscard]] std::vector<runtime::SourceText> sources() const;
  [[nodiscard]] const runtime::DataSet& data() const { return data_; }

  std::string print(compiler::Stage stage);
  /// With the data's small sizes as constants, and without.
  compiler::Translation translate();
  compiler::Translation translate_for_any_data();
  /// Compiles the model unless the cache has it, and binds it to the data. `seed` is for `transformed data`.
  LoadedModel load(std::uint64_t seed, const compiler::Estimated& estimated = {});

 private:
  [[nodiscard]] compiler::KnownSizes known_sizes() const;
  [[nodiscard]] runtime::SharedObject code_of(const compiler::Translation& translation) const;

  std::shared_ptr<const runtime::Bundle> bundle_;
  compiler::Compilation compilation_;
  runtime::DataFile model_file_;  ///< Its digest covers the files that it includes.
  runtime::DataSet data_;
};

}  // namespace gssm::tools
