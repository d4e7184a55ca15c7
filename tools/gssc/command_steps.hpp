#pragma once

// The steps that commands in several files take.

#include <string>
#include <string_view>
#include <vector>

#include "runtime/run/columns.hpp"
#include "runtime/run/output_folder.hpp"
#include "tools/gssc/commands.hpp"

namespace gssm::tools {

/// To standard output.
void print(std::string_view text);
void warn_all(const std::vector<std::string>& warnings);

runtime::OutputFolder choose_output(const DrawingCommand& command);
std::vector<runtime::DataSet> read_start_values(const RunCommand& command, const runtime::Model& model);
runtime::Provenance provenance_of(const DrawingCommand& command, const ModelFiles& files);
runtime::Columns choose_columns(const runtime::Model& model, const std::vector<std::string>& keep);
/// The table, and the warnings.
void report(const runtime::Summary& summary);

}  // namespace gssm::tools
