/* FastMom: a method-of-moments solver for wire antennas. Link with -lfastmom, or see `pkg-config fastmom`.
 *
 * Units      Metres, megahertz, degrees, ohms, siemens, henries and farads. Amplitudes are peak values, with time as e^{+jwt}.
 *            The ground is the plane z = 0. A complex number is two doubles, the real part first.
 * Numbering  Segments count from 1 over the whole structure, in the order of the wires. Every other index counts from 0.
 * Status     A function that can fail returns one, and fastmom_last_error() says why. A call that fails changes nothing.
 * Handles    They are numbers, never addresses, and none is given out twice. A null, freed, made-up or wrong kind of handle gives
 *            FASTMOM_BAD_HANDLE. Release each with fastmom_free(), in any order: none depends on another. A function that makes a
 *            handle sets it to null when it refuses.
 * Subjects   A subject is a model, a deck or a result. With frequencies, each of its different models has a run at the first, then
 *            at the next. Without any, a deck or a result has its own runs. A result takes none, and a model needs some.
 * Buffers    They belong to the caller. `capacity` and `*needed` count elements, and `needed` may be null. A null buffer with a
 *            capacity of 0 asks for the size alone. A short buffer gives FASTMOM_SHORT_BUFFER and the size, and is left as it was.
 * Threads    Any thread may call any function on any handle at any time. A solve works on a copy of its model and options.
 * Versions   Later versions only add functions and constants. There are no structures, and what a number means never changes.
 */
#ifndef FASTMOM_H
#define FASTMOM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fastmom_options fastmom_options; /* what a solve may use */
typedef struct fastmom_model fastmom_model;     /* wires, sources, loads, networks, ground and method */
typedef struct fastmom_deck fastmom_deck;       /* a NEC-2 deck, as a list of runs */
typedef struct fastmom_dipole fastmom_dipole;   /* a straight dipole and its scheme */
typedef struct fastmom_result fastmom_result;   /* a list of solved runs */
typedef struct fastmom_study fastmom_study;     /* a convergence study */
typedef struct fastmom_ports fastmom_ports;     /* Z, Y and S matrices */
typedef struct fastmom_pattern fastmom_pattern; /* a far field on a grid of directions */
typedef struct fastmom_field fastmom_field;     /* a near field or a ground wave at some points */
typedef struct fastmom_batch fastmom_batch;     /* the outcome of each of many candidates */
typedef struct fastmom_factors fastmom_factors; /* a factored matrix */
typedef struct fastmom_geometry fastmom_geometry; /* a model's wires and segments */

typedef int32_t fastmom_status;
enum {
    FASTMOM_OK = 0,
    FASTMOM_BAD_HANDLE = 1,
    FASTMOM_BAD_ARGUMENT = 2,   /* a null pointer, an unknown constant, or an index or a setting out of range */
    FASTMOM_SHORT_BUFFER = 3,
    FASTMOM_REFUSED = 4,        /* the model, deck or request is unsound, or too large for the memory limit */
    FASTMOM_SOLVER_FAILED = 5,  /* a singular matrix, or an iteration that stalled */
    FASTMOM_CANCELLED = 6,
    FASTMOM_NOT_CONVERGED = 7,  /* a study or a solve ended short of its tolerance; it is returned all the same, and must be freed */
    FASTMOM_NO_VALUE = 8,       /* the quantity does not exist here, such as the error estimate of a study that diverges */
    FASTMOM_OUT_OF_MEMORY = 9,
    FASTMOM_UNAVAILABLE = 10,   /* the engine could not be loaded, or the process was forked after a call; no output is written */
    FASTMOM_INTERNAL_ERROR = 11
};

/* ---- The library ---- */

/* Such as "1.2.3". */
const char *fastmom_version(void);

/* The build in use: "baseline", "avx2" or "avx512", or "none" if unavailable. FASTMOM_SIMD in the environment caps it at load time. */
const char *fastmom_simd_level(void);

/* Why this thread's last failing call failed, in UTF-8, or "". It is valid until the thread's next failure or its end. */
const char *fastmom_last_error(void);

/* The deck line of that failure, counted from 1, or 0 where there is none. */
fastmom_status fastmom_last_error_line(int32_t *line);

/* Releases a handle of any kind. Like free(), it accepts null. Calls that are using the handle finish normally. */
fastmom_status fastmom_free(void *handle);

/* ---- Settings ---- */

enum { FASTMOM_NEC2 = 0, FASTMOM_POCKLINGTON = 1, FASTMOM_HALLEN = 2 };

/* The first value named is the default. -1 restores a default that is chosen automatically. */
enum {
    /* Of options. */
    FASTMOM_SET_THREADS = 100,            /* -1: one on each processor; or the most to use. Results have the same bits for any. */
    FASTMOM_SET_MEMORY_LIMIT = 101,       /* -1: the machine's memory; or the most bytes that matrices may take */
    FASTMOM_SET_ENGINE = 102,             /* 0: SIMD and threads; 1: the serial baseline */
    FASTMOM_SET_COUNT_OPERATIONS = 103,   /* 0; 1: count them, which fills the matrix a second time */
    FASTMOM_SET_KEEP_MEMORY = 104,        /* 1: keep matrix memory for the next solve, until the options are freed; 0 */
    FASTMOM_SET_CANCELLED = 105,          /* 0; 1: stop running calls that use these options, and later ones until it is 0 again */
    FASTMOM_SET_SOLVER = 106,             /* 0: the quicker of those that fit in memory; 1: dense; 2: compressed */
    FASTMOM_SET_ACCURACY = 107,           /* -1: 1e-4; or the compressed solver's error allowed, over |Z|, from 1e-9 to 0.01 */
    FASTMOM_SET_SWEEP = 108,              /* 0: solve a few frequencies, and interpolate the others to 1e-4 of |Z|; 1: solve each */

    /* Of a model. */
    FASTMOM_SET_FORMULATION = 200,        /* FASTMOM_NEC2; FASTMOM_POCKLINGTON or FASTMOM_HALLEN, which converge */
    FASTMOM_SET_EXTENDED_KERNEL = 201,    /* 0; 1: NEC-2's extended thin-wire kernel */
    FASTMOM_SET_INTERACTION_RANGE = 202,  /* 1; the wavelengths beyond which NEC-2 treats a segment as a point */
    FASTMOM_SET_CONNECTS_TO_GROUND = 204, /* -1: wherever there is a ground; 0 or 1: whether wires that end at z = 0 connect */
    FASTMOM_SET_CLIFF = 207,              /* 0, or its deck's; 1: linear; 2: circular. The edge for fastmom_patterns() and the peaks. */

    /* Of a model or a deck. */
    FASTMOM_SET_REFINEMENT = 203,         /* -1; the mesh level of a converging formulation, from 0, or a study's last level */
    FASTMOM_SET_TOLERANCE = 205,          /* -1: one mesh; or refine every solve until each impedance is within this share of its
                                           * magnitude, from 1e-7 to below 1. FASTMOM_NEC2 then gives way to FASTMOM_POCKLINGTON. */
    FASTMOM_SET_TRUE_CURVES = 206,        /* 0: arcs and helices stay polygons under refinement; 1: they approach their curves */

    /* Of a dipole. Lengths are in wavelengths. */
    FASTMOM_SET_EQUATION = 300,           /* FASTMOM_POCKLINGTON; FASTMOM_HALLEN */
    FASTMOM_SET_FEED = 301,               /* 0: a gap; 1: a delta gap; 2: a magnetic frill */
    FASTMOM_SET_GAP_WIDTH = 302,          /* -1: 0.01, or a tenth of the length if that is less; or the width */
    FASTMOM_SET_FEED_OFFSET = 303,        /* 0; the distance of the feed from the centre */
    FASTMOM_SET_BASIS = 304,              /* 0: triangles; 1: pulses */
    FASTMOM_SET_TESTING = 305,            /* -1; 0: point matching; 1: Galerkin */
    FASTMOM_SET_KERNEL = 306,             /* 0: exact; 1: reduced */
    FASTMOM_SET_SPACING = 307,            /* -1; 0: uniform; 1: graded */
    FASTMOM_SET_MATRIX = 308              /* 0: automatic; 1: dense; 2: Toeplitz; 3: compressed */
};

/* Changes a setting of options, a model, a deck or a dipole. */
fastmom_status fastmom_set(void *handle, int32_t setting, double value);

/* Every function that takes options accepts null for the defaults, which keep no memory between solves. */
fastmom_status fastmom_options_new(fastmom_options **options);

/* Told the stage, such as "fill", and the share of it that is done. Returning non-zero cancels that call. It runs on any thread,
 * one at a time for each call, and never after the call has returned. It must not throw or longjmp. */
typedef int32_t (*fastmom_progress)(void *context, const char *stage, double fraction);

/* Sets the function that follows progress, or null for none. */
fastmom_status fastmom_options_progress(fastmom_options *options, fastmom_progress progress, void *context);

/* ---- Models. Their geometry and values are checked when they are solved. ---- */

fastmom_status fastmom_model_new(fastmom_model **model);

/* Adds a straight wire. Wires join where ends of their segments meet. The tag is a label, or 0 for none. */
fastmom_status fastmom_model_add_wire(fastmom_model *model, int32_t tag, int32_t segments,
                                      double x1, double y1, double z1, double x2, double y2, double z2, double radius);

/* Gives a wire new ends and a new radius, and keeps everything else: the step of an optimiser. */
fastmom_status fastmom_model_move_wire(fastmom_model *model, size_t wire,
                                       double x1, double y1, double z1, double x2, double y2, double z2, double radius);

/* Makes each segment of a wire `length_ratio` times as long as the one before. An `end_radius` of 0 keeps the radius constant. */
fastmom_status fastmom_model_taper_wire(fastmom_model *model, size_t wire, double length_ratio, double end_radius);

/* Adds an arc round the origin in the xz plane, with degrees from x toward z. Each segment of a curve is a wire. */
fastmom_status fastmom_model_add_arc(fastmom_model *model, int32_t tag, int32_t segments,
                                     double radius, double first_angle, double last_angle, double wire_radius);

/* Adds a helix from the x axis up the z axis: right-handed for positive `turns`, and a flat spiral for a length of 0. */
fastmom_status fastmom_model_add_helix(fastmom_model *model, int32_t tag, int32_t segments, double turns, double length,
                                       double first_radius, double last_radius, double wire_radius);

/* Appends a copy of `count` wires, with a new tag. It lies on the originals until it is transformed. */
fastmom_status fastmom_model_copy_wires(fastmom_model *model, size_t first, size_t count, int32_t tag);

enum { FASTMOM_MIRROR_X = 1, FASTMOM_MIRROR_Y = 2, FASTMOM_MIRROR_Z = 4 };

/* Negates the coordinates in `mirror` of `count` wires, turns them about x, then y, then z, and shifts them. */
fastmom_status fastmom_model_transform_wires(fastmom_model *model, size_t first, size_t count, int32_t mirror,
                                             double rx, double ry, double rz, double dx, double dy, double dz);

/* The wires as they are now, to be read without a solve. */
fastmom_status fastmom_model_geometry(const fastmom_model *model, fastmom_geometry **geometry);

/* The number over the whole structure of a tag's segment, whose `position` counts from 1. */
fastmom_status fastmom_model_segment(const fastmom_model *model, int32_t tag, int32_t position, int32_t *segment);

enum { FASTMOM_SOURCE_VOLTAGE = 0, FASTMOM_SOURCE_CURRENT = 1, FASTMOM_SOURCE_SLOPE = 2 /* NEC-2's EX 5 */ };

/* Adds a source of re + j im volts or amperes across a segment. All sources act at once. */
fastmom_status fastmom_model_add_source(fastmom_model *model, int32_t kind, int32_t segment, double re, double im);

/* Adds a wave of 1 V/m that comes from (theta, phi). Its major axis is `polarization` degrees from the theta unit vector, and its
 * axial ratio is 0 for linear, positive for right-handed and negative for left-handed polarisation. */
fastmom_status fastmom_model_add_plane_wave(fastmom_model *model, double theta, double phi, double polarization, double axial_ratio);

/* Adds a current element at (x, y, z), with a moment in ampere-metres. */
fastmom_status fastmom_model_add_current_element(fastmom_model *model, double x, double y, double z, double px, double py, double pz);

/* The meaning of a, b and c. Those that a kind does not use must be 0. */
enum {
    FASTMOM_LOAD_SERIES = 0,             /* R, L, C; a C of 0 leaves the capacitor out */
    FASTMOM_LOAD_PARALLEL = 1,           /* R, L, C; a value of 0 leaves that part out */
    FASTMOM_LOAD_SERIES_PER_METRE = 2,   /* the same two, with each value multiplied by the segment's length */
    FASTMOM_LOAD_PARALLEL_PER_METRE = 3,
    FASTMOM_LOAD_IMPEDANCE = 4,          /* resistance, reactance */
    FASTMOM_LOAD_CONDUCTOR = 5,          /* conductivity in S/m */
    FASTMOM_LOAD_INSULATION = 7,         /* relative permittivity, outer radius */
    FASTMOM_LOAD_SHEATH = 8              /* as NEC-4's IS: relative permittivity, conductivity in S/m, outer radius */
};

/* Adds a load in series with each segment from `first` to `last`. */
fastmom_status fastmom_model_add_load(fastmom_model *model, int32_t kind, int32_t first, int32_t last, double a, double b, double c);

/* Adds a lossless line. A length of 0 is the distance between the segments. `crossed` is 1 for a half twist, or 0. `shunts` is
 * null, or the two complex admittances across its ends. */
fastmom_status fastmom_model_add_line(fastmom_model *model, int32_t segment1, int32_t segment2,
                                      double impedance, double length, int32_t crossed, const double *shunts);

/* Adds a reciprocal two-port. `admittances` is the three complex numbers Y11, Y12 and Y22. */
fastmom_status fastmom_model_add_two_port(fastmom_model *model, int32_t segment1, int32_t segment2, const double *admittances);

enum {
    FASTMOM_GROUND_NONE = 0,
    FASTMOM_GROUND_PERFECT = 1,
    FASTMOM_GROUND_REFLECTION = 2, /* reflection coefficients; unsound below about 0.1 wavelengths */
    FASTMOM_GROUND_SOMMERFELD = 3,
    FASTMOM_GROUND_MININEC = 4     /* perfect for currents, real for far fields */
};

/* Replaces the ground, with its radials and its cliff. The soil's relative permittivity and S/m are 0 for the first two kinds. */
fastmom_status fastmom_model_ground(fastmom_model *model, int32_t kind, double permittivity, double conductivity);

/* Lays a screen of radial wires on the ground, centred on the origin. */
fastmom_status fastmom_model_radials(fastmom_model *model, int32_t count, double length, double radius);

/* Puts other soil beyond an edge at `distance`, `drop` metres lower. It acts on patterns that ask for a cliff. */
fastmom_status fastmom_model_cliff(fastmom_model *model, double permittivity, double conductivity, double distance, double drop);

enum { FASTMOM_WIRES = 1, FASTMOM_SOURCES = 2, FASTMOM_LOADS = 4, FASTMOM_NETWORKS = 8 };

/* Removes all parts of the kinds in `parts`, which are or-ed together. */
fastmom_status fastmom_model_clear(fastmom_model *model, int32_t parts);

/* Writes the model as a NEC-2 deck. The size includes the closing NUL. */
fastmom_status fastmom_model_write(const fastmom_model *model, double megahertz, char *text, size_t capacity, size_t *needed);

/* ---- Decks ---- */

/* Reads `length` bytes of deck text, to be solved with a formulation. `symbols` is null, or a null-terminated list of
 * "NAME=VALUE" strings that override the deck's SY symbols. It touches no file: GF finds only what WG stored in the same text. */
fastmom_status fastmom_deck_parse(const char *text, size_t length, int32_t formulation, const char *const *symbols, fastmom_deck **deck);

enum {
    FASTMOM_TAG_RANGES = 1,   /* GS and GM act only on the ranges of tags that they name, unlike NEC-2 */
    FASTMOM_DIALECT_NEC2 = 2, /* at most one of these two: how to read a card that NEC-2 and NEC-4 read differently */
    FASTMOM_DIALECT_NEC4 = 4
};

/* The same with flags. */
fastmom_status fastmom_deck_parse_with(const char *text, size_t length, int32_t formulation, const char *const *symbols, int32_t flags,
                                       fastmom_deck **deck);

/* The same for the text of the file at `path`, in UTF-8. GF cards read beside that file, and WG cards write there, during this call
 * and never after it. A deck that only stores has no runs, and solving it is refused. */
fastmom_status fastmom_deck_parse_at(const char *text, size_t length, int32_t formulation, const char *const *symbols, int32_t flags,
                                     const char *path, fastmom_deck **deck);

/* The files that the deck's GF cards have read, end to end. */
fastmom_status fastmom_deck_stored(const fastmom_deck *deck, char *bytes, size_t capacity, size_t *needed);

/* Reads a deck again, with those `size` bytes in place of its folder. It touches no file. */
fastmom_status fastmom_deck_parse_stored(const char *text, size_t length, int32_t formulation, const char *const *symbols, int32_t flags,
                                         const char *stored, size_t size, fastmom_deck **deck);

/* Makes a model from one run, with its method, to be changed, swept or converged. */
fastmom_status fastmom_deck_model(const fastmom_deck *deck, size_t run, fastmom_model **model);

/* Solves every run, with the patterns that the deck asks for. */
fastmom_status fastmom_deck_solve(const fastmom_deck *deck, fastmom_options *options, fastmom_result **result);

/* Writes a subject's runs as a deck, with the fields that its own cards asked for. Numbers lose digits where a card would be too
 * long for nec2c. The size includes the NUL. */
fastmom_status fastmom_write(const void *subject, const double *megahertz, size_t count, char *text, size_t capacity, size_t *needed);

/* ---- Solving ---- */

/* The result has one run. */
fastmom_status fastmom_solve(const fastmom_model *model, double megahertz, fastmom_options *options, fastmom_result **result);

/* The result has a run for each of 1 to 1,000,000 frequencies. */
fastmom_status fastmom_sweep(const fastmom_model *model, const double *megahertz, size_t count, fastmom_options *options,
                             fastmom_result **result);

/* The model, without its sources, as seen from ports across `count` segments. S refers to `reference_impedance`. */
fastmom_status fastmom_solve_ports(const fastmom_model *model, double megahertz, const int32_t *segments, size_t count,
                                   double reference_impedance, fastmom_options *options, fastmom_ports **ports);

/* The same for each run of a subject, whose runs may differ only in frequency and sources. Without `segments`, the ports are where
 * its sources are. A result whose runs have one source each is not solved again. */
fastmom_status fastmom_sweep_ports(const void *subject, const double *megahertz, size_t count, const int32_t *segments,
                                   size_t port_count, double reference_impedance, fastmom_options *options, fastmom_ports **ports);

/* Solves a subject's runs. A model that was made from a deck gets that deck's fields and warnings too. */
fastmom_status fastmom_solve_runs(const void *subject, const double *megahertz, size_t count, fastmom_options *options,
                                  fastmom_result **result);

/* The same for up to 1,000,000 subjects, which share the threads and the memory. Subject i takes the next `counts[i]` values of
 * `megahertz`; a null `counts` stands for zeros. A candidate that fails does not fail the call. */
fastmom_status fastmom_solve_many(const void *const *subjects, size_t count, const double *megahertz, const size_t *counts,
                                  fastmom_options *options, fastmom_batch **batch);

/* A candidate's result. The status and the last error are those that solving it alone would give. */
fastmom_status fastmom_batch_result(const fastmom_batch *batch, size_t candidate, fastmom_result **result);

/* Factors a model's matrix, and holds its memory until the handle is freed. It is of one mesh, so it takes no tolerance. */
fastmom_status fastmom_factor(const fastmom_model *model, double megahertz, fastmom_options *options, fastmom_factors **factors);

/* Solves a model that differs from the factored one at most in its sources, networks and cliff. The result is as from
 * fastmom_solve_runs(). Calls on the same factors take turns, and run to their end. */
fastmom_status fastmom_factors_solve(fastmom_factors *factors, const fastmom_model *model, fastmom_result **result);

/* A result that has some runs of another. */
fastmom_status fastmom_result_runs(const fastmom_result *result, const size_t *runs, size_t count, fastmom_result **part);

/* Refines the mesh until every source's impedance is within `tolerance` of its magnitude. It uses Hallen's equation if that is
 * the model's formulation, and otherwise Pocklington's. Cancelling after the first level gives FASTMOM_NOT_CONVERGED. */
fastmom_status fastmom_converge(const fastmom_model *model, double megahertz, double tolerance, fastmom_options *options,
                                fastmom_study **study);

/* A straight, perfectly conducting dipole in free space, driven by one volt. Its length and radius are in wavelengths. */
fastmom_status fastmom_dipole_new(double length, double radius, fastmom_dipole **dipole);

/* Solves a dipole on one mesh. The result has one run, with the quantities marked (d) below. */
fastmom_status fastmom_dipole_solve(const fastmom_dipole *dipole, int32_t segments, fastmom_options *options, fastmom_result **result);

/* As fastmom_converge(), with the dipole's own scheme. */
fastmom_status fastmom_dipole_converge(const fastmom_dipole *dipole, double tolerance, fastmom_options *options, fastmom_study **study);

/* ---- Fields of one run. They use the threads that the run was solved with, and run to their end. ---- */

/* The complex current of a solved dipole at each of `count` positions, in wavelengths from its centre. */
fastmom_status fastmom_dipole_currents(const fastmom_result *result, const double *positions, size_t count,
                                       double *values, size_t capacity, size_t *needed);

enum { FASTMOM_DIRECTIVE_GAIN = 1, FASTMOM_LINEAR_CLIFF = 2, FASTMOM_CIRCULAR_CLIFF = 4 };

/* The far field of a run, with theta from the z axis and phi from the x axis. `flags` is 0 for power gain and no cliff. */
fastmom_status fastmom_far_field(const fastmom_result *result, size_t run, double theta, double theta_step, int32_t theta_count,
                                 double phi, double phi_step, int32_t phi_count, int32_t flags, fastmom_pattern **pattern);

/* One of the patterns that a deck asked of a run. */
fastmom_status fastmom_deck_pattern(const fastmom_result *result, size_t run, size_t index, fastmom_pattern **pattern);

/* The near field at `count` points of (x, y, z). Each gives 12 doubles: complex Ex, Ey, Ez in V/m, then Hx, Hy, Hz in A/m. */
fastmom_status fastmom_near_field(const fastmom_result *result, size_t run, const double *points, size_t count,
                                  double *values, size_t capacity, size_t *needed);

/* ---- Fields of every run. They follow their options, and so can be cancelled. Each new handle has the runs of the result, with at
 * most 20,000,000 directions or points in all. ---- */

/* As fastmom_far_field(). Where `flags` names no cliff, it is the model's, or that of the deck's own patterns. */
fastmom_status fastmom_patterns(const fastmom_result *result, double theta, double theta_step, int32_t theta_count,
                                double phi, double phi_step, int32_t phi_count, int32_t flags, fastmom_options *options,
                                fastmom_pattern **pattern);

enum { FASTMOM_WITH_AVERAGE_GAIN = 8 };

/* Searches the whole sphere, and gives a pattern of the strongest direction alone. `flags` may name a cliff as above, and
 * may ask for FASTMOM_AVERAGE_GAIN over the sphere, or over the sky above a ground. */
fastmom_status fastmom_peaks(const fastmom_result *result, int32_t flags, fastmom_options *options, fastmom_pattern **pattern);

/* E and H at `count` points of (x, y, z). */
fastmom_status fastmom_near_fields(const fastmom_result *result, const double *points, size_t count, fastmom_options *options,
                                   fastmom_field **field);

/* The whole of E, ground wave included, at `count` points of (distance from the z axis, phi, height). */
fastmom_status fastmom_ground_waves(const fastmom_result *result, const double *points, size_t count, fastmom_options *options,
                                    fastmom_field **field);

/* One of the FASTMOM_FIELD_COUNT different things that RP, NE, NH, LE and LH cards asked for, with the runs that have it. It is
 * a fastmom_pattern or a fastmom_field, as FASTMOM_FIELD_KIND tells. */
fastmom_status fastmom_deck_field(const fastmom_result *result, size_t index, void **field);

/* ---- Reading numbers and text ---- */

enum {
    /* Of a deck or a result: its runs. Of a study: its levels. Of ports: the ports. Of a pattern: its directions.
     * Of a field: its points. Of a geometry: its wires. */
    FASTMOM_COUNT = 1,

    /* Of a run of a result. A study gives those marked (s), for its first source and summed over its levels. */
    FASTMOM_FREQUENCY = 10,          /* MHz; also of a run of a deck, or of ports, a pattern or a field of every run */
    FASTMOM_IMPEDANCE = 11,          /* (d, s) complex, for each voltage and current source */
    FASTMOM_SOURCE_VOLTAGES = 12,    /* complex, for each */
    FASTMOM_SOURCE_CURRENTS = 13,    /* (d) complex, for each */
    FASTMOM_SOURCE_SEGMENTS = 14,    /* the segment of each; also of ports and of a geometry */
    FASTMOM_CURRENTS = 15,           /* complex, at the centre of each segment, flowing from its start to its end */
    FASTMOM_CHARGES = 16,            /* complex C/m, at the centre of each segment */
    FASTMOM_SEGMENT_ENDS = 17,       /* x, y, z of the start and of the end of each segment; also of a geometry */
    FASTMOM_POWER = 18,              /* watts: input, radiated, lost in the structure, lost in networks */
    FASTMOM_CONDITION = 19,          /* an estimate of the matrix's condition number */
    FASTMOM_PATTERN_COUNT = 20,      /* how many patterns a deck asked of the run */
    FASTMOM_UNKNOWNS = 21,           /* (d) the order of the matrix */
    FASTMOM_SECONDS = 22,            /* (d, s) of the fill, and of the solve */
    FASTMOM_FILL_OPERATIONS = 23,    /* (d, s) additions, multiplications, divisions, roots, sines, logarithms, if counted */
    FASTMOM_SOLVE_OPERATIONS = 24,   /* (d, s) the same six */
    FASTMOM_POWER_BALANCE = 25,      /* what the currents radiate, over the input less the losses; 1 for a sound solution */
    FASTMOM_SOLVER = 26,             /* (d, s) 0: dense; 1: dense, by symmetry; 2: Toeplitz; 3: compressed */
    FASTMOM_SOLVER_BYTES = 27,       /* (d, s) the memory of its matrices and factors */
    FASTMOM_SOLVER_RESIDUAL = 28,    /* (d, s) if compressed: the residual on rows of the true matrix, and the error estimate over |Z| */
    FASTMOM_INTERPOLATION = 29,      /* if interpolated: the error estimate and the error at the checks, over |Z|, and the samples */
    FASTMOM_SEGMENT_TAGS = 30,       /* the tag of each segment; also of a geometry */
    FASTMOM_SAME_WIRES = 31,         /* 1 if the run has the wires of the run before, or 0 */
    FASTMOM_FIELD_COUNT = 32,        /* how many fields fastmom_deck_field() has; the same in every run */
    FASTMOM_SOIL_LOSS = 37,          /* if wires are buried: the watts of the radiated power that do not reach the sky */

    /* Of a run of a deck. */
    FASTMOM_MODEL_INDEX = 33,        /* which of the deck's different models it has, in the order of their first runs */
    FASTMOM_SIZE = 34,               /* its segments, and the directions and points that its cards ask for */
    FASTMOM_REFERENCE_IMPEDANCE = 35, /* ohms, from a Z0 card */

    /* Of a geometry. */
    FASTMOM_WIRE_TABLE = 36,         /* for each wire: tag, segments, start, end, radius, length ratio, and end radius or 0 */

    /* Of a study. A run that was solved to a tolerance gives those marked (t). */
    FASTMOM_ERROR_ESTIMATE = 40,     /* how far in ohms FASTMOM_IMPEDANCE may lie from the limit */
    FASTMOM_STUDY_STATUS = 41,       /* (t) 0: converged; 1: diverges; 2: reached a limit of size or rounding; 3: cancelled */
    FASTMOM_OBSERVED_ORDER = 42,     /* the power of the segment count at which the last changes fell */
    FASTMOM_PEAK_GAIN = 43,          /* dBi; also of a pattern, on its grid */
    FASTMOM_PEAK_GAIN_ERROR = 44,    /* dB */
    FASTMOM_NEC2_IMPEDANCE = 45,     /* complex: NEC-2's value on the model's own segments */
    FASTMOM_LEVEL_SEGMENTS = 46,     /* for each level */
    FASTMOM_LEVEL_UNKNOWNS = 47,     /* for each level */
    FASTMOM_LEVEL_IMPEDANCES = 48,   /* complex, for each level, without extrapolation */
    FASTMOM_SOURCE_ERROR_ESTIMATES = 49, /* (t) ohms, for each source; infinite where the levels support no estimate */
    FASTMOM_SOURCE_IMPEDANCES = 50,  /* complex, for each source */

    /* Of ports: complex matrices, row by row. */
    FASTMOM_Z_MATRIX = 60,
    FASTMOM_Y_MATRIX = 61,
    FASTMOM_S_MATRIX = 62,

    /* Of a pattern, with theta running fastest. Gains are dBi, or dB of sigma/lambda^2 under a plane wave; -999.99 is no field. */
    FASTMOM_DIRECTIONS = 80,         /* theta and phi, for each direction */
    FASTMOM_GAINS = 81,              /* the total gain, for each */
    FASTMOM_POLARIZED_GAINS = 82,    /* the gains of the theta and the phi component, for each */
    FASTMOM_FAR_FIELDS = 83,         /* complex r E along theta and along phi, in volts, for each */
    FASTMOM_ELLIPSES = 84,           /* the axial ratio, negative if left-handed, and the tilt, for each */
    FASTMOM_PEAK_DIRECTION = 85,     /* theta and phi */
    FASTMOM_FRONT_TO_BACK = 86,      /* dB */
    FASTMOM_AVERAGE_GAIN = 87,       /* as a ratio, over the grid's solid angle */
    FASTMOM_FRONT_TO_REAR = 88,      /* dB: the peak over the worst lobe of the rear half */
    FASTMOM_GRID = 89,               /* the start, step and count of theta, then of phi */

    /* Of a field. */
    FASTMOM_FIELD_KIND = 100,        /* also of a pattern. 0: gains; 1: cross-sections; 2: a near field; 3: a ground wave */
    FASTMOM_POINTS = 101,            /* the three coordinates of each point */
    FASTMOM_ELECTRIC = 102,          /* complex V/m for each: along x, y and z, or for a ground wave along theta, phi and r */
    FASTMOM_MAGNETIC = 103           /* complex A/m for each, along x, y and z; not of a ground wave */
};

/* Reads a quantity. `run` chooses among the handle's runs, and is 0 for one that has no runs and for FASTMOM_COUNT. */
fastmom_status fastmom_get(const void *handle, size_t run, int32_t quantity, double *values, size_t capacity, size_t *needed);

/* Reads a quantity of every run, as rows of equal length. NaN fills a row that is shorter than the longest, or has no value. */
fastmom_status fastmom_get_all(const void *handle, int32_t quantity, double *values, size_t capacity, size_t *needed);

/* The reasons to doubt a deck, a run of a result, a study, ports or a pattern, or "". Each is a line "CODE\tLINE\tMESSAGE\n" of
 * UTF-8, with a stable code and the deck line or 0. A deck's warnings are also those of its runs. The size includes the NUL. */
fastmom_status fastmom_warnings(const void *handle, size_t run, char *text, size_t capacity, size_t *needed);

/* The same for all runs. A warning that several have is given once, with the frequency that its figures belong to. */
fastmom_status fastmom_all_warnings(const void *handle, char *text, size_t capacity, size_t *needed);

#ifdef __cplusplus
}
#endif

#endif
