namespace FastMom.Formats.Listing;

/// <summary>The titles and columns of nec2c 1.3.</summary>
internal static class Nec2cLayout
{
    private const string WireEnd = "{3*6}{5}";
    private const string Sense = "{LINEAR|RIGHT|LEFT}";
    private const string NetworkEnds = "{5}{6}{5}{6} {2*12.4e} {2*12.4e} {2*12.4e}";
    private const string CoupledPair = "{2*5}{2*6}{5}{6}";
    private const string Excitation = "\n\n{>29}---------- EXCITATION ----------\n";
    private const string LoadHeading = "\n\n{>26}------ STRUCTURE IMPEDANCE LOADING ------\n";
    private const string NearColumns = "      X         Y         Z       MAGNITUDE   PHASE    MAGNITUDE   PHASE    MAGNITUDE   PHASE\n";
    private const string LoadValues =
        "{6*12.4e?}{    SERIES |   PARALLEL|   SERIES (PER METER)|   PARALLEL (PER METER)|   FIXED IMPEDANCE |     WIRE  |   INSULATION|   SHEATH}";

    public static ListingLayout Forms { get; } = new()
    {
        RepeatsLastFields = false,
        Opening = Of(""),
        Banner = Of(
            "\n\n{>31}__________________________________________\n"
            + "{>30}|                                          |\n"
            + "{>30}|  NUMERICAL ELECTROMAGNETICS CODE format  |\n"
            + "{>30}|            Solved by FastMom             |\n"
            + "{>30}|__________________________________________|\n"
            + "\n\n\n{>31}---------------- COMMENTS ----------------"),
        Comment = Of("{>30}{text}"),
        HasNotes = false,
        Error = Of("\n  ERROR: {text}"),
        Card = Of("  DATA CARD No:{4} {text}{4}{3*6}{6*13.5e}"),
        AfterResults = Of("\n\n"),
        AfterSweep = Of("\n\n"),
        RunTime = Of("\n  TOTAL RUN TIME:{1} msec"),

        GeometryTitle = Of(
            "\n\n\n{>31}-------- STRUCTURE SPECIFICATION --------\n"
            + "{>37}COORDINATES MUST BE INPUT IN\n{>37}METERS OR BE SCALED TO METERS\n{>37}BEFORE STRUCTURE INPUT IS ENDED\n\n"
            + "  WIRE{>81}SEG FIRST  LAST  TAG\n"
            + "   No:        X1         Y1         Z1         X2         Y2         Z2       RADIUS   No:   SEG   SEG  No:"),
        Wire = Of("{6} {7*11.5f}" + WireEnd),
        Taper = Of("  ABOVE WIRE IS TAPERED.  SEGMENT LENGTH RATIO:{10.5f}\n{>33}RADIUS FROM:{10.5f} TO:{10.5f}"),
        Arc = Of("{6} ARC RADIUS:{10.5f}  FROM:{9.3f} TO:{9.3f} DEGREES{18.5f}" + WireEnd),
        Helix = Of(
            "{6} HELIX STRUCTURE - SPACING OF TURNS:{9.3f} AXIAL LENGTH:{9.3f}{7:10.3f}" + WireEnd
            + "\n{>7}RADIUS X1:{3:8.3f} Y1:{8.3f} X2:{8.3f} Y2:{8.3f} "),
        Spiral = Of(
            "{6} HELIX OR SPIRAL - TURNS:{10.3f} AXIAL LENGTH:{11.5f}{>18}{8:6}{2*6}{5}\n"
            + "{>7}RADIUS FROM:{3:10.5f} TO:{10.5f}  WIRE RADIUS FROM:{10.5f} TO:{10.5f}  {LOGARITHMIC|ARCHIMEDEAN}"),
        Catenary = Of("  ABOVE WIRE IS A CATENARY.  TYPE:{2}  DISTANCE OR LENGTH:{11.5f}  HEIGHT OR SAG:{11.5f}"),
        Cone = Of("{>7}THE CONE ANGLE OF THE SPIRAL IS{11.4f}"),
        Pitch = Of("{>7}THE PITCH ANGLE IS:{1.4f}    THE LENGTH OF WIRE/TURN IS:{1.4f}"),
        Restored = Of("     SEGMENTS{1} TO{1} ARE THOSE OF A STORED STRUCTURE"),
        Stored = Of("\n  STRUCTURE OF{1} SEGMENTS AT{11.4e} MHz STORED IN {text}\n"),
        Move = Of("     THE STRUCTURE HAS BEEN MOVED, MOVE DATA CARD IS:\n{2*6}{7*11.5f}"),
        Rotation = Of("  STRUCTURE ROTATED ABOUT Z-AXIS{1} TIMES - LABELS INCREMENTED BY{1}"),
        Reflection = Of("      STRUCTURE REFLECTED ALONG THE AXES {*|X} {*|Y} {*|Z} - TAGS INCREMENTED BY{1}"),
        Scale = Of("     STRUCTURE SCALED BY FACTOR:{11.5f}"),
        GroundPlane = Of("\n     GROUND PLANE SPECIFIED."),
        GroundContact = Of("     WHERE WIRE ENDS TOUCH GROUND, CURRENT WILL BE INTERPOLATED TO IMAGE IN GROUND PLANE.\n"),
        SegmentCount = Of("\n     TOTAL SEGMENTS USED:{1}   SEGMENTS IN A SYMMETRIC CELL:{1}   SYMMETRY FLAG:{1}"),
        RotationalSymmetry = Of("  STRUCTURE HAS{1} FOLD ROTATIONAL SYMMETRY\n"),
        PlaneSymmetry = Of("  STRUCTURE HAS{1} PLANES OF SYMMETRY\n"),
        JunctionTitle = Of("\n    ---------- MULTIPLE WIRE JUNCTIONS ----------\n    JUNCTION  SEGMENTS (- FOR END 1, + FOR END 2)"),
        NoJunctions = Form.None,
        Junction = Of("{8}{>6}{20*5}"),
        JunctionContinued = Of("{>14}{20*5}"),
        SegmentTitle = Of(
            "\n\n{>31}---------- SEGMENTATION DATA ----------\n{>40}COORDINATES IN METERS\n"
            + "{>28}I+ AND I- INDICATE THE SEGMENTS BEFORE AND AFTER I\n\n"
            + "   SEG    COORDINATES OF SEGM CENTER     SEGM    ORIENTATION ANGLES    WIRE    CONNECTION DATA   TAG\n"
            + "   No:       X         Y         Z      LENGTH     ALPHA      BETA    RADIUS    I-     I    I+   No:"),
        Segment = Of("{6}{7*10.4f}{4*6}"),

        Frequency = Of("\n\n{>31}--------- FREQUENCY --------\n{>32}FREQUENCY :{11.4e} MHz\n{>32}WAVELENGTH:{11.4e} Mtr\n"),
        InteractionRange = Of("{>24}APPROXIMATE INTEGRATION EMPLOYED FOR SEGMENTS \n{>24}THAT ARE MORE THAN{1.3f} WAVELENGTHS APART"),
        ExtendedKernel = Of("{>24}THE EXTENDED THIN WIRE KERNEL WILL BE USED"),
        Equation = Of("{>24}{POCKLINGTON'S|HALLEN'S} EQUATION WITH{1} UNKNOWNS WILL BE USED"),
        NoLoads = Of(LoadHeading + "{>33}THIS STRUCTURE IS NOT LOADED"),
        LoadTitle = Of(
            LoadHeading
            + "  LOCATION        RESISTANCE  INDUCTANCE  CAPACITANCE     IMPEDANCE (OHMS)   CONDUCTIVITY  CIRCUIT\n"
            + "  ITAG FROM THRU     OHMS       HENRYS      FARADS       REAL     IMAGINARY   MHOS/METER      TYPE"),
        Load = Of(" {3*5?}" + LoadValues),
        LoadOnAll = Of("  ALL{1:2*5?}" + LoadValues),
        LoadedTwice = Of("  NOTE, SOME OF THE ABOVE SEGMENTS HAVE BEEN LOADED TWICE - IMPEDANCES ADDED"),
        GroundTitle = Of("\n\n{>28}-------- ANTENNA ENVIRONMENT --------"),
        Screen = Of(
            "{>28}RADIAL WIRE GROUND SCREEN\n{>27}{1} WIRES\n{>28}WIRE LENGTH:{9.2f} METERS\n{>28}WIRE RADIUS:{11.3e} METERS\n"
            + "{>28}MEDIUM UNDER SCREEN -"),
        Ground = Of(
            "{>28}{FREE SPACE|PERFECT GROUND|FINITE GROUND - REFLECTION COEFFICIENT APPROXIMATION|FINITE GROUND - SOMMERFELD SOLUTION"
            + "|FINITE GROUND - PERFECT FOR THE CURRENTS}"),
        Soil = Of("{>28}RELATIVE DIELECTRIC CONST:{1.3f}\n{>28}CONDUCTIVITY:{11.3e} MHOS/METER\n{>28}COMPLEX DIELECTRIC CONSTANT:{0:12.4e}-{3:.4e}j"),
        Timing = Of("\n\n{>29}---------- MATRIX TIMING ----------\n{>31}FILL:{1} msec  FACTOR:{1} msec"),
        PlaneWave = Of(Excitation + "  PLANE WAVE - THETA:{8.2f} deg, PHI:{8.2f} deg, ETA={7.2f} DEG, TYPE - " + Sense + "  AXIAL RATIO:{7.3f}"),
        ElementaryDipole = Of(
            Excitation + "{>38}CURRENT SOURCE\n"
            + "{>21}-- POSITION (METERS) --       ORIENTATION (DEG)\n"
            + "{>21}X          Y          Z       ALPHA        BETA   DIPOLE MOMENT\n"
            + "{>14}{3*11.5f}{9.2f}{12.2f}{12.3f}"),
        NetworkTitle = Of("\n\n{>44}---------- NETWORK DATA ----------"),
        LineTitle = Of(
            "  -- FROM -  --- TO --      TRANSMISSION LINE        --------- SHUNT ADMITTANCES (MHOS) ---------   LINE\n"
            + "  TAG   SEG  TAG   SEG    IMPEDANCE      LENGTH     ----- END ONE -----      ----- END TWO -----   TYPE\n"
            + "  No:   No:  No:   No:         OHMS      METERS      REAL      IMAGINARY      REAL      IMAGINARY"),
        Line = Of(NetworkEnds + " {STRAIGHT| CROSSED}"),
        TwoPortTitle = Of(
            "  -- FROM -  --- TO --            -------- ADMITTANCE MATRIX ELEMENTS (MHOS) ---------\n"
            + "  TAG   SEG  TAG   SEG   ----- (ONE,ONE) ------   ----- (ONE,TWO) -----   ----- (TWO,TWO) -------\n"
            + "  No:   No:  No:   No:      REAL      IMAGINARY      REAL     IMAGINARY       REAL      IMAGINARY"),
        TwoPort = Of(NetworkEnds + "{>9}"),

        Asymmetry = Of(
            "\n\n   MAXIMUM RELATIVE ASYMMETRY OF THE DRIVING POINT ADMITTANCE\n   MATRIX IS{11.3e} FOR SEGMENTS{1} AND{1}\n"
            + "   RMS RELATIVE ASYMMETRY IS{11.3e}"),
        NetworkPortTitle = Of(
            "\n\n{>26}--------- STRUCTURE EXCITATION DATA AT NETWORK CONNECTION POINTS --------\n"
            + "  TAG   SEG       VOLTAGE (VOLTS)          CURRENT (AMPS)         IMPEDANCE (OHMS)       ADMITTANCE (MHOS)     POWER\n"
            + "  No:   No:     REAL      IMAGINARY     REAL      IMAGINARY     REAL      IMAGINARY     REAL      IMAGINARY   (WATTS)"),
        SourceTitle = Of(
            "\n\n{>24}--------- ANTENNA INPUT PARAMETERS ---------\n"
            + "  TAG   SEG       VOLTAGE (VOLTS)         CURRENT (AMPS)         IMPEDANCE (OHMS)        ADMITTANCE (MHOS)     POWER\n"
            + "  No:   No:     REAL      IMAGINARY     REAL      IMAGINARY     REAL      IMAGINARY    REAL       IMAGINARY   (WATTS)"),
        Port = Of("{5}{6}{9*12.4e}"),
        CurrentTitle = Of(
            "\n\n{>27}-------- CURRENTS AND LOCATION --------\n{>34}DISTANCES IN WAVELENGTHS\n\n"
            + "   SEG  TAG    COORDINATES OF SEGM CENTER     SEGM    ------------- CURRENT (AMPS) -------------\n"
            + "   No:  No:       X         Y         Z      LENGTH     REAL      IMAGINARY    MAGN        PHASE"),
        ChargeTitle = Of(
            "\n\n{>34}------ CHARGE DENSITIES ------\n{>37}DISTANCES IN WAVELENGTHS\n\n"
            + "   SEG   TAG    COORDINATES OF SEG CENTER     SEG          CHARGE DENSITY (COULOMBS/METER)\n"
            + "   No:   No:     X         Y         Z       LENGTH     REAL      IMAGINARY     MAGN       PHASE"),
        OnSegment = Of("{6}{5}{3*10.4f}{10.5f}{3*12.4e}{9.3f}"),
        Power = Of(
            "\n\n{>31}---------- POWER BUDGET ---------\n"
            + "{>31}INPUT POWER   ={12.4e} Watts\n"
            + "{>31}RADIATED POWER={12.4e} Watts\n"
            + "{>31}STRUCTURE LOSS={12.4e} Watts\n"
            + "{>31}NETWORK LOSS  ={12.4e} Watts\n"
            + "{>31}EFFICIENCY    ={8.2f} Percent"),
        SoilLoss = Of("{>31}SOIL LOSS     ={12.4e} Watts,{7.2f} Percent of the input"),
        ReceptionTitle = Of(
            "\n\n{>24}-------- RECEIVING PATTERN PARAMETERS --------\n{>33}ETA:{8.2f} DEGREES\n{>33}TYPE: " + Sense + "\n{>33}AXIAL RATIO:{7.3f}\n\n"
            + "{>24}THETA     PHI      ----- CURRENT ----    SEG\n"
            + "{>24}(DEG)    (DEG)     MAGNITUDE    PHASE    No:"),
        Reception = Of("{29.2f}{9.2f}{14.4e}{9.2f}{7}"),
        ReceivingPatternTitle = Of(
            "\n\n{>21}---- NORMALIZED RECEIVING PATTERN ----\n{>22}NORMALIZATION FACTOR:{12.4e}\n"
            + "{>22}ETA:{8.2f} DEGREES\n{>22}TYPE: " + Sense + "\n{>22}AXIAL RATIO:{7.3f}\n{>22}SEGMENT No:{1}\n\n"
            + "{>22}THETA     PHI       ---- PATTERN ----\n"
            + "{>22}(DEG)    (DEG)       DB     MAGNITUDE"),
        ReceivingPattern = Of("{27.2f}{9.2f}{10.2f}{13.4e}"),
        ImpedanceTitle = Of(
            "\n\n{>29}-------- INPUT IMPEDANCE DATA --------\n{>38}SOURCE SEGMENT No:{1}\n{>35}NORMALIZATION FACTOR:{12.5e}\n\n"
            + "              ----------- UNNORMALIZED IMPEDANCE ----------    ------------ NORMALIZED IMPEDANCE -----------\n"
            + "      FREQ    RESISTANCE    REACTANCE    MAGNITUDE    PHASE    RESISTANCE    REACTANCE    MAGNITUDE    PHASE\n"
            + "       MHz       OHMS         OHMS         OHMS     DEGREES       OHMS         OHMS         OHMS     DEGREES"),
        Impedance = Of("{10.3f}{14.4e}{2*13.4e}{9.2f}{14.4e}{2*13.4e}{9.2f}"),
        CouplingTitle = Of(
            "\n\n{>24}----------- ISOLATION DATA -----------\n\n"
            + " ------- COUPLING BETWEEN ------     MAXIMUM     ---------- FOR MAXIMUM COUPLING ----------\n"
            + "            SEG              SEG    COUPLING  LOAD IMPEDANCE (2ND SEG)         INPUT IMPEDANCE \n"
            + " TAG  SEG   No:   TAG  SEG   No:      (DB)        REAL     IMAGINARY         REAL       IMAGINARY"),
        Coupling = Of(CoupledPair + "{11.3f}{14.5e}{13.5e}{14.5e}{13.5e}"),
        NoCoupling = Of(CoupledPair + "   **ERROR** COUPLING IS NOT BETWEEN 0 AND 1"),

        FarGroundTitle = Of("\n\n{>31}------ FAR FIELD GROUND PARAMETERS ------\n\n"),
        FarScreen = Of(
            "{>31}--- RADIAL WIRE GROUND SCREEN ---\n{>31}NUM OF WIRES={1}\n{>31}WIRE LENGTH={9.2f} METERS\n{>31}WIRE RADIUS={11.3e} METERS"),
        Cliff = Of(
            "{>31}--- {LINEAR|CIRCULAR} CLIFF ---\n{>31}EDGE DISTANCE={10.2f} METERS\n{>38}HEIGHT={10.2f} METERS\n"
            + "{>31}--- SECOND MEDIUM ---\n{>31}RELATIVE DIELECTRIC CONST={11.3f}\n{>37}GROUND CONDUCTIVITY={11.3f} MHOS"),
        PatternTitle = Of("\n\n{>29}---------- RADIATION PATTERNS -----------\n"),
        Range = Of("{>29}RANGE:{14.6e} METERS\n{>29}EXP(-JKR)/R:{13.5e} AT PHASE:{8.2f} DEGREES\n"),
        PatternColumns = Of(
            " ---- ANGLES -----     {----- POWER GAINS ----- |--- DIRECTIVE GAINS ---}"
            + "      ---- POLARIZATION ----   ---- E(THETA) ----    ----- E(PHI) ------\n"
            + "  THETA      PHI       {VERTC    HORIZ|MAJOR    MINOR}"
            + "    TOTAL       AXIAL      TILT  SENSE   MAGNITUDE    PHASE    MAGNITUDE     PHASE\n"
            + " DEGREES   DEGREES        DB       DB       DB       RATIO   DEGREES            VOLTS/M   DEGREES     VOLTS/M   DEGREES"),
        Direction = Of("{8.2f}{2*10.2f}{2*9.2f}{12.4f}{10.2f}{       | LINEAR| RIGHT | LEFT  }{12.4e}{10.2f}{12.4e}{10.2f}"),
        Average = Of("\n\n  AVERAGE POWER GAIN:{12.4e} - SOLID ANGLE USED IN AVERAGING: (+{.4f})*PI STERADIANS"),
        NormalisedTitle = Of(
            "\n\n{>30}---------- NORMALIZED GAIN ----------\n"
            + "{>37}{  MAJOR AXIS|   MINOR AXIS|     VERTICAL|   HORIZONTAL|        TOTAL } GAIN\n{>35}NORMALIZATION FACTOR:{1.2f} db\n\n"
            + "    ---- ANGLES ----                ---- ANGLES ----                ---- ANGLES ----\n"
            + "    THETA      PHI        GAIN      THETA      PHI        GAIN      THETA      PHI       GAIN\n"
            + "   DEGREES   DEGREES        DB     DEGREES   DEGREES        DB     DEGREES   DEGREES       DB"),
        Normalised = Of("{3*10.2f}   {9.2f}{2*10.2f}   {9.2f}{2*10.2f}"),
        GroundWaveTitle = Of(
            "\n\n{>29}------- RADIATED FIELDS NEAR GROUND --------\n\n"
            + "    ------- LOCATION -------     --- E(THETA) ---     ---- E(PHI) ----    --- E(RADIAL) ---\n"
            + "      RHO    PHI        Z           MAG    PHASE         MAG    PHASE        MAG     PHASE\n"
            + "    METERS DEGREES    METERS      VOLTS/M DEGREES      VOLTS/M DEGREES     VOLTS/M  DEGREES"),
        GroundWave = Of("{10.2f}{8.2f}{10.2f}{13.4e}{8.2f}{13.4e}{8.2f}{13.4e}{8.2f}"),
        ElectricTitle = Of(
            "\n\n{>29}-------- NEAR ELECTRIC FIELDS --------\n"
            + "     ------- LOCATION -------     ------- EX ------    ------- EY ------    ------- EZ ------\n" + NearColumns
            + "    METERS    METERS    METERS     VOLTS/M  DEGREES    VOLTS/M   DEGREES     VOLTS/M  DEGREES"),
        MagneticTitle = Of(
            "\n\n{>35}-------- NEAR MAGNETIC FIELDS ---------\n\n"
            + "     ------- LOCATION -------     ------- HX ------    ------- HY ------    ------- HZ ------\n" + NearColumns
            + "    METERS    METERS    METERS      AMPS/M  DEGREES      AMPS/M  DEGREES      AMPS/M  DEGREES"),
        LineFieldTitle = Of(
            "\n\n{>20}-------- NEAR {ELECTRIC FIELD ALONG A LINE, IN VOLTS/M|MAGNETIC FIELD ALONG A LINE, IN AMPS/M} --------\n"
            + "     ------- LOCATION -------     ----- AXIAL -----    -- TRANSVERSE 1 -    -- TRANSVERSE 2 -\n" + NearColumns
            + "    METERS    METERS    METERS              DEGREES              DEGREES              DEGREES"),
        LineIntegral = Of("\n  LINE INTEGRAL           ={2*13.5e} {VOLTS|AMPS}"),
        PathIntegral = Of("  CUMULATIVE LINE INTEGRAL={2*13.5e} {VOLTS|AMPS}"),
        NearField = Of("{3*10.4f}{13.4e}{8.2f}{13.4e}{8.2f}{13.4e}{8.2f}"),
    };

    private static Form Of(string picture) => new(picture, FormStyle.Spaced);
}
