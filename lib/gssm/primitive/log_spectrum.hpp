#pragma once

#include <optional>

#include "gssm/primitive/routines.hpp"

namespace gssm::primitive {

/// Sums over the logarithms of a matrix's eigenvalues.
struct LogSpectrum {
  double sum;
  double sum_of_squares;
};

/// In ascending order: a processor that has one has those before it.
enum class InstructionSet { Baseline, Avx2, Avx512 };

InstructionSet widest_instruction_set();

/// The log spectrum of whitener * s * whitener', for a lower triangular whitener, found without the
/// eigenvalues. Nothing where that would be less accurate than they are, or impossible: for a matrix that is
/// large, not positive definite, ill-conditioned or close to the identity.
std::optional<LogSpectrum> log_spectrum_by_determinants(ConstView s, ConstView whitener, InstructionSet set);

/// Whether the square matrix has only zeros below its diagonal.
bool is_diagonal(ConstView a);

}  // namespace gssm::primitive
