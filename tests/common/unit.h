/* cmocka, beside the project's own `fail`. Include this first. */
#ifndef TESTS_COMMON_UNIT_H
#define TESTS_COMMON_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#undef fail

#include <math.h>
#include <stdbool.h>
#include <string.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)

#define assert_contains(text, part) assert_string_equal(strstr(text, part) ? (part) : (text), part)

/* cmocka's own comparison rounds to 32 bits. */
#define assert_near(a, b, tolerance) assert_true(unit_is_near(a, b, tolerance))

static inline bool unit_is_near(double actual, double expected, double tolerance)
{
    if (fabs(actual - expected) <= tolerance)
        return true;
    print_error("got %.15g, expected %.15g within %.2g\n", actual, expected, tolerance);
    return false;
}

/* A seeded number from 0 to bound - 1. */
static inline int draw(uint64_t *seed, int bound)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (int)((*seed >> 33) % (uint64_t)bound);
}

#endif
