/* The peer of race.py: prints the mean seconds of a solve from C, and its resistance.
 *
 *     solve DECK MHZ SOLVES THREADS
 */
#define _POSIX_C_SOURCE 200809L
#include <fastmom.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Solves that are not timed, after which the heap has its working size. */
enum { WARM_UP = 500 };

static void check(fastmom_status status)
{
    if (status != FASTMOM_OK) {
        fprintf(stderr, "solve: %s\n", fastmom_last_error());
        exit(EXIT_FAILURE);
    }
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(int count, char **arguments)
{
    if (count != 5)
        return EXIT_FAILURE;
    fastmom_options *options;
    fastmom_deck *deck;
    fastmom_model *model;
    double megahertz = atof(arguments[2]), start = 0, z[2] = {0};
    int solves = atoi(arguments[3]);
    check(fastmom_options_new(&options));
    check(fastmom_set(options, FASTMOM_SET_THREADS, atoi(arguments[4])));
    check(fastmom_deck_parse(arguments[1], strlen(arguments[1]), FASTMOM_NEC2, NULL, &deck));
    check(fastmom_deck_model(deck, 0, &model));

    for (int done = -WARM_UP; done < solves; done++) {
        fastmom_result *result;
        if (done == 0)
            start = now();
        check(fastmom_solve(model, megahertz, options, &result));
        check(fastmom_get(result, 0, FASTMOM_IMPEDANCE, z, 2, NULL));
        check(fastmom_free(result));
    }
    printf("%.9g %.17g\n", (now() - start) / solves, z[0]);
}
