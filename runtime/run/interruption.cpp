#include "runtime/run/interruption.hpp"

#include <atomic>
#include <csignal>

namespace gssm::runtime {
namespace {

std::atomic<int> noted = 0;

void note(int signal) { noted.store(signal, std::memory_order_relaxed); }

using Handler = void (*)(int);

void swap_handlers(Handler from, Handler to) {
  for (const int signal : {SIGINT, SIGTERM}) {
    struct sigaction action {};
    if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler != from) continue;
    action.sa_handler = to;
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    sigaction(signal, &action, nullptr);
  }
}

}  // namespace

InterruptionWatch::InterruptionWatch() { swap_handlers(SIG_DFL, note); }
InterruptionWatch::~InterruptionWatch() { swap_handlers(note, SIG_DFL); }

int interruption() { return noted.load(std::memory_order_relaxed); }

void obey_interruption() {
  if (interruption() != 0) static_cast<void>(std::raise(interruption()));
}

}  // namespace gssm::runtime
