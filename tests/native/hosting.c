/* Options, progress, cancellation, threads and fork(). */
#define _POSIX_C_SOURCE 200809L
#include "expect.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

struct follower {
    int calls;
    enum { WATCH, STOP, CANCEL_OPTIONS, FREE_ALL } action;
    fastmom_options *options;
    fastmom_model *model;
};

static int32_t follow(void *context, const char *stage, double fraction)
{
    struct follower *follower = context;
    EXPECT(strlen(stage) > 0 && fraction >= 0 && fraction <= 1);
    if (follower->calls++ == 0 && follower->action == FREE_ALL) {
        OK(fastmom_free(follower->options));
        OK(fastmom_free(follower->model));
    }
    if (follower->action == CANCEL_OPTIONS)
        OK(fastmom_set(follower->options, FASTMOM_SET_CANCELLED, 1));
    return follower->action == STOP;
}

static void settings(void)
{
    fastmom_options *options;
    fastmom_model *model = half_wave(201);
    fastmom_result *result;
    double complex z = impedance(model, NULL);
    OK(fastmom_options_new(&options));
    for (int threads = 1; threads <= 3; threads++) {
        OK(fastmom_set(options, FASTMOM_SET_THREADS, threads));
        OK(fastmom_set(options, FASTMOM_SET_KEEP_MEMORY, threads % 2));
        NEAR(impedance(model, options), z, 0);
    }
    EXPECT(fastmom_set(options, FASTMOM_SET_THREADS, 0) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_set(options, FASTMOM_SET_MEMORY_LIMIT, 1e300) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_set(options, FASTMOM_SET_FEED, 0) == FASTMOM_BAD_ARGUMENT);
    OK(fastmom_set(options, FASTMOM_SET_MEMORY_LIMIT, 1000));
    EXPECT(fastmom_solve(model, MHZ, options, &result) == FASTMOM_REFUSED);
    OK(fastmom_set(options, FASTMOM_SET_MEMORY_LIMIT, -1));

    double report[2];
    EXPECT(fastmom_set(options, FASTMOM_SET_SOLVER, 3) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_set(options, FASTMOM_SET_ACCURACY, 0.5) == FASTMOM_BAD_ARGUMENT);
    OK(fastmom_set(options, FASTMOM_SET_SOLVER, 2));
    OK(fastmom_set(options, FASTMOM_SET_ACCURACY, 1e-6));
    NEAR(impedance(model, options), z, 1e-6);
    result = solved(model, options);
    OK(fastmom_get(result, 0, FASTMOM_SOLVER, report, 1, NULL));
    EXPECT(report[0] == 3);
    OK(fastmom_get(result, 0, FASTMOM_SOLVER_RESIDUAL, report, 2, NULL));
    EXPECT(report[0] > 0 && report[1] > 0 && report[1] <= 1e-6);
    OK(fastmom_free(result));
    OK(fastmom_set(options, FASTMOM_SET_SOLVER, 0));

    OK(fastmom_set(options, FASTMOM_SET_ENGINE, 1));
    OK(fastmom_set(options, FASTMOM_SET_COUNT_OPERATIONS, 1));

    /* A complex LU takes 4n^3/3 real multiplications, and a wire off the axis leaves it no symmetry to use. */
    OK(fastmom_model_add_wire(model, 2, 1, 300, 100, 0, 300, 100.001, 0.002, 1e-5));
    result = solved(model, options);
    NEAR(phasor(result, FASTMOM_IMPEDANCE, 0), z, 1e-5);
    NEAR(element(result, 0, FASTMOM_SOLVE_OPERATIONS, 1) / (4 * pow(202, 3) / 3), 1, 0.05);
    EXPECT(element(result, 0, FASTMOM_FILL_OPERATIONS, 1) > 202 * 202);
    OK(fastmom_free(result));
    OK(fastmom_free(options));
    OK(fastmom_free(model));
}

static void sweeps(void)
{
    enum { COUNT = 101 };
    double megahertz[COUNT], fit[3];
    fastmom_options *options;
    fastmom_model *model = half_wave(101);
    fastmom_result *quick, *direct;
    int interpolated = 0;
    for (int run = 0; run < COUNT; run++)
        megahertz[run] = 250 + run;
    OK(fastmom_options_new(&options));
    EXPECT(fastmom_set(options, FASTMOM_SET_SWEEP, 2) == FASTMOM_BAD_ARGUMENT);
    OK(fastmom_sweep(model, megahertz, COUNT, options, &quick));
    OK(fastmom_set(options, FASTMOM_SET_SWEEP, 1));
    OK(fastmom_sweep(model, megahertz, COUNT, options, &direct));
    for (int run = 0; run < COUNT; run++) {
        double complex z = element(direct, run, FASTMOM_IMPEDANCE, 0) + I * element(direct, run, FASTMOM_IMPEDANCE, 1);
        NEAR(element(quick, run, FASTMOM_IMPEDANCE, 0) + I * element(quick, run, FASTMOM_IMPEDANCE, 1), z, 1e-4 * cabs(z));
        EXPECT(fastmom_get(direct, run, FASTMOM_INTERPOLATION, fit, 3, NULL) == FASTMOM_NO_VALUE);
        if (fastmom_get(quick, run, FASTMOM_INTERPOLATION, fit, 3, NULL) == FASTMOM_OK) {
            EXPECT(fit[0] <= 1e-4 && fit[1] <= fit[0] && fit[2] >= 5);
            interpolated++;
        }
    }
    EXPECT(interpolated > COUNT / 2 && interpolated < COUNT);
    OK(fastmom_free(quick));
    OK(fastmom_free(direct));
    OK(fastmom_free(options));
    OK(fastmom_free(model));
}

static void progress(void)
{
    struct follower follower = {.model = half_wave(201)};
    fastmom_result *result, *none;
    fastmom_pattern *pattern;
    OK(fastmom_options_new(&follower.options));
    OK(fastmom_options_progress(follower.options, follow, &follower));
    result = solved(follower.model, follower.options);
    EXPECT(follower.calls > 0);

    follower.action = STOP;
    EXPECT(fastmom_solve(follower.model, MHZ, follower.options, &none) == FASTMOM_CANCELLED && !none);
    follower.action = CANCEL_OPTIONS;
    EXPECT(fastmom_solve(follower.model, MHZ, follower.options, &none) == FASTMOM_CANCELLED);
    follower.action = WATCH, follower.calls = 0;
    EXPECT(fastmom_solve(follower.model, MHZ, follower.options, &none) == FASTMOM_CANCELLED);

    /* An earlier result knows nothing more of the callback or of cancelling. */
    OK(fastmom_far_field(result, 0, 0, 1, 181, 0, 1, 361, 0, &pattern));
    EXPECT(follower.calls == 0);

    OK(fastmom_set(follower.options, FASTMOM_SET_CANCELLED, 0));
    follower.action = FREE_ALL;
    NEAR(impedance(follower.model, follower.options), phasor(result, FASTMOM_IMPEDANCE, 0), 0);
    EXPECT(fastmom_free(follower.options) == FASTMOM_BAD_HANDLE);
    OK(fastmom_free(pattern));
    OK(fastmom_free(result));
}

static struct {
    fastmom_model *model;
    fastmom_options *options;
    double complex z;
} shared;

static void *work(void *index)
{
    char own[32];
    EXPECT(strcmp(fastmom_last_error(), "") == 0);
    EXPECT(fastmom_model_add_source(shared.model, *(int *)index, 1, 1, 0) == FASTMOM_BAD_ARGUMENT);
    for (int i = 0; i < 100; i++)
        NEAR(impedance(shared.model, shared.options), shared.z, 0);
    snprintf(own, sizeof own, "cannot be %d;", *(int *)index);
    SAYS(own);
    return NULL;
}

static void threads(void)
{
    pthread_t workers[4];
    int indices[4] = {10, 11, 12, 13};
    shared.z = impedance(shared.model = half_wave(41), NULL);
    OK(fastmom_options_new(&shared.options));
    for (int i = 0; i < 4; i++)
        EXPECT(pthread_create(&workers[i], NULL, work, &indices[i]) == 0);
    for (int i = 0; i < 4; i++)
        pthread_join(workers[i], NULL);
    OK(fastmom_free(shared.options));
    OK(fastmom_free(shared.model));
}

static void forked(void)
{
    int status = -1;
    fastmom_model *model;
    pid_t child = fork();
    if (child == 0)
        _exit(!(fastmom_model_new(&model) == FASTMOM_UNAVAILABLE && strstr(fastmom_last_error(), "fork")));
    EXPECT(waitpid(child, &status, 0) == child && status == 0);
}

void test_hosting(void)
{
    settings();
    sweeps();
    progress();
    threads();
    forked();
}
