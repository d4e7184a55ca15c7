#pragma once

// Separate processes may each run some chains, in a folder of their own. Readers take those as one run.

#include <filesystem>
#include <string>
#include <vector>

namespace gssm::runtime {

/// "chains_3" or "chains_5-8": the subfolder for these chains.
std::string part_folder(int first_chain, int chains);
/// Those subfolders of a folder, in the order of their chains.
std::vector<std::filesystem::path> parts_in(const std::filesystem::path& folder);

struct RunParts {
  /// Those with draws. The record and the codes of the first hold for all.
  std::vector<std::filesystem::path> folders;
  std::vector<std::filesystem::path> draws;
};

/// Finds the draws in the folder and in its `part_folder`s, and warns of chains that are absent. Throws
/// `RunError` if there are none, if a chain is there twice, or if the model or the data differ.
RunParts find_parts(const std::filesystem::path& folder);

}  // namespace gssm::runtime
