#pragma once

namespace gssm::runtime {

/// While one lives, the first SIGINT or SIGTERM is noted rather than fatal. A second one is fatal again, and
/// one that the program was told to ignore stays ignored.
class InterruptionWatch {
 public:
  InterruptionWatch();
  InterruptionWatch(const InterruptionWatch&) = delete;
  InterruptionWatch& operator=(const InterruptionWatch&) = delete;
  ~InterruptionWatch();
};

/// The signal that has been noted, or zero.
int interruption();

/// Ends the process by that signal, if there is one, so that a shell or a scheduler sees what stopped it.
void obey_interruption();

}  // namespace gssm::runtime
