/* What works on every run at once: subjects, batches, factors, curves, and fields that follow their options. */
#include "expect.h"

#include <stdlib.h>

static const char cards[] = "GW 1 9 0 0 0.3 0 0 0.78 1e-3\nGW 2 7 0.2 0 0.35 0.25 0 0.8 2e-3\nGE 0\nGN 2 0 0 0 13 0.005\nZ0 75\n"
                            "EX 0 1 5 0 1\nFR 0 2 0 0 290 10\nRP 0 2 1 1000 60 20 10\n"
                            "EX 0 1 5 0 1\nEX 0 2 4 0 0 1\nFR 0 1 0 0 310\nRP 1 1 1 0 2 30 0 0 500\nEN\n";

static fastmom_deck *deck_of(const char *text)
{
    fastmom_deck *deck = NULL;
    OK(fastmom_deck_parse_with(text, strlen(text), FASTMOM_NEC2, NULL, FASTMOM_TAG_RANGES, &deck));
    return deck;
}

static void free_all(void **handles)
{
    for (; *handles; handles++)
        OK(fastmom_free(*handles));
}

static double complex z_of(const void *result, size_t run)
{
    return element(result, run, FASTMOM_IMPEDANCE, 0) + I * element(result, run, FASTMOM_IMPEDANCE, 1);
}

static void curves(void)
{
    fastmom_deck *deck = deck_of("GA 1 8 0.2 10 200 1e-3\nGH 2 12 0.1 0.2 0.05 0.05 0.07 0.07 1e-3\nGM 5 1 10 20 30 1 2 3 2\nEX 0 1 1 0 1\n");
    fastmom_model *model, *carded;
    fastmom_geometry *ours, *theirs, *mirrored;
    OK(fastmom_model_new(&model));
    OK(fastmom_model_add_arc(model, 1, 8, 0.2, 10, 200, 1e-3));
    OK(fastmom_model_add_helix(model, 2, 12, 2, 0.2, 0.05, 0.07, 1e-3));
    OK(fastmom_model_copy_wires(model, 8, 12, 7));
    OK(fastmom_model_transform_wires(model, 20, 12, 0, 10, 20, 30, 1, 2, 3));
    OK(fastmom_model_geometry(model, &ours));
    OK(fastmom_deck_model(deck, 0, &carded));
    OK(fastmom_model_geometry(carded, &theirs));
    NEAR(number(ours, FASTMOM_COUNT), 32, 0);
    for (size_t at = 0; at < 32 * 11; at++)
        NEAR(element(ours, 0, FASTMOM_WIRE_TABLE, at), element(theirs, 0, FASTMOM_WIRE_TABLE, at), 1e-12);

    OK(fastmom_model_transform_wires(model, 0, 8, FASTMOM_MIRROR_X, 0, 0, 0, 0, 0, 0));
    OK(fastmom_model_geometry(model, &mirrored));
    NEAR(number(mirrored, FASTMOM_SEGMENT_ENDS), -number(ours, FASTMOM_SEGMENT_ENDS), 1e-15);
    NEAR(element(mirrored, 0, FASTMOM_SEGMENT_TAGS, 31), 7, 0);

    EXPECT(fastmom_model_add_arc(model, 1, 8, 1, 0, 361, 1e-3) == FASTMOM_REFUSED);
    EXPECT(fastmom_model_add_arc(model, 1, 0, 1, 0, 90, 1e-3) == FASTMOM_REFUSED);
    EXPECT(fastmom_model_add_helix(model, 1, INT32_MAX, 1, 1, 1, 1, 1e-3) == FASTMOM_REFUSED);
    EXPECT(fastmom_model_copy_wires(model, 30, SIZE_MAX, 1) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_model_transform_wires(model, 0, 1, 8, 0, 0, 0, 0, 0, 0) == FASTMOM_BAD_ARGUMENT);
    free_all((void *[]){deck, model, carded, ours, theirs, mirrored, NULL});
}

static void stored_structures(void)
{
    const char *storing = "GW 1 9 0 0 0.3 0 0 0.78 1e-3\nWG\n", *completing = "GF\nEX 0 1 5 0 1\n";
    fastmom_deck *deck, *none;
    fastmom_result *result;
    size_t needed = 1;
    EXPECT(fastmom_deck_parse(storing, strlen(storing), FASTMOM_NEC2, NULL, &none) == FASTMOM_REFUSED);
    EXPECT(fastmom_deck_parse_at(storing, strlen(storing), FASTMOM_NEC2, NULL, 0, NULL, &none) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_deck_parse_stored(completing, strlen(completing), FASTMOM_NEC2, NULL, 0, "junk", 4, &none) == FASTMOM_REFUSED);
    EXPECT(fastmom_deck_parse_with(cards, strlen(cards), FASTMOM_NEC2, NULL, FASTMOM_DIALECT_NEC2 | FASTMOM_DIALECT_NEC4, &none)
           == FASTMOM_BAD_ARGUMENT);
    OK(fastmom_deck_parse_stored(storing, strlen(storing), FASTMOM_NEC2, NULL, FASTMOM_DIALECT_NEC4, NULL, 0, &deck));
    OK(fastmom_deck_stored(deck, NULL, 0, &needed));
    EXPECT(needed == 0 && fastmom_deck_solve(deck, NULL, &result) == FASTMOM_REFUSED);
    OK(fastmom_free(deck));
}

static void subjects(void)
{
    const double megahertz[] = {300, 310};
    const size_t last[] = {2}, beyond[] = {3};
    char text[2048];
    double z[12];
    size_t needed;
    fastmom_deck *deck = deck_of(cards);
    fastmom_result *own, *moved, *part, *again, *none;
    fastmom_ports *ports;
    NEAR(element(deck, 2, FASTMOM_MODEL_INDEX, 0), 1, 0);
    NEAR(element(deck, 0, FASTMOM_SIZE, 1), 2, 0);
    NEAR(number(deck, FASTMOM_REFERENCE_IMPEDANCE), 75, 0);

    OK(fastmom_solve_runs(deck, NULL, 0, NULL, &own));
    OK(fastmom_get_all(own, FASTMOM_IMPEDANCE, z, 12, &needed));
    EXPECT(needed == 12 && isnan(z[2]) && isnan(z[7]) && z[4] == creal(z_of(own, 1)) && isfinite(z[11]));
    NEAR(element(own, 2, FASTMOM_SAME_WIRES, 0), 1, 0);

    OK(fastmom_solve_runs(deck, megahertz, 2, NULL, &moved));
    NEAR(number(moved, FASTMOM_COUNT), 4, 0);
    NEAR(z_of(moved, 0), z_of(own, 1), 0);
    NEAR(z_of(moved, 3), z_of(own, 2), 0);

    /* With one volt on the first port and j on the second, the first draws Y11 + j Y12. */
    OK(fastmom_result_runs(own, last, 1, &part));
    OK(fastmom_sweep_ports(part, NULL, 0, NULL, 0, 50, NULL, &ports));
    NEAR(phasor(ports, FASTMOM_Y_MATRIX, 0) + I * phasor(ports, FASTMOM_Y_MATRIX, 1), 1 / z_of(own, 2), 1e-12);

    OK(fastmom_write(deck, NULL, 0, text, sizeof text, NULL));
    fastmom_deck *written = deck_of(text);
    OK(fastmom_deck_solve(written, NULL, &again));
    for (size_t run = 0; run < 3; run++)
        NEAR(z_of(again, run), z_of(own, run), 0);

    EXPECT(fastmom_result_runs(own, beyond, 1, &none) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_result_runs(own, last, 0, &none) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_solve_runs(own, megahertz, 1, NULL, &none) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_solve_runs(ports, megahertz, 1, NULL, &none) == FASTMOM_BAD_HANDLE);
    free_all((void *[]){deck, own, moved, part, ports, written, again, NULL});
}

static void batches(void)
{
    const double megahertz[] = {280, MHZ, -1, MHZ};
    const size_t counts[] = {2, 0, 1, 0, 1, 0};
    char text[2048];
    int32_t line;
    fastmom_model *model = half_wave(9), *coarse = half_wave(1);
    fastmom_deck *deck = deck_of(cards), *buried = deck_of("CE\nGW 1 9 0 0 -0.2 0 0 0.3 1e-3\nGN 1\nEX 0 1 5 0 1\n");
    const void *candidates[] = {model, deck, model, buried, coarse, model};
    fastmom_batch *batch, *no_batch;
    fastmom_result *first, *second, *doubtful, *none;
    OK(fastmom_solve_many(candidates, 6, megahertz, counts, NULL, &batch));
    OK(fastmom_batch_result(batch, 0, &first));
    NEAR(z_of(first, 1), impedance(model, NULL), 0);
    OK(fastmom_batch_result(batch, 1, &second));
    NEAR(number(second, FASTMOM_COUNT), 3, 0);
    EXPECT(fastmom_batch_result(batch, 2, &none) == FASTMOM_REFUSED);
    SAYS("-1 MHz");
    EXPECT(fastmom_batch_result(batch, 3, &none) == FASTMOM_REFUSED);
    OK(fastmom_last_error_line(&line));
    EXPECT(line == 2);
    OK(fastmom_batch_result(batch, 4, &doubtful));
    OK(fastmom_all_warnings(doubtful, text, sizeof text, NULL));
    EXPECT(strstr(text, "segment-too-long\t0\t"));
    EXPECT(fastmom_batch_result(batch, 5, &none) == FASTMOM_BAD_ARGUMENT);
    SAYS("no frequencies");
    EXPECT(fastmom_batch_result(batch, 6, &none) == FASTMOM_BAD_ARGUMENT);

    EXPECT(fastmom_solve_many(NULL, 1, megahertz, counts, NULL, &no_batch) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_solve_many(candidates, SIZE_MAX, megahertz, NULL, NULL, &no_batch) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_solve_many(candidates, 1, NULL, counts, NULL, &no_batch) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_solve_many((const void *[]){batch}, 1, NULL, NULL, NULL, &no_batch) == FASTMOM_BAD_HANDLE && !no_batch);
    free_all((void *[]){model, coarse, deck, buried, batch, first, second, doubtful, NULL});
}

static int32_t count_calls(void *calls, const char *stage, double fraction)
{
    (void)stage, (void)fraction;
    return ++*(int *)calls < 0;
}

static void factors(void)
{
    int calls = 0;
    fastmom_model *model = half_wave(201), *other = half_wave(21);
    fastmom_options *options;
    fastmom_factors *factored, *no_factors;
    fastmom_result *result, *none;
    OK(fastmom_options_new(&options));
    OK(fastmom_options_progress(options, count_calls, &calls));
    OK(fastmom_set(options, FASTMOM_SET_SOLVER, 2));
    OK(fastmom_factor(model, MHZ, options, &factored));
    EXPECT(calls > 0);

    /* The factors outlive their options, and hear no more of them. */
    calls = 0;
    OK(fastmom_set(options, FASTMOM_SET_CANCELLED, 1));
    EXPECT(fastmom_factor(model, MHZ, options, &no_factors) == FASTMOM_CANCELLED);
    OK(fastmom_free(options));
    OK(fastmom_model_clear(model, FASTMOM_SOURCES));
    OK(fastmom_model_add_source(model, FASTMOM_SOURCE_CURRENT, 60, 0, 2));
    OK(fastmom_factors_solve(factored, model, &result));
    NEAR(z_of(result, 0), impedance(model, NULL), 1e-4 * cabs(z_of(result, 0)));
    EXPECT(calls == 0);

    EXPECT(fastmom_factors_solve(factored, other, &none) == FASTMOM_REFUSED);
    OK(fastmom_set(model, FASTMOM_SET_EXTENDED_KERNEL, 1));
    EXPECT(fastmom_factors_solve(factored, model, &none) == FASTMOM_REFUSED);
    OK(fastmom_set(model, FASTMOM_SET_TOLERANCE, 0.01));
    EXPECT(fastmom_factor(model, MHZ, NULL, &no_factors) == FASTMOM_REFUSED);
    OK(fastmom_free(factored));
    EXPECT(fastmom_factors_solve(factored, model, &none) == FASTMOM_BAD_HANDLE);
    free_all((void *[]){model, other, result, NULL});
}

static void fields_of_every_run(void)
{
    const double point[] = {1, 2, 3}, place[] = {500, 30, 2}, in_soil[] = {500, 30, -2};
    double single[12];
    fastmom_deck *deck = deck_of(cards);
    fastmom_result *result;
    fastmom_pattern *patterns, *one;
    fastmom_field *fields, *waves, *no_field;
    void *carded_pattern, *carded_wave, *nothing;
    OK(fastmom_deck_solve(deck, NULL, &result));
    NEAR(number(result, FASTMOM_FIELD_COUNT), 2, 0);
    OK(fastmom_deck_field(result, 0, &carded_pattern));
    OK(fastmom_deck_field(result, 1, &carded_wave));
    EXPECT(fastmom_deck_field(result, 2, &nothing) == FASTMOM_BAD_ARGUMENT);

    OK(fastmom_patterns(result, 60, 10, 2, 20, 0, 1, 0, NULL, &patterns));
    OK(fastmom_far_field(result, 2, 60, 10, 2, 20, 0, 1, 0, &one));
    NEAR(element(patterns, 2, FASTMOM_GAINS, 1), element(one, 0, FASTMOM_GAINS, 1), 0);
    NEAR(element(patterns, 1, FASTMOM_GAINS, 1), element(carded_pattern, 1, FASTMOM_GAINS, 1), 0);
    NEAR(element(carded_pattern, 0, FASTMOM_GRID, 1), 10, 0);

    OK(fastmom_near_fields(result, point, 1, NULL, &fields));
    OK(fastmom_near_field(result, 1, point, 1, single, 12, NULL));
    NEAR(element(fields, 1, FASTMOM_ELECTRIC, 4), single[4], 0);
    NEAR(element(fields, 1, FASTMOM_MAGNETIC, 1), single[7], 0);

    OK(fastmom_ground_waves(result, place, 1, NULL, &waves));
    NEAR(number(carded_wave, FASTMOM_FIELD_KIND), 3, 0);
    NEAR(number(carded_wave, FASTMOM_FREQUENCY), 310, 0);
    NEAR(element(carded_wave, 0, FASTMOM_POINTS, 1), 30, 0);
    NEAR(element(waves, 2, FASTMOM_ELECTRIC, 0), number(carded_wave, FASTMOM_ELECTRIC), 0);
    EXPECT(fastmom_ground_waves(result, in_soil, 1, NULL, &no_field) == FASTMOM_REFUSED);
    EXPECT(fastmom_ground_waves(result, NULL, 1, NULL, &no_field) == FASTMOM_BAD_ARGUMENT);
    free_all((void *[]){deck, result, patterns, one, fields, waves, carded_pattern, carded_wave, NULL});
}

static void peaks_and_cancelling(void)
{
    enum { POINTS = 100000 };
    int calls = 0;
    double *points = malloc(3 * POINTS * sizeof *points);
    fastmom_model *model = half_wave(21);
    fastmom_result *result = solved(model, NULL);
    fastmom_options *options;
    fastmom_pattern *peak, *no_pattern;
    fastmom_field *wave, *no_field;
    OK(fastmom_peaks(result, FASTMOM_WITH_AVERAGE_GAIN, NULL, &peak));
    NEAR(number(peak, FASTMOM_PEAK_GAIN), 2.15, 0.03);
    NEAR(number(peak, FASTMOM_AVERAGE_GAIN), 1, 0.01);

    /* Far away in free space, the whole field is that of the pattern. */
    OK(fastmom_ground_waves(result, (double[]){1000, 0, 0}, 1, NULL, &wave));
    NEAR(1000 * cabs(phasor(wave, FASTMOM_ELECTRIC, 0)) / cabs(phasor(peak, FASTMOM_FAR_FIELDS, 0)), 1, 1e-3);
    EXPECT(fastmom_peaks(result, FASTMOM_DIRECTIVE_GAIN, NULL, &no_pattern) == FASTMOM_BAD_ARGUMENT);
    EXPECT(fastmom_patterns(result, 0, 1, INT32_MAX, 0, 1, INT32_MAX, 0, NULL, &no_pattern) == FASTMOM_REFUSED);

    /* The callback stops the work at its first report, and so gets no second. */
    for (int at = 0; at < 3 * POINTS; at++)
        points[at] = 1 + at;
    OK(fastmom_options_new(&options));
    OK(fastmom_options_progress(options, count_calls, &calls));
    calls = -10;
    EXPECT(fastmom_near_fields(result, points, POINTS, options, &no_field) == FASTMOM_CANCELLED && !no_field && calls == -9);
    EXPECT(fastmom_ground_waves(result, points, POINTS, options, &no_field) == FASTMOM_CANCELLED && calls == -8);
    OK(fastmom_set(options, FASTMOM_SET_CANCELLED, 1));
    EXPECT(fastmom_patterns(result, 0, 1, 181, 0, 1, 361, 0, options, &no_pattern) == FASTMOM_CANCELLED);
    EXPECT(fastmom_peaks(result, 0, options, &no_pattern) == FASTMOM_CANCELLED);
    free(points);
    free_all((void *[]){model, result, options, peak, wave, NULL});
}

void test_batches(void)
{
    curves();
    stored_structures();
    subjects();
    batches();
    factors();
    fields_of_every_run();
    peaks_and_cancelling();
}
