/* Every function gives the right numbers: closed forms, nec2c's value, and the same model written as a deck. */
#include "expect.h"

static const double pi = 3.14159265358979323846, eta = 376.73;

static fastmom_deck *parsed(const char *text, int32_t formulation, const char *const *symbols)
{
    fastmom_deck *deck = NULL;
    OK(fastmom_deck_parse(text, strlen(text), formulation, symbols, &deck));
    return deck;
}

static void dipole_by_calls(void)
{
    fastmom_model *model = half_wave(21);
    fastmom_result *result = solved(model, NULL);
    OK(fastmom_free(model));
    double complex z = phasor(result, FASTMOM_IMPEDANCE, 0);
    NEAR(z, 79.662 + 45.151 * I, 0.02); /* from nec2c */
    NEAR(number(result, FASTMOM_COUNT), 1, 0);
    NEAR(number(result, FASTMOM_FREQUENCY), MHZ, 0);
    NEAR(number(result, FASTMOM_UNKNOWNS), 21, 0);
    NEAR(number(result, FASTMOM_SOURCE_SEGMENTS), 11, 0);
    NEAR(number(result, FASTMOM_PATTERN_COUNT), 0, 0);
    NEAR(phasor(result, FASTMOM_SOURCE_VOLTAGES, 0), 1, 0);
    NEAR(phasor(result, FASTMOM_SOURCE_CURRENTS, 0), 1 / z, 1e-15);
    NEAR(phasor(result, FASTMOM_CURRENTS, 10), 1 / z, 1e-12);
    NEAR(phasor(result, FASTMOM_CHARGES, 0) / phasor(result, FASTMOM_CHARGES, 20), -1, 1e-6);
    NEAR(element(result, 0, FASTMOM_SEGMENT_ENDS, 6 * 21 - 1), 0.25, 1e-15);
    NEAR(element(result, 0, FASTMOM_POWER, 1), creal(1 / z) / 2, 1e-15);
    EXPECT(number(result, FASTMOM_CONDITION) > 1 && number(result, FASTMOM_SECONDS) > 0);

    /* A thin half-wave dipole has 2.15 dBi broadside, and radiates all that it is given. */
    fastmom_pattern *pattern;
    OK(fastmom_far_field(result, 0, 0, 5, 37, 0, 90, 5, 0, &pattern));
    NEAR(number(pattern, FASTMOM_COUNT), 37 * 5, 0);
    NEAR(number(pattern, FASTMOM_PEAK_GAIN), 2.15, 0.05);
    NEAR(number(pattern, FASTMOM_PEAK_DIRECTION), 90, 0);
    NEAR(number(pattern, FASTMOM_AVERAGE_GAIN), 1, 0.005);
    NEAR(number(pattern, FASTMOM_FRONT_TO_BACK), 0, 1e-9);
    NEAR(number(pattern, FASTMOM_FRONT_TO_REAR), 0, 1e-9);
    NEAR(phasor(pattern, FASTMOM_DIRECTIONS, 38), 5 + 90 * I, 0);
    NEAR(element(pattern, 0, FASTMOM_GAINS, 18), 2.15, 0.05);
    NEAR(phasor(pattern, FASTMOM_POLARIZED_GAINS, 18), 2.15 - 999.99 * I, 0.05);
    NEAR(phasor(pattern, FASTMOM_ELLIPSES, 18), 0, 1e-9);

    /* A whole number of wavelengths away along x, E is the far field over r, and H is E over the impedance of space. */
    double point[3] = {200, 0, 0};
    double complex field[6];
    OK(fastmom_near_field(result, 0, point, 1, (double *)field, 12, NULL));
    NEAR(-200 * field[2] / phasor(pattern, FASTMOM_FAR_FIELDS, 2 * 18), 1, 0.005);
    NEAR(field[2] / field[4], -eta, 0.5);
    OK(fastmom_free(pattern));
    OK(fastmom_free(result));
}

static void circuits(void)
{
    fastmom_model *model = half_wave(21);
    double complex bare = impedance(model, NULL);
    double omega = 2 * pi * MHZ * 1e6;
    OK(fastmom_model_add_load(model, FASTMOM_LOAD_SERIES, 11, 11, 10, 1e-8, 1e-11));
    NEAR(impedance(model, NULL) - bare, 10 + I * (omega * 1e-8 - 1 / (omega * 1e-11)), 1e-6);
    OK(fastmom_model_clear(model, FASTMOM_LOADS | FASTMOM_SOURCES));
    OK(fastmom_model_add_source(model, FASTMOM_SOURCE_CURRENT, 11, 0, 2));
    NEAR(impedance(model, NULL), bare, 1e-8);

    /* Two half-wave dipoles half a wavelength apart: the induced-EMF method gives -12.5 - j29.9 ohms for no thickness. */
    int32_t segments[2] = {11, 0};
    fastmom_ports *ports;
    OK(fastmom_model_add_wire(model, 7, 21, 0.1, 0, -0.2, 0.1, 0, 0.2, 1e-3));
    OK(fastmom_model_move_wire(model, 1, 0.5, 0, -0.25, 0.5, 0, 0.25, 1e-4));
    OK(fastmom_model_segment(model, 7, 11, &segments[1]));
    EXPECT(segments[1] == 32);
    OK(fastmom_solve_ports(model, MHZ, segments, 2, 75, NULL, &ports));
    double complex z11 = phasor(ports, FASTMOM_Z_MATRIX, 0), z12 = phasor(ports, FASTMOM_Z_MATRIX, 1);
    NEAR(number(ports, FASTMOM_COUNT), 2, 0);
    NEAR(z12, -12.5 - 29.9 * I, 5);
    NEAR(phasor(ports, FASTMOM_Y_MATRIX, 0), z11 / (z11 * z11 - z12 * z12), 1e-10);
    NEAR(phasor(ports, FASTMOM_S_MATRIX, 2), 150 * z12 / ((z11 + 75) * (z11 + 75) - z12 * z12), 1e-8);
    OK(fastmom_free(ports));
    OK(fastmom_free(model));
}

/* The model gives the currents and the pattern of a deck with these cards between its wires and its frequency. */
static void same_as_deck(fastmom_model *model, const char *cards, int mode, int32_t flags)
{
    char text[2048];
    snprintf(text, sizeof text, "GW 1 9 0 0 0.5 0 0 1 1e-3\nGW 2 9 0.3 0 0.5 0.3 0.2 1 %s\nFR 0 1 0 0 299.8\nRP %d 1 1 %d 70 10 0 0\nEN\n",
             cards, mode, flags & FASTMOM_DIRECTIVE_GAIN ? 1010 : 1000);
    fastmom_deck *deck = parsed(text, FASTMOM_NEC2, NULL);
    fastmom_result *ours = solved(model, NULL), *theirs;
    fastmom_pattern *asked, *carded;
    OK(fastmom_deck_solve(deck, NULL, &theirs));
    OK(fastmom_far_field(ours, 0, 70, 0, 1, 10, 0, 1, flags, &asked));
    OK(fastmom_deck_pattern(theirs, 0, 0, &carded));
    int before = failures;
    NEAR(phasor(ours, FASTMOM_CURRENTS, 12) / phasor(theirs, FASTMOM_CURRENTS, 12), 1, 1e-9);
    NEAR(number(asked, FASTMOM_GAINS), number(carded, FASTMOM_GAINS), 1e-8);
    if (failures > before)
        printf("%s", text);
    void *handles[] = {model, deck, ours, theirs, asked, carded};
    for (int i = 0; i < 6; i++)
        OK(fastmom_free(handles[i]));
}

static fastmom_model *pair(int fed)
{
    fastmom_model *model;
    OK(fastmom_model_new(&model));
    OK(fastmom_model_add_wire(model, 1, 9, 0, 0, 0.5, 0, 0, 1, 1e-3));
    OK(fastmom_model_add_wire(model, 2, 9, 0.3, 0, 0.5, 0.3, 0.2, 1, 1e-3));
    if (fed)
        OK(fastmom_model_add_source(model, FASTMOM_SOURCE_VOLTAGE, 5, 1, 0));
    return model;
}

#define BARE "1e-3\nGE 0\n"
#define FED BARE "EX 0 1 5 0 1\n"
#define CASE(fed, call, cards) (m = pair(fed), OK(call), same_as_deck(m, cards, 0, 0))

static void parts(void)
{
    fastmom_model *m;
    const double y[6] = {0.001, 0.002, 0.003, 0.004, 0.01, 0.006};
    CASE(1, fastmom_model_taper_wire(m, 1, 1.1, 2e-3), "0\nGC 0 0 1.1 1e-3 2e-3\nGE 0\nEX 0 1 5 0 1");
    CASE(0, fastmom_model_add_source(m, FASTMOM_SOURCE_SLOPE, 5, 1, 2), BARE "EX 5 1 5 0 1 2");
    CASE(0, fastmom_model_add_plane_wave(m, 60, 20, 30, 0.5), BARE "EX 2 1 1 0 60 20 30 0 0 0.5");
    CASE(0, fastmom_model_add_current_element(m, 1, 2, 3, 0, 0, 0.5), BARE "EX 4 0 0 0 1 2 3 90 0 0.5");
    CASE(1, fastmom_model_add_load(m, FASTMOM_LOAD_PARALLEL, 2, 4, 100, 1e-8, 1e-11), FED "LD 1 0 2 4 100 1e-8 1e-11");
    CASE(1, fastmom_model_add_load(m, FASTMOM_LOAD_SERIES_PER_METRE, 2, 4, 100, 1e-8, 1e-9), FED "LD 2 0 2 4 100 1e-8 1e-9");
    CASE(1, fastmom_model_add_load(m, FASTMOM_LOAD_PARALLEL_PER_METRE, 2, 4, 100, 1e-8, 1e-9), FED "LD 3 0 2 4 100 1e-8 1e-9");
    CASE(1, fastmom_model_add_load(m, FASTMOM_LOAD_CONDUCTOR, 1, 18, 1e5, 0, 0), FED "LD 5 0 1 18 1e5");
    CASE(1, fastmom_model_add_load(m, FASTMOM_LOAD_INSULATION, 1, 18, 3, 2e-3, 0), FED "LD 7 0 1 18 3 2e-3");
    CASE(1, fastmom_model_add_load(m, FASTMOM_LOAD_SHEATH, 1, 18, 3, 0.01, 2e-3), FED "IS 0 0 1 18 3 0.01 2e-3");
    CASE(1, fastmom_model_add_line(m, 5, 14, 300, 0, 0, NULL), FED "TL 1 5 2 5 300");
    CASE(1, fastmom_model_add_line(m, 5, 14, 300, 0.4, 1, y), FED "TL 1 5 2 5 -300 0.4 0.001 0.002 0.003 0.004");
    CASE(1, fastmom_model_add_two_port(m, 5, 14, y), FED "NT 1 5 2 5 0.001 0.002 0.003 0.004 0.01 0.006");
    CASE(1, fastmom_model_ground(m, FASTMOM_GROUND_PERFECT, 0, 0), FED "GN 1");
    CASE(1, fastmom_model_ground(m, FASTMOM_GROUND_REFLECTION, 13, 0.005), FED "GN 0 0 0 0 13 0.005");
    CASE(1, fastmom_model_ground(m, FASTMOM_GROUND_SOMMERFELD, 13, 0.005), FED "GN 2 0 0 0 13 0.005");
    CASE(1, fastmom_model_ground(m, FASTMOM_GROUND_MININEC, 13, 0.005), FED "GN 3 0 0 0 13 0.005");
    CASE(1, fastmom_set(m, FASTMOM_SET_EXTENDED_KERNEL, 1), FED "EK");
    CASE(1, fastmom_set(m, FASTMOM_SET_INTERACTION_RANGE, 0.3), FED "KH 0 0 0 0 0.3");

    OK(fastmom_model_add_load(m = pair(1), FASTMOM_LOAD_IMPEDANCE, 2, 4, 30, -20, 0));
    same_as_deck(m, FED "LD 4 0 2 4 30 -20", 0, FASTMOM_DIRECTIVE_GAIN);
    OK(fastmom_model_ground(m = pair(1), FASTMOM_GROUND_REFLECTION, 13, 0.005));
    OK(fastmom_model_radials(m, 16, 3, 1e-3));
    same_as_deck(m, FED "GN 0 16 0 0 13 0.005 3 1e-3", 4, 0);
    for (int mode = 2; mode <= 3; mode++) {
        OK(fastmom_model_ground(m = pair(1), FASTMOM_GROUND_REFLECTION, 13, 0.005));
        OK(fastmom_model_cliff(m, 81, 5, 2, 0.7));
        same_as_deck(m, FED "GN 0 0 0 0 13 0.005\nGD 0 0 0 0 81 5 2 0.7", mode, mode == 2 ? FASTMOM_LINEAR_CLIFF : FASTMOM_CIRCULAR_CLIFF);
    }

    /* A quarter-wave monopole has half a dipole's resistance, unless it is cut off from the ground. */
    OK(fastmom_model_clear(m = pair(0), FASTMOM_WIRES | FASTMOM_NETWORKS));
    OK(fastmom_model_add_wire(m, 0, 11, 0, 0, 0, 0, 0, 0.25, 1e-4));
    OK(fastmom_model_add_source(m, FASTMOM_SOURCE_VOLTAGE, 1, 1, 0));
    OK(fastmom_model_ground(m, FASTMOM_GROUND_PERFECT, 0, 0));
    NEAR(creal(impedance(m, NULL)), 40, 1);
    OK(fastmom_set(m, FASTMOM_SET_CONNECTS_TO_GROUND, 0));
    EXPECT(cimag(impedance(m, NULL)) < -1000);
    OK(fastmom_free(m));
}

static void decks_and_sweeps(void)
{
    const char *text =
        "SY h=0.1\nGW 1 21 0 0 -h 0 0 h 1e-4\nGE 0\nEX 0 1 11 0 1\nFR 0 3 0 0 279.8 20\nXQ\nEN\n", *symbols[] = {"H = 1/4", NULL};
    const double megahertz[] = {279.8, MHZ, 4000};
    char written[1024];
    fastmom_deck *deck = parsed(text, FASTMOM_NEC2, symbols);
    fastmom_model *model = half_wave(21), *copy;
    fastmom_result *runs, *sweep;
    OK(fastmom_deck_solve(deck, NULL, &runs));
    OK(fastmom_sweep(model, megahertz, 3, NULL, &sweep));
    NEAR(number(deck, FASTMOM_COUNT), 3, 0);
    NEAR(element(deck, 2, FASTMOM_FREQUENCY, 0), 319.8, 1e-9);
    for (size_t run = 0; run < 2; run++)
        NEAR(element(runs, run, FASTMOM_IMPEDANCE, 1), element(sweep, run, FASTMOM_IMPEDANCE, 1), 1e-8);
    OK(fastmom_warnings(sweep, 2, written, sizeof written, NULL));
    EXPECT(strstr(written, "segment-too-long\t0\t") && written[strlen(written) - 1] == '\n');
    OK(fastmom_warnings(sweep, 1, written, sizeof written, NULL));
    EXPECT(written[0] == '\0');

    OK(fastmom_model_write(model, MHZ, written, sizeof written, NULL));
    fastmom_deck *again = parsed(written, FASTMOM_HALLEN, NULL);
    OK(fastmom_deck_model(again, 0, &copy));
    double complex nec2 = impedance(model, NULL), hallen = impedance(copy, NULL);
    OK(fastmom_set(model, FASTMOM_SET_FORMULATION, FASTMOM_POCKLINGTON));
    double complex pocklington = impedance(model, NULL);
    EXPECT(hallen != nec2 && pocklington != nec2 && hallen != pocklington);
    NEAR(hallen, nec2, 3);
    NEAR(pocklington, nec2, 3);
    void *handles[] = {deck, model, copy, runs, sweep, again};
    for (int i = 0; i < 6; i++)
        OK(fastmom_free(handles[i]));
}

static void studies(void)
{
    fastmom_dipole *dipole;
    fastmom_study *study;
    fastmom_result *result;
    OK(fastmom_dipole_new(0.47, 0.005, &dipole));
    for (int equation = FASTMOM_POCKLINGTON; equation <= FASTMOM_HALLEN; equation++) {
        OK(fastmom_set(dipole, FASTMOM_SET_EQUATION, equation));
        OK(fastmom_dipole_converge(dipole, 1e-5, NULL, &study));
        NEAR(phasor(study, FASTMOM_IMPEDANCE, 0), 77.41 + 9.39 * I, 0.01);
        NEAR(number(study, FASTMOM_STUDY_STATUS), 0, 0);
        EXPECT(number(study, FASTMOM_ERROR_ESTIMATE) < 1e-3 && number(study, FASTMOM_OBSERVED_ORDER) > 1);
        size_t last = (size_t)number(study, FASTMOM_COUNT) - 1;
        NEAR(phasor(study, FASTMOM_LEVEL_IMPEDANCES, last), 77.41 + 9.39 * I, 0.05);
        EXPECT(element(study, 0, FASTMOM_LEVEL_SEGMENTS, last) > number(study, FASTMOM_LEVEL_UNKNOWNS));
        OK(fastmom_free(study));
    }

    /* The same dipole as a model: one of 47 segments is the gap. */
    fastmom_model *model = half_wave(47);
    OK(fastmom_model_move_wire(model, 0, 0, 0, -0.235, 0, 0, 0.235, 0.005));
    OK(fastmom_converge(model, 299.792458, 1e-3, NULL, &study));
    NEAR(phasor(study, FASTMOM_IMPEDANCE, 0), 77.41 + 9.39 * I, 0.08);
    NEAR(phasor(study, FASTMOM_NEC2_IMPEDANCE, 0), impedance(model, NULL), 0.1);
    NEAR(number(study, FASTMOM_PEAK_GAIN), 2.15, 0.05);
    NEAR(phasor(study, FASTMOM_SOURCE_IMPEDANCES, 0), 77.41 + 9.39 * I, element(study, 0, FASTMOM_SOURCE_ERROR_ESTIMATES, 0));
    EXPECT(number(study, FASTMOM_PEAK_GAIN_ERROR) < 0.05);
    OK(fastmom_free(study));
    OK(fastmom_set(model, FASTMOM_SET_REFINEMENT, 1));
    EXPECT(fastmom_converge(model, MHZ, 1e-7, NULL, &study) == FASTMOM_NOT_CONVERGED);
    NEAR(number(study, FASTMOM_STUDY_STATUS), 2, 0);
    OK(fastmom_free(study));

    /* Table 1 of Witenberg and Walkowiak's paper, whose scheme has no limit. */
    const int32_t paper[][2] = {{FASTMOM_SET_EQUATION, FASTMOM_POCKLINGTON}, {FASTMOM_SET_FEED, 2},
        {FASTMOM_SET_BASIS, 1}, {FASTMOM_SET_TESTING, 0},
                                {FASTMOM_SET_KERNEL, 1},                     {FASTMOM_SET_SPACING, 0}, {FASTMOM_SET_MATRIX, 1}};
    for (int i = 0; i < 7; i++)
        OK(fastmom_set(dipole, paper[i][0], paper[i][1]));
    OK(fastmom_dipole_solve(dipole, 61, NULL, &result));
    NEAR(phasor(result, FASTMOM_IMPEDANCE, 0), 76.2 + 8.5 * I, 0.3);
    double positions[] = {0, -0.1, 0.1};
    double complex currents[3];
    OK(fastmom_dipole_currents(result, positions, 3, (double *)currents, 6, NULL));
    NEAR(currents[0], phasor(result, FASTMOM_SOURCE_CURRENTS, 0), 1e-12);
    NEAR(currents[1], currents[2], 1e-9);
    OK(fastmom_free(result));
    EXPECT(fastmom_dipole_converge(dipole, 1e-4, NULL, &study) == FASTMOM_NOT_CONVERGED);
    NEAR(number(study, FASTMOM_STUDY_STATUS), 1, 0);
    EXPECT(fastmom_get(study, 0, FASTMOM_ERROR_ESTIMATE, positions, 1, NULL) == FASTMOM_NO_VALUE);
    OK(fastmom_free(study));
    OK(fastmom_set(dipole, FASTMOM_SET_FEED_OFFSET, 0.3));
    EXPECT(fastmom_dipole_solve(dipole, 61, NULL, &result) == FASTMOM_REFUSED);
    OK(fastmom_free(dipole));
    OK(fastmom_free(model));
}

static void checked_answers(void)
{
    /* A short dipole in one segment has a gain of 1 in place of 3/2, and the balance says so. */
    fastmom_model *model = half_wave(1);
    char warnings[2048];
    OK(fastmom_model_move_wire(model, 0, 0, 0, -0.01, 0, 0, 0.01, 1e-5));
    fastmom_result *result = solved(model, NULL);
    NEAR(number(result, FASTMOM_POWER_BALANCE), 2.0 / 3, 0.01);
    OK(fastmom_warnings(result, 0, warnings, sizeof warnings, NULL));
    EXPECT(strstr(warnings, "power-balance\t"));
    EXPECT(fastmom_get(result, 0, FASTMOM_SOURCE_ERROR_ESTIMATES, NULL, 0, NULL) == FASTMOM_NO_VALUE);
    OK(fastmom_free(result));
    OK(fastmom_free(model));

    /* The paper's dipole, whose limit is 77.4142 + j9.3873 ohms. */
    const double megahertz[] = {250, 299.792458};
    const int32_t port = 24;
    const double complex limit = 77.4142 + 9.3873 * I;
    fastmom_ports *ports;
    OK(fastmom_model_move_wire(model = half_wave(47), 0, 0, 0, -0.235, 0, 0, 0.235, 0.005));
    OK(fastmom_set(model, FASTMOM_SET_TOLERANCE, 1e-4));
    OK(fastmom_sweep(model, megahertz, 2, NULL, &result));
    double estimate = element(result, 1, FASTMOM_SOURCE_ERROR_ESTIMATES, 0);
    EXPECT(estimate < 1e-4 * cabs(limit));
    NEAR(element(result, 1, FASTMOM_IMPEDANCE, 0) + I * element(result, 1, FASTMOM_IMPEDANCE, 1), limit, estimate);
    NEAR(element(result, 1, FASTMOM_STUDY_STATUS, 0), 0, 0);
    NEAR(element(result, 1, FASTMOM_POWER_BALANCE, 0), 1, 1e-3);
    OK(fastmom_free(result));
    OK(fastmom_solve_ports(model, megahertz[1], &port, 1, 50, NULL, &ports));
    NEAR(phasor(ports, FASTMOM_Z_MATRIX, 0), limit, 1e-4 * cabs(limit));
    OK(fastmom_free(ports));
    OK(fastmom_set(model, FASTMOM_SET_REFINEMENT, 1));
    EXPECT(fastmom_solve(model, MHZ, NULL, &result) == FASTMOM_NOT_CONVERGED);
    NEAR(number(result, FASTMOM_STUDY_STATUS), 2, 0);
    OK(fastmom_free(result));
    OK(fastmom_free(model));

    /* A small loop's resistance goes as its area squared, and a square has 2/pi of its circle's area. */
    fastmom_deck *deck = parsed("GA 1 4 0.002 0 360 2e-5\nGE 0\nEX 0 1 1 0 1\nEN\n", FASTMOM_NEC2, NULL);
    double resistances[2];
    OK(fastmom_set(deck, FASTMOM_SET_TOLERANCE, 1e-3));
    for (int curved = 0; curved < 2; curved++) {
        OK(fastmom_set(deck, FASTMOM_SET_TRUE_CURVES, curved));
        OK(fastmom_deck_solve(deck, NULL, &result));
        resistances[curved] = number(result, FASTMOM_IMPEDANCE);
        OK(fastmom_free(result));
    }
    NEAR(resistances[0] / resistances[1], pow(2 / acos(-1), 2), 0.002);
    OK(fastmom_free(deck));
}

/* A monopole on a stake. Burke's NEC-4 example sends 16 % to the sky, and an independent prototype gives the impedance. */
static void buried_wires(void)
{
    const double complex limit = 96.936 + 39.333 * I;
    const int32_t port = 9;
    fastmom_model *model;
    fastmom_result *result;
    fastmom_ports *ports;
    fastmom_study *study;
    OK(fastmom_model_new(&model));
    OK(fastmom_model_add_wire(model, 1, 8, 0, 0, -2, 0, 0, 0, 0.01));
    OK(fastmom_model_add_wire(model, 2, 10, 0, 0, 0, 0, 0, 15, 0.01));
    OK(fastmom_model_add_source(model, FASTMOM_SOURCE_VOLTAGE, port, 1, 0));
    OK(fastmom_model_ground(model, FASTMOM_GROUND_SOMMERFELD, 10, 0.01));
    OK(fastmom_solve(model, 5, NULL, &result));
    NEAR(phasor(result, FASTMOM_IMPEDANCE, 0), limit, 0.01 * cabs(limit));
    NEAR(number(result, FASTMOM_SOIL_LOSS) / number(result, FASTMOM_POWER), 0.84, 0.005);
    OK(fastmom_solve_ports(model, 5, &port, 1, 50, NULL, &ports));
    NEAR(phasor(ports, FASTMOM_Z_MATRIX, 0), limit, 0.01 * cabs(limit));
    OK(fastmom_converge(model, 5, 1e-3, NULL, &study));
    NEAR(phasor(study, FASTMOM_IMPEDANCE, 0), limit, 1e-3 * cabs(limit));
    OK(fastmom_free(study));
    OK(fastmom_free(ports));
    OK(fastmom_free(result));
    OK(fastmom_free(model));
}

void test_physics(void)
{
    dipole_by_calls();
    circuits();
    parts();
    decks_and_sweeps();
    studies();
    checked_answers();
    buried_wires();
}
