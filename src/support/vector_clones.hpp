#pragma once

/// Compiles a function once for each width of vector registers; the loader picks the widest that the CPU has.
#if defined(__x86_64__) && defined(__GLIBC__)
#define DHOM_VECTOR_CLONES __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define DHOM_VECTOR_CLONES
#endif
