/* Finds the best installed build for this processor. The launchers and libfastmom share it. */
#ifndef FASTMOM_LEVEL_H
#define FASTMOM_LEVEL_H

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { NO_LEVEL = -1, BASELINE, AVX2, AVX512, LEVELS };
enum { MESSAGE_SIZE = PATH_MAX + 256 };
enum search { FOUND, NOT_INSTALLED, BAD_SETTING };

static const char *const level_names[LEVELS] = {"baseline", "avx2", "avx512"};

#if defined(__x86_64__)
#include <cpuid.h>

static int has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/* The levels are x86-64-v3 and -v4 of the System V ABI. A register counts only if the operating system saves it (XCR0). */
static int processor_level(void)
{
    const unsigned ymm_state = 0x06, zmm_state = 0xe6;
    unsigned a, b, c, d, saved;
    __cpuid(1, a, b, c, d);
    if (!has_all(c, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_OSXSAVE | bit_AVX | bit_FMA | bit_F16C | bit_MOVBE))
        return BASELINE;
    __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    __cpuid(0x80000001, a, b, c, d);
    if (!has_all(saved, ymm_state) || !has_all(c, bit_LZCNT))
        return BASELINE;
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || !has_all(b, bit_AVX2 | bit_BMI | bit_BMI2))
        return BASELINE;
    return has_all(saved, zmm_state) && has_all(b, bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL) ? AVX512 : AVX2;
}
#else
static int processor_level(void) { return BASELINE; }
#endif

/* The processor's level under the cap of FASTMOM_SIMD, or NO_LEVEL and a message. */
static int highest_level(char message[MESSAGE_SIZE])
{
    const char *cap = getenv("FASTMOM_SIMD");
    int highest = processor_level();
    if (!cap || !*cap)
        return highest;
    for (int level = BASELINE; level < LEVELS; level++)
        if (strcmp(cap, level_names[level]) == 0)
            return level < highest ? level : highest;
    snprintf(message, MESSAGE_SIZE, "FASTMOM_SIMD cannot be '%.40s'; give baseline, avx2 or avx512, or leave it unset", cap);
    return NO_LEVEL;
}

#ifndef _WIN32
/* Writes the best level and the path of `file` in its folder, or else a message. `self` is the resolved path of a file in PREFIX/bin
 * or PREFIX/lib, and the folders are PREFIX/lib/fastmom/LEVEL. */
static enum search find_build(const char *self, const char *file, int *found, char path[PATH_MAX], char message[MESSAGE_SIZE])
{
    int highest = highest_level(message);
    if (highest == NO_LEVEL)
        return BAD_SETTING;

    int folder = (int)(strrchr(self, '/') - self);
    for (int level = highest; level >= BASELINE; level--) {
        int length = snprintf(path, PATH_MAX, "%.*s/../lib/fastmom/%s/%s", folder, self, level_names[level], file);
        if (length < PATH_MAX && access(path, F_OK) == 0) {
            *found = level;
            return FOUND;
        }
    }
    snprintf(message, MESSAGE_SIZE,
             "%.*s/../lib/fastmom has no build of SIMD level %s or lower; keep the prefix's folders together, "
             "or run scripts/install.sh again without --level", folder, self, level_names[highest]);
    return NOT_INSTALLED;
}
#endif

#endif
