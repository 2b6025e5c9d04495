/* What the tests of the C library share. */
#include <complex.h>
#include <fastmom.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

extern _Atomic int checks, failures;

void test_physics(void);
void test_misuse(void);
void test_batches(void);
void test_hosting(void);

#define EXPECT(condition) expect((condition) != 0, #condition, __FILE__, __LINE__)
#define OK(call) EXPECT((call) == FASTMOM_OK)
#define NEAR(value, expected, tolerance) near(value, expected, tolerance, __FILE__, __LINE__)
#define SAYS(text) EXPECT(strstr(fastmom_last_error(), text))

/* One metre is one wavelength in NEC-2's arithmetic. */
#define MHZ 299.8

static inline void expect(int holds, const char *condition, const char *file, int line)
{
    checks++;
    if (!holds) {
        failures++;
        printf("%s:%d: not %s; last error: %s\n", file, line, condition, fastmom_last_error());
    }
}

static inline void near(double complex value, double complex expected, double tolerance, const char *file, int line)
{
    checks++;
    if (!(cabs(value - expected) <= tolerance)) {
        failures++;
        printf("%s:%d: %.9g%+.9gj is not within %g of %.9g%+.9gj\n", file, line,
            creal(value), cimag(value), tolerance, creal(expected), cimag(expected));
    }
}

/* An element of a quantity, or NaN if it has none. */
static inline double element(const void *handle, size_t run, int32_t quantity, size_t index)
{
    double values[4096];
    size_t count = 0;
    OK(fastmom_get(handle, run, quantity, values, 4096, &count));
    return index < count ? values[index] : NAN;
}

static inline double number(const void *handle, int32_t quantity) { return element(handle, 0, quantity, 0); }

static inline double complex phasor(const void *handle, int32_t quantity, size_t index)
{
    return element(handle, 0, quantity, 2 * index) + I * element(handle, 0, quantity, 2 * index + 1);
}

/* A half-wave dipole along z with one volt on its middle segment. */
static inline fastmom_model *half_wave(int32_t segments)
{
    fastmom_model *model = NULL;
    OK(fastmom_model_new(&model));
    OK(fastmom_model_add_wire(model, 1, segments, 0, 0, -0.25, 0, 0, 0.25, 1e-4));
    OK(fastmom_model_add_source(model, FASTMOM_SOURCE_VOLTAGE, (segments + 1) / 2, 1, 0));
    return model;
}

static inline fastmom_result *solved(const fastmom_model *model, fastmom_options *options)
{
    fastmom_result *result = NULL;
    OK(fastmom_solve(model, MHZ, options, &result));
    return result;
}

static inline double complex impedance(const fastmom_model *model, fastmom_options *options)
{
    fastmom_result *result = solved(model, options);
    double complex z = phasor(result, FASTMOM_IMPEDANCE, 0);
    OK(fastmom_free(result));
    return z;
}
