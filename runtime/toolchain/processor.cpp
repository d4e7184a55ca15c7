#include "runtime/toolchain/processor.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <sys/auxv.h>

#include <algorithm>
#include <thread>

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace gssm::runtime {

std::string processor_identity() {
  std::string identity = fmt::format("{:x} {:x}", getauxval(AT_HWCAP), getauxval(AT_HWCAP2));
#if defined(__x86_64__)
  // The model and its feature bits.
  for (const unsigned leaf : {1U, 7U, 0x80000001U}) {
    unsigned eax = 0;
    unsigned ebx = 0;
    unsigned ecx = 0;
    unsigned edx = 0;
    __get_cpuid_count(leaf, 0, &eax, &ebx, &ecx, &edx);
    if (leaf == 1) ebx = 0;  // It numbers the core that happened to answer.
    identity += fmt::format(" {:x} {:x} {:x} {:x}", eax, ebx, ecx, edx);
  }
  // The operating system may withhold registers that the processor has.
  if (__builtin_cpu_supports("avx")) identity += " avx";
  if (__builtin_cpu_supports("avx512f")) identity += " avx512";
#endif
  return identity;
}

int available_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

}  // namespace gssm::runtime
