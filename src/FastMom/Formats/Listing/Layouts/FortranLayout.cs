namespace FastMom.Formats.Listing;

/// <summary>The titles and columns of the Fortran NEC-2D, by which 4nec2 finds its numbers.</summary>
internal static class FortranLayout
{
    private const string WireEnd = "  {5}    {5} {5}   {5}";
    private const string Sense = "{LINEAR|RIGHT |LEFT  }";
    private const string NetworkEnds = "    {5} {5} {5} {5}    {11.4e}   {11.4e}   {11.4e}   {11.4e}   {11.4e}   {11.4e}   ";
    private const string CoupledPair = " {4} {4} {5}   {4} {4} {5}  ";
    private const string ThreePhasors = "    {11.4e}  {7.2f}   {11.4e}  {7.2f}   {11.4e}  {7.2f}";
    private const string Excitation = "\n\n\n{>40}- - - EXCITATION - - -\n\n";
    private const string LoadHeading = "\n\n\n{>31}- - - STRUCTURE IMPEDANCE LOADING - - -\n\n";
    private const string Junctions = "\n\n{>9}- MULTIPLE WIRE JUNCTIONS -\n JUNCTION    SEGMENTS  (- FOR END 1, + FOR END 2)";
    private const string ScreenWires = "{>40}RADIAL WIRE GROUND SCREEN\n{>40}{5} WIRES\n{>40}WIRE LENGTH={8.2f} METERS\n{>40}WIRE RADIUS={10.3e} METERS";
    private const string SegmentColumns = "  NO.   NO.     X        Y        Z      LENGTH     REAL        IMAG.       MAG.        PHASE";
    private const string NearColumns = "        X          Y          Z          MAGNITUDE   PHASE      MAGNITUDE   PHASE      MAGNITUDE   PHASE\n";
    private const string LoadValues =
        "   {6*13.4e?}   { SERIES |PARALLEL|SERIES (PER METER) |PARALLEL (PER METER)|FIXED IMPEDANCE |  WIRE  |INSULATION| SHEATH }";

    private const string PortColumns =
        "   TAG   SEG.    VOLTAGE (VOLTS)         CURRENT (AMPS)         IMPEDANCE (OHMS)        ADMITTANCE (MHOS)      POWER\n"
        + "   NO.   NO.    REAL        IMAG.       REAL        IMAG.       REAL        IMAG.       REAL        IMAG.     (WATTS)";

    public static ListingLayout Forms { get; } = new()
    {
        RepeatsLastFields = true,
        Opening = Form.None,
        Banner = Of(
            "1\n\n\n\n{>33}*********************************************\n\n"
            + "{>36}NUMERICAL ELECTROMAGNETICS CODE (NEC-2D)\n{>43}FORMAT, SOLVED BY FASTMOM\n"
            + "{>33}*********************************************\n"
            + "\n\n\n\n{>37}- - - - COMMENTS - - - -\n\n"),
        Comment = Of("{>25}{76text}"),
        HasNotes = true,
        Error = Of(" ***** NEC ERROR - {text}"),
        Card = Of(" ***** DATA CARD NO.{3}   {text} {3} {5} {5} {5} {12.5e} {12.5e} {12.5e} {12.5e} {12.5e} {12.5e}"),
        AfterResults = Of("\n\n\n\n\n"),
        AfterSweep = Form.None,
        RunTime = Of("\n RUN TIME ={1:10.3f}"),

        GeometryTitle = Of(
            "\n\n\n\n{>33}- - - STRUCTURE SPECIFICATION - - -\n\n"
            + "{>37}COORDINATES MUST BE INPUT IN\n{>37}METERS OR BE SCALED TO METERS\n{>37}BEFORE STRUCTURE INPUT IS ENDED\n\n\n"
            + "  WIRE{>79}NO. OF    FIRST  LAST     TAG\n"
            + "  NO.        X1         Y1         Z1          X2         Y2         Z2      RADIUS   SEG.     SEG.   SEG.     NO."),
        Wire = Of(" {5}{3*11.5f} {4*11.5f}" + WireEnd),
        Taper = Of("{>9}ABOVE WIRE IS TAPERED.  SEG. LENGTH RATIO ={9.5f}\n{>33}RADIUS FROM{9.5f} TO{9.5f}"),
        Arc = Of(" {5}  ARC RADIUS ={9.5f}  FROM{8.3f} TO{8.3f} DEGREES{>11}{11.5f}" + WireEnd),
        Helix = Of(
            "     HELIX STRUCTURE-   AXIAL SPACING BETWEEN TURNS ={1:8.3f} TOTAL AXIAL LENGTH ={8.3f}\n"
            + " {0:5}  RADIUS OF HELIX =  {3:8.3f}  {8.3f}  {8.3f}  {8.3f}{>7}{11.5f}{8}    {5} {5}   {5}"),
        Spiral = Of(
            " {5}  HELIX OR SPIRAL OF{10.3f} TURNS, AXIAL LENGTH ={11.5f}{>17}{8:5}    {5} {5}   {5}\n"
            + "{>9}RADIUS FROM{3:10.5f} TO{10.5f}, WIRE RADIUS FROM{10.5f} TO{10.5f}, {LOGARITHMIC|ARCHIMEDEAN}"),
        Catenary = Of("{>9}ABOVE WIRE IS A CATENARY.  TYPE{2}, DISTANCE OR LENGTH ={11.5f}, HEIGHT OR SAG ={11.5f}"),
        Cone = Of("     THE CONE ANGLE OF THE SPIRAL IS{10.4f}"),
        Pitch = Of("     THE PITCH ANGLE IS{10.4f}\n     THE LENGTH OF WIRE/TURN IS{10.4f}"),
        Restored = Of("      SEGMENTS{2} TO{8} ARE THOSE OF A STORED STRUCTURE"),
        Stored = Of("\n STRUCTURE OF{8} SEGMENTS AT{11.4e} MHZ STORED IN {text}\n"),
        Move = Of("      THE STRUCTURE HAS BEEN MOVED, MOVE DATA CARD IS -\n      {3}{5}{7*10.5f}"),
        Rotation = Of("      STRUCTURE ROTATED ABOUT Z-AXIS{3} TIMES.  LABELS INCREMENTED BY{5}"),
        Reflection = Of("      STRUCTURE REFLECTED ALONG THE AXES { |X} { |Y} { |Z}.  TAGS INCREMENTED BY{5}"),
        Scale = Of("      STRUCTURE SCALED BY FACTOR{10.5f}"),
        GroundPlane = Of("\n   GROUND PLANE SPECIFIED."),
        GroundContact = Of("\n   WHERE WIRE ENDS TOUCH GROUND, CURRENT WILL BE INTERPOLATED TO IMAGE IN GROUND PLANE.\n"),
        SegmentCount = Of("\n   TOTAL SEGMENTS USED={5}     NO. SEG. IN A SYMMETRIC CELL={5}     SYMMETRY FLAG={3}"),
        RotationalSymmetry = Of(" STRUCTURE HAS{4} FOLD ROTATIONAL SYMMETRY\n"),
        PlaneSymmetry = Of(" STRUCTURE HAS{2} PLANES OF SYMMETRY\n"),
        JunctionTitle = Of(Junctions),
        NoJunctions = Of(Junctions + "\n  NONE"),
        Junction = Of(" {5}     {20*5}"),
        JunctionContinued = Of("{>11}{20*5}"),
        SegmentTitle = Of(
            "\n\n\n\n{>33}- - - - SEGMENTATION DATA - - - -\n\n{>40}COORDINATES IN METERS\n\n"
            + "{>25}I+ AND I- INDICATE THE SEGMENTS BEFORE AND AFTER I\n\n\n"
            + "  SEG.   COORDINATES OF SEG. CENTER     SEG.     ORIENTATION ANGLES    WIRE    CONNECTION DATA   TAG\n"
            + "  NO.       X         Y         Z       LENGTH     ALPHA     BETA      RADIUS    I-   I    I+    NO."),
        Segment = Of(" {5}{4*10.5f} {3*10.5f} {3*5}  {5}"),

        Frequency = Of("\n\n\n\n{>33}- - - - - - FREQUENCY - - - - - -\n\n{>36}FREQUENCY={11.4e} MHZ\n{>36}WAVELENGTH={11.4e} METERS\n\n\n\n"),
        InteractionRange = Of("{>20}APPROXIMATE INTEGRATION EMPLOYED FOR SEGMENTS MORE THAN{8.3f} WAVELENGTHS APART"),
        ExtendedKernel = Of("\n{>20}THE EXTENDED THIN WIRE KERNEL WILL BE USED"),
        Equation = Of("{>20}{POCKLINGTON'S|HALLEN'S} EQUATION WITH{8} UNKNOWNS WILL BE USED"),
        NoLoads = Of(LoadHeading + "{>35}THIS STRUCTURE IS NOT LOADED"),
        LoadTitle = Of(
            LoadHeading
            + "\n       LOCATION          RESISTANCE   INDUCTANCE  CAPACITANCE       IMPEDANCE (OHMS)     CONDUCTIVITY    TYPE\n"
            + "    ITAG FROM THRU          OHMS        HENRYS       FARADS        REAL      IMAGINARY    MHOS/METER"),
        Load = Of("\n   {3*5?}" + LoadValues),
        LoadOnAll = Of("\n     ALL{1:2*5?}" + LoadValues),
        LoadedTwice = Of("\n{>10}NOTE, SOME OF THE ABOVE SEGMENTS HAVE BEEN LOADED TWICE - IMPEDANCES ADDED"),
        GroundTitle = Of("\n\n\n{>34}- - - ANTENNA ENVIRONMENT - - -\n"),
        Screen = Of(ScreenWires + "\n{>40}MEDIUM UNDER SCREEN -"),
        Ground = Of(
            "{>40}{    FREE SPACE|  PERFECT GROUND|FINITE GROUND.  REFLECTION COEFFICIENT APPROXIMATION|FINITE GROUND.  SOMMERFELD SOLUTION"
            + "|FINITE GROUND.  PERFECT FOR THE CURRENTS}"),
        Soil = Of("{>40}RELATIVE DIELECTRIC CONST.={7.3f}\n{>40}CONDUCTIVITY={10.3e} MHOS/METER\n{>40}COMPLEX DIELECTRIC CONSTANT={0:12.5e}{2:12.5e}"),
        Timing = Of("\n\n\n{>32}- - - MATRIX TIMING - - -\n\n{>24}FILL={2:9.3f} SEC.,  FACTOR={9.3f} SEC."),
        PlaneWave = Of(Excitation + "    PLANE WAVE    THETA={7.2f} DEG,  PHI={7.2f} DEG,  ETA={7.2f} DEG,  TYPE -" + Sense + "=  AXIAL RATIO={6.3f}"),
        ElementaryDipole = Of(
            Excitation + "{>31}POSITION (METERS){>14}ORIENTATION (DEG)=\n{>28}X{>12}Y{>12}Z{>10}ALPHA     BETA    DIPOLE MOMENT\n\n"
            + "    CURRENT SOURCE    {10.5f}   {10.5f}   {10.5f}    {7.2f}   {7.2f}    {8.3f}"),
        NetworkTitle = Of("\n\n\n{>44}- - - NETWORK DATA - - -"),
        LineTitle = Of(
            "\n      - FROM -    - TO -           TRANSMISSION LINE               -  -  SHUNT ADMITTANCES (MHOS)  -  -              LINE\n"
            + "      TAG  SEG.   TAG  SEG.      IMPEDANCE      LENGTH            - END ONE -                 - END TWO -            TYPE\n"
            + "      NO.   NO.   NO.   NO.         OHMS        METERS         REAL          IMAG.         REAL          IMAG."),
        Line = Of(NetworkEnds + "{STRAIGHT|CROSSED }"),
        TwoPortTitle = Of(
            "\n      - FROM -    - TO -                          -  -  ADMITTANCE MATRIX ELEMENTS (MHOS)  -  -\n"
            + "      TAG  SEG.   TAG  SEG.             (ONE,ONE)                   (ONE,TWO)                   (TWO,TWO)\n"
            + "      NO.   NO.   NO.   NO.        REAL          IMAG.         REAL          IMAG.         REAL          IMAG."),
        TwoPort = Of(NetworkEnds + "{>8}"),

        Asymmetry = Of(
            "\n\n\n   MAXIMUM RELATIVE ASYMMETRY OF THE DRIVING POINT ADMITTANCE MATRIX IS{10.3e} FOR SEGMENTS{5} AND{5}\n"
            + "   RMS RELATIVE ASYMMETRY IS{10.3e}"),
        NetworkPortTitle = Of("\n\n\n{>27}- - - STRUCTURE EXCITATION DATA AT NETWORK CONNECTION POINTS - - -\n\n" + PortColumns),
        SourceTitle = Of("\n\n\n{>42}- - - ANTENNA INPUT PARAMETERS - - -\n\n" + PortColumns),
        Port = Of(" {5} {5}{9*12.5e}"),
        CurrentTitle = Of(
            "\n\n\n{>29}- - - CURRENTS AND LOCATION - - -\n\n{>33}DISTANCES IN WAVELENGTHS\n\n\n"
            + "  SEG.  TAG    COORD. OF SEG. CENTER     SEG.            - - - CURRENT (AMPS) - - -\n" + SegmentColumns),
        ChargeTitle = Of(
            "\n\n\n{>34}- - - CHARGE DENSITIES - - -\n\n{>36}DISTANCES IN WAVELENGTHS\n\n\n"
            + "  SEG.  TAG    COORD. OF SEG. CENTER     SEG.          CHARGE DENSITY (COULOMBS/METER)\n" + SegmentColumns),
        OnSegment = Of(" {2*5}{3*9.4f}{9.5f} {3*12.4e}{9.3f}"),
        Power = Of(
            "\n\n\n{>40}- - - POWER BUDGET - - -\n\n"
            + "{>43}INPUT POWER   ={11.4e} WATTS\n"
            + "{>43}RADIATED POWER={11.4e} WATTS\n"
            + "{>43}STRUCTURE LOSS={11.4e} WATTS\n"
            + "{>43}NETWORK LOSS  ={11.4e} WATTS\n"
            + "{>43}EFFICIENCY    ={7.2f} PERCENT"),
        SoilLoss = Of("{>43}SOIL LOSS     ={11.4e} WATTS,{7.2f} PERCENT OF THE INPUT"),
        ReceptionTitle = Of(
            "\n\n\n{>33}- - - RECEIVING PATTERN PARAMETERS - - -\n{>43}ETA={7.2f} DEGREES\n{>43}TYPE -" + Sense + "\n{>43}AXIAL RATIO={6.3f}\n\n"
            + "{>11}THETA      PHI          -  CURRENT  -         SEG\n"
            + "{>11}(DEG)     (DEG)       MAGNITUDE    PHASE      NO.\n"),
        Reception = Of("{>10}{7.2f}   {7.2f}    {11.4e}   {7.2f}    {5}"),
        ReceivingPatternTitle = Of(
            "\n\n\n{>32}- - - NORMALIZED RECEIVING PATTERN - - -\n{>41}NORMALIZATION FACTOR={11.4e}\n"
            + "{>41}ETA={7.2f} DEGREES\n{>41}TYPE -" + Sense + "\n{>41}AXIAL RATIO={6.3f}\n{>41}SEGMENT NO.={5}\n\n"
            + "{>21}THETA      PHI         -  PATTERN  -\n"
            + "{>21}(DEG)     (DEG)        DB        MAGNITUDE\n"),
        ReceivingPattern = Of("{>20}{7.2f}   {7.2f}    {7.2f}    {11.4e}"),
        ImpedanceTitle = Of(
            "\n\n\n{>36}- - - INPUT IMPEDANCE DATA - - -\n{>45}SOURCE SEGMENT NO.{4}\n{>45}NORMALIZATION FACTOR={12.5e}\n\n"
            + "       FREQ.             -  -  UNNORMALIZED IMPEDANCE  -  -                     -  -  NORMALIZED IMPEDANCE  -  -\n"
            + "                   RESISTANCE    REACTANCE      MAGNITUDE    PHASE       RESISTANCE    REACTANCE      MAGNITUDE    PHASE\n"
            + "        MHZ           OHMS          OHMS           OHMS     DEGREES{>47}DEGREES\n"),
        Impedance = Of("   {9.3f}    {12.5e}  {12.5e}   {12.5e}  {7.2f}    {12.5e}  {12.5e}   {12.5e}  {7.2f}"),
        CouplingTitle = Of(
            "\n\n\n{>36}- - - ISOLATION DATA - - -\n\n"
            + "      - - COUPLING BETWEEN - -        MAXIMUM               - - - FOR MAXIMUM COUPLING - - -\n"
            + "            SEG.              SEG.   COUPLING    LOAD IMPEDANCE (2ND SEG.)       INPUT IMPEDANCE\n"
            + "  TAG/SEG.   NO.    TAG/SEG.   NO.      (DB)        REAL         IMAG.         REAL         IMAG."),
        Coupling = Of(CoupledPair + "{9.3f}    {12.5e} {12.5e}  {12.5e} {12.5e}"),
        NoCoupling = Of(CoupledPair + "**ERROR** COUPLING IS NOT BETWEEN 0 AND 1"),

        FarGroundTitle = Of("\n\n\n{>31}- - - FAR FIELD GROUND PARAMETERS - - -\n\n"),
        FarScreen = Of(ScreenWires),
        Cliff = Of(
            "{>40}{LINEAR|CIRCLE} CLIFF\n{>40}EDGE DISTANCE={9.2f} METERS\n{>40}HEIGHT={8.2f} METERS\n"
            + "{>40}SECOND MEDIUM -\n{>40}RELATIVE DIELECTRIC CONST.={7.3f}\n{>40}CONDUCTIVITY={10.3e} MHOS"),
        PatternTitle = Of("\n\n\n{>48}- - - RADIATION PATTERNS - - -"),
        Range = Of("{>54}RANGE={13.6e} METERS\n{>54}EXP(-JKR)/R={12.5e} AT PHASE{7.2f} DEGREES\n"),
        PatternColumns = Of(
            "\n  - - ANGLES - -       {    - POWER|- DIRECTIVE} GAINS -"
            + "       - - - POLARIZATION - - -    - - - E(THETA) - - -    - - - E(PHI) - - -\n"
            + "  THETA     PHI        {VERT.   HOR. |MAJOR   MINOR}"
            + "   TOTAL      AXIAL     TILT   SENSE     MAGNITUDE    PHASE      MAGNITUDE    PHASE \n"
            + " DEGREES  DEGREES       DB      DB      DB        RATIO     DEG.              VOLTS/M    DEGREES      VOLTS/M    DEGREES"),
        Direction = Of(" {7.2f}{9.2f}   {3*8.2f}{11.5f}{9.2f}{        |  LINEAR|  RIGHT |  LEFT  }{15.5e}{9.2f}{15.5e}{9.2f}"),
        Average = Of("\n\n   AVERAGE POWER GAIN={12.5e}       SOLID ANGLE USED IN AVERAGING=({7.4f})*PI STERADIANS.\n\n"),
        NormalisedTitle = Of(
            "\n\n{>37}- - - - NORMALIZED GAIN - - - -\n\n"
            + "{>37}{ MAJOR AXIS| MINOR AXIS|   VERTICAL| HORIZONTAL|      TOTAL} GAIN\n{>38}NORMALIZATION FACTOR ={9.2f} DB\n\n"
            + "    - - ANGLES - -      GAIN           - - ANGLES - -      GAIN           - - ANGLES - -      GAIN\n"
            + "    THETA     PHI        DB            THETA     PHI        DB            THETA     PHI        DB\n"
            + "   DEGREES  DEGREES                   DEGREES  DEGREES                   DEGREES  DEGREES"),
        Normalised = Of(" {2*9.2f} {9.2f}{16.2f}{9.2f} {9.2f}{16.2f}{9.2f} {9.2f}"),
        GroundWaveTitle = Of(
            "\n\n\n{>29}- - - RADIATED FIELDS NEAR GROUND - - -\n\n"
            + "        - - - LOCATION - - -          - - E(THETA) - -        - - E(PHI) - -        - - E(RADIAL) - -\n"
            + "       RHO      PHI         Z            MAG      PHASE         MAG      PHASE         MAG      PHASE\n"
            + "     METERS   DEGREES    METERS        VOLTS/M   DEGREES      VOLTS/M   DEGREES      VOLTS/M   DEGREES\n"),
        GroundWave = Of("   {9.2f}  {7.2f}  {9.2f}" + ThreePhasors),
        ElectricTitle = Of(
            "\n\n\n{>35}- - - NEAR ELECTRIC FIELDS - - -\n\n"
            + "            -  LOCATION  -                     -  EX  -               -  EY  -               -  EZ  -\n" + NearColumns
            + "      METERS     METERS     METERS        VOLTS/M   DEGREES      VOLTS/M   DEGREES      VOLTS/M   DEGREES"),
        MagneticTitle = Of(
            "\n\n\n{>35}- - - NEAR MAGNETIC FIELDS - - -\n\n"
            + "            -  LOCATION  -                     -  HX  -               -  HY  -               -  HZ  -\n" + NearColumns
            + "      METERS     METERS     METERS         AMPS/M   DEGREES       AMPS/M   DEGREES       AMPS/M   DEGREES"),
        LineFieldTitle = Of(
            "\n\n\n{>25}- - - NEAR {ELECTRIC FIELD ALONG A LINE, IN VOLTS/M|MAGNETIC FIELD ALONG A LINE, IN AMPS/M} - - -\n\n"
            + "            -  LOCATION  -                   -  AXIAL  -          - TRANSVERSE 1 -       - TRANSVERSE 2 -\n" + NearColumns
            + "      METERS     METERS     METERS                  DEGREES                DEGREES                DEGREES"),
        LineIntegral = Of("\n     LINE INTEGRAL           ={2*13.5e} {VOLTS|AMPS}"),
        PathIntegral = Of("     CUMULATIVE LINE INTEGRAL={2*13.5e} {VOLTS|AMPS}"),
        NearField = Of("    {9.4f}  {9.4f}  {9.4f}" + ThreePhasors),
    };

    private static Form Of(string picture) => new(picture, FormStyle.Rigid);
}
