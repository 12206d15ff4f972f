#pragma once

/// Compiles a function once for each width of vector registers; the loader picks the widest that the CPU has.
/// It picks before ThreadSanitizer has started, and code that is built for that would crash there.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) && !defined(__clang__)
#define DHOM_VECTOR_CLONES __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define DHOM_VECTOR_CLONES
#endif
