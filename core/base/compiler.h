/* Hints for GCC and Clang. None changes what the code means. */
#ifndef BASE_COMPILER_H
#define BASE_COMPILER_H

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define COLD __attribute__((cold, noinline))
#define UNREACHABLE() __builtin_unreachable()
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

#endif
