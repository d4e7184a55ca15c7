#pragma once

#include <string>
#include <vector>

#include "runtime/data/coding.hpp"
#include "runtime/report/geometry.hpp"
#include "runtime/report/page_json.hpp"
#include "runtime/report/quantities.hpp"
#include "runtime/report/verdict.hpp"

namespace gssm::runtime {

/// All that a report shows.
struct PageData {
  const Summary& summary;
  std::string title;
  std::vector<std::string> chain_names;
  std::vector<Quantity> quantities;
  std::vector<Geometry> geometries;
  std::vector<RunFacts> parts;
  std::vector<Coding> codings;
  Verdict verdict;
};

/// In the form that page/types.d.ts declares.
void write_page_data(const PageData& data, PageJson& json);

}  // namespace gssm::runtime
