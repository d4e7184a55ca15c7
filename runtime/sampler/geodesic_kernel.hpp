#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gssm/rng.hpp"
#include "runtime/model/model.hpp"
#include "runtime/sampler/kernel.hpp"

namespace gssm::runtime {

/// The paper's algorithm as printed, on the whole density. A sweep makes one move for each manifold part and
/// one isotropic hit-and-run move for all Euclidean coordinates. The baselines make Metropolis moves in their
/// place, with the width as the step.
///
/// `start` must have a finite density, and the model must outlive the result. Without a `width`, each block
/// adapts its own over the `sweeps` of warm-up, which throws `RunError` if a parameter runs off to infinity.
std::unique_ptr<Warmup> geodesic_warmup(const Model& model, std::vector<double> start, Rng rng, int sweeps,
                                        std::optional<double> width, std::optional<int> max_steps,
                                        KernelKind kind = KernelKind::Geodesic);

/// One for each parameter whose manifold has two components, of which the kernel samples only one,
/// and for each on which it is biased.
std::vector<std::string> geodesic_kernel_warnings(const Model& model, KernelKind kind = KernelKind::Geodesic);

}  // namespace gssm::runtime
