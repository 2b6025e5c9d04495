"""The numbers and signatures of fastmom.h."""

from __future__ import annotations

from ctypes import CFUNCTYPE, c_char_p, c_double, c_int32, c_size_t, c_void_p
from enum import IntEnum


class Status(IntEnum):
    """What a call returns."""

    OK = 0
    BAD_ARGUMENT = 2
    SHORT_BUFFER = 3
    REFUSED = 4
    SOLVER_FAILED = 5
    NOT_CONVERGED = 7
    OUT_OF_MEMORY = 9


class Setting(IntEnum):
    """The FASTMOM_SET_ constants."""

    THREADS = 100
    MEMORY_LIMIT = 101
    KEEP_MEMORY = 104
    CANCELLED = 105
    SOLVER = 106
    ACCURACY = 107
    SWEEP = 108
    FORMULATION = 200
    EXTENDED_KERNEL = 201
    INTERACTION_RANGE = 202
    REFINEMENT = 203
    CONNECTS_TO_GROUND = 204
    TOLERANCE = 205
    TRUE_CURVES = 206
    CLIFF = 207


class Quantity(IntEnum):
    """What fastmom_get reads."""

    COUNT = 1
    FREQUENCY = 10
    IMPEDANCE = 11
    SOURCE_VOLTAGES = 12
    SOURCE_CURRENTS = 13
    SOURCE_SEGMENTS = 14
    CURRENTS = 15
    CHARGES = 16
    SEGMENT_ENDS = 17
    POWER = 18
    CONDITION = 19
    UNKNOWNS = 21
    POWER_BALANCE = 25
    SOLVER = 26
    INTERPOLATION = 29
    SEGMENT_TAGS = 30
    SAME_WIRES = 31
    FIELD_COUNT = 32
    MODEL_INDEX = 33
    SIZE = 34
    REFERENCE_IMPEDANCE = 35
    WIRE_TABLE = 36
    SOIL_LOSS = 37
    PEAK_GAIN = 43
    SOURCE_ERROR_ESTIMATES = 49
    Y_MATRIX = 61
    S_MATRIX = 62
    GAINS = 81
    FAR_FIELDS = 83
    PEAK_DIRECTION = 85
    FRONT_TO_BACK = 86
    AVERAGE_GAIN = 87
    FRONT_TO_REAR = 88
    GRID = 89
    FIELD_KIND = 100
    POINTS = 101
    ELECTRIC = 102
    MAGNETIC = 103


class Flag(IntEnum):
    """The flags of decks, patterns and peaks."""

    TAG_RANGES = 1
    DIRECTIVE_GAIN = 1
    WITH_AVERAGE_GAIN = 8


class FieldKind(IntEnum):
    """The values of Quantity.FIELD_KIND."""

    GAIN = 0
    CROSS_SECTION = 1
    NEAR_FIELD = 2
    GROUND_WAVE = 3


EQUATIONS = {"nec2": 0, "pocklington": 1, "hallen": 2}
SOLVERS = {"auto": 0, "dense": 1, "compressed": 2}
DIALECTS = {"auto": 0, "nec2": 2, "nec4": 4}
SWEEPS = {"auto": 0, "direct": 1}
GROUNDS = {"free-space": 0, "perfect": 1, "reflection": 2, "sommerfeld": 3, "mininec": 4}
CLIFFS = {"linear": 1, "circular": 2}
MIRRORS = {"x": 1, "y": 2, "z": 4}
PARTS = {"sources": 2, "loads": 4, "networks": 8}
USED_SOLVERS = ("dense", "symmetric", "toeplitz", "compressed")

MOST_SEGMENTS = 2_000_000
MOST_FREQUENCIES = 1_000_000
MOST_POINTS = 10_000_000
MOST_POINTS_IN_ALL = 20_000_000
MOST_DECK_BYTES = 256 << 20

PROGRESS = CFUNCTYPE(c_int32, c_void_p, c_char_p, c_double)

# A letter for each parameter: a pointer or a handle, an int32_t, a size_t, or a double.
PARAMETER_TYPES = {"p": c_void_p, "i": c_int32, "n": c_size_t, "d": c_double}
SIGNATURES = {
    "last_error_line": "p",
    "free": "p",
    "set": "pid",
    "options_new": "p",
    "options_progress": "ppp",
    "model_new": "p",
    "model_add_wire": "piiddddddd",
    "model_move_wire": "pnddddddd",
    "model_taper_wire": "pndd",
    "model_add_arc": "piidddd",
    "model_add_helix": "piiddddd",
    "model_copy_wires": "pnni",
    "model_transform_wires": "pnnidddddd",
    "model_geometry": "pp",
    "model_add_source": "piidd",
    "model_add_plane_wave": "pdddd",
    "model_add_current_element": "pdddddd",
    "model_add_load": "piiiddd",
    "model_add_line": "piiddip",
    "model_add_two_port": "piip",
    "model_ground": "pidd",
    "model_radials": "pidd",
    "model_cliff": "pdddd",
    "model_clear": "pi",
    "deck_parse_with": "pnipip",
    "deck_parse_at": "pnipipp",
    "deck_parse_stored": "pnipipnp",
    "deck_stored": "ppnp",
    "deck_model": "pnp",
    "write": "ppnpnp",
    "sweep_ports": "ppnpndpp",
    "solve_runs": "ppnpp",
    "solve_many": "pnpppp",
    "batch_result": "pnp",
    "factor": "pdpp",
    "factors_solve": "ppp",
    "result_runs": "ppnp",
    "patterns": "pddiddiipp",
    "peaks": "pipp",
    "near_fields": "ppnpp",
    "ground_waves": "ppnpp",
    "deck_field": "pnp",
    "get": "pnipnp",
    "get_all": "pipnp",
    "all_warnings": "ppnp",
}
