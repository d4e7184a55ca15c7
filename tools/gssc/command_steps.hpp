#pragma once

// The steps that commands in several files take.

#include <filesystem>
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
std::vector<runtime::DataSet> read_start_values(const ChainCommand& command, const runtime::Model& model);
runtime::Provenance provenance_of(const DrawingCommand& command, const ModelFiles& files);
runtime::Columns choose_columns(const runtime::Model& model, const std::vector<std::string>& keep);
/// The table, and the warnings.
void print_summary(const runtime::Summary& summary);
/// Writes the report that a run was asked for, and renews any that its new draws have put out of date.
void update_reports(const RunCommand& command, const std::filesystem::path& folder);

}  // namespace gssm::tools
