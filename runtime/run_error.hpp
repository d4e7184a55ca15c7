#pragma once

#include <stdexcept>

namespace gssm::runtime {

/// A fault in the data, the model's behaviour or the run's surroundings, which stops the run.
/// `what()` is a whole message for the user.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace gssm::runtime
