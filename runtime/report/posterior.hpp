#pragma once

#include <cstddef>
#include <vector>

#include "runtime/summary/alignment.hpp"
#include "runtime/summary/column_reader.hpp"
#include "runtime/summary/manifold_summary.hpp"
#include "runtime/summary/summary.hpp"

namespace gssm::runtime {

/// The summary of a run, and the means to read its draws as the summary did. Both arguments must outlive it.
struct Posterior {
  Posterior(const DrawSource& source, const DrawStructure& structure, int threads)
      : summary(summarise(source, structure, threads)),
        reader(source),
        alignment(reader, structure, threads),
        points(kept_points(structure.manifolds, reader)) {}

  Summary summary;
  ColumnReader reader;
  Alignment alignment;
  std::vector<KeptPoint> points;  ///< In the order of `summary.manifolds`.
};

}  // namespace gssm::runtime
