using System.Text.Json;

namespace FastMom.Formats;

/// <summary>The parts of the JSON that are written only on request, because they are bulky or take time.</summary>
[Flags]
internal enum RunDetails
{
    None = 0,
    Currents = 1,
    Polarization = 2,
    Ports = 4,
    Peak = 8,
    Converged = 16,
    All = Currents | Polarization | Ports | Peak | Converged,
}

/// <summary>The JSON of a solved deck, as docs/json.md describes it.</summary>
internal sealed class RunJson : IRunWriter
{
    private readonly Stream stream;
    private readonly Utf8JsonWriter writer;
    private readonly FieldJson fields;
    private readonly double referenceImpedance;
    private readonly RunDetails details;

    /// <summary>Where each run's sources lie in the stream.</summary>
    private readonly List<(long Start, long End)> sourceBytes = [];

    public RunJson(Stream stream, Deck? deck, double referenceImpedance, RunDetails details)
    {
        this.stream = stream;
        this.referenceImpedance = referenceImpedance;
        this.details = details;
        writer = Json.Begin(stream);
        fields = new(writer);
        writer.WriteStartArray("comments");
        foreach (string comment in deck?.Comments ?? [])
        {
            writer.WriteStringValue(comment);
        }

        writer.WriteEndArray();
        writer.WriteNumber("referenceImpedance", referenceImpedance);
        writer.WriteWarnings(deck?.Warnings ?? []);
        WriteIfAny("stored", deck?.Stored ?? [], file =>
        {
            writer.WriteString("file", file.Name);
            writer.WriteNumber("line", file.Line);
            writer.WriteNumber("segmentCount", file.Segments);
            writer.WriteNumber("frequencyMHz", file.Frequency.Megahertz);
        });
        writer.WriteStartArray("runs");
    }

    private long Position => writer.BytesCommitted + writer.BytesPending;

    public static RunExtras ExtrasFor(RunDetails details) =>
        (details.HasFlag(RunDetails.Ports) ? RunExtras.Ports : 0) | (details.HasFlag(RunDetails.Peak) ? RunExtras.Peak | RunExtras.AverageGain : 0);

    public void Add(RunResult result)
    {
        Solution solution = result.Solution;
        writer.WriteStartObject();
        writer.WriteNumber("frequencyMHz", solution.Frequency.Megahertz);
        writer.WriteEquation(solution.Method.Formulation);
        writer.WriteBoolean("extendedKernel", solution.Method.ExtendedKernel);
        writer.WriteNumber("segmentCount", solution.Mesh.Segments.Length);
        WriteGround(solution.Antenna.Ground);
        long start = Position;
        WriteSources(solution, converged: null);
        sourceBytes.Add((start, Position));
        WriteRefinement(solution);
        WriteInterpolation(solution.Interpolation);
        WriteDrive(solution);
        writer.WriteObjects(
            "patterns", result.Patterns, pattern => fields.WritePattern(pattern, details.HasFlag(RunDetails.Polarization)));
        WriteOptionalParts(result);
        writer.WriteWarnings(result.Warnings);
        writer.WriteReal("condition", solution.Condition);
        writer.WriteCost("cost", solution.Cost);
        writer.WriteEndObject();
        writer.Flush();
    }

    public void End()
    {
        writer.WriteEndArray();
        writer.End(stream);
    }

    /// <summary>Copies the finished document. Which runs get converged values is known only after the last, so they are put in here.</summary>
    public void Copy(Stream from, Stream to, IEnumerable<(int Number, Solution Solution, ConvergedValue Value)> converged)
    {
        byte[] buffer = new byte[1 << 16];
        foreach ((int number, Solution solution, ConvergedValue value) in converged)
        {
            // Sources that are written at the same depth, after another member, have the same indents and commas.
            using var text = new MemoryStream();
            var again = new RunJson(text, deck: null, referenceImpedance, details);
            again.writer.WriteStartObject();
            again.WriteGround(solution.Antenna.Ground);
            int skipped = (int)again.Position;
            again.WriteSources(solution, value);
            again.writer.Dispose();

            CopyUpTo(sourceBytes[number - 1].Start);
            to.Write(text.ToArray().AsSpan(skipped));
            from.Position = sourceBytes[number - 1].End;
        }

        CopyUpTo(from.Length);

        void CopyUpTo(long end)
        {
            while (from.Position < end)
            {
                to.Write(buffer, 0, from.Read(buffer, 0, (int)Math.Min(buffer.Length, end - from.Position)));
            }
        }
    }

    private void WriteSources(Solution solution, ConvergedValue? converged)
    {
        writer.WriteObjects("sources", solution.Sources.Index(), source =>
        {
            WritePort(source.Item);
            writer.WriteReal("swr", source.Item.Swr(referenceImpedance));
            if (solution.Convergence is not null)
            {
                writer.WriteReal("errorEstimate", source.Item.ErrorEstimate);
            }

            if (converged?.Sources.ElementAtOrDefault(source.Index) is { ErrorEstimate: not null } limit)
            {
                writer.WriteStartObject("converged");
                writer.WriteComplex("impedance", limit.Impedance);
                writer.WriteReal("errorEstimate", limit.ErrorEstimate);
                writer.WriteEndObject();
            }
            else if (details.HasFlag(RunDetails.Converged))
            {
                writer.WriteNull("converged");
            }
        });
        if (converged is not null)
        {
            writer.WriteStartObject("converged");
            writer.WriteReal("peakGainDbi", converged.PeakGainDbi);
            writer.WriteString("reason", converged.Reason);
            writer.WriteEndObject();
        }
    }

    private void WriteRefinement(Solution solution)
    {
        if (solution.Convergence is ConvergenceStatus status)
        {
            writer.WriteStartObject("refinement");
            writer.WriteStatus(status);
            writer.WriteReal("tolerance", solution.Method.Tolerance);
            writer.WriteReal("level", solution.Method.Refinement);
            writer.WriteCurves(solution.Antenna.HasCurves ? solution.Method.TrueCurves : null);
            writer.WriteEndObject();
        }
    }

    private void WriteInterpolation(Interpolation? fit)
    {
        if (fit is null)
        {
            writer.WriteNull("interpolation");
            return;
        }

        WriteObject("interpolation", ("errorEstimate", fit.ErrorEstimate), ("checkedError", fit.CheckedError), ("samples", fit.Samples));
    }

    private void WritePort(PortResult port)
    {
        writer.WriteNumber("tag", port.Tag);
        writer.WriteNumber("segment", port.Segment);
        writer.WriteComplex("impedance", port.Impedance);
        writer.WriteComplex("voltage", port.Voltage);
        writer.WriteComplex("current", port.Current);
        writer.WriteReal("power", port.Power);
    }

    private void WriteGround(Ground ground)
    {
        writer.WriteStartObject("ground");
        writer.WriteString("kind", ground.Kind.Word());
        if (ground.HasSoil)
        {
            WriteSoil(ground.Soil);
        }

        if (ground.Screen is { } screen)
        {
            WriteObject("screen", ("count", screen.Count), ("length", screen.Length), ("wireRadius", screen.WireRadius));
        }

        if (ground.SecondMedium is { } medium)
        {
            writer.WriteStartObject("secondMedium");
            WriteSoil(medium.Soil);
            writer.WriteReal("distance", medium.Distance);
            writer.WriteReal("drop", medium.Drop);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }

    private void WriteSoil(Soil soil)
    {
        writer.WriteReal("permittivity", soil.Permittivity);
        writer.WriteReal("conductivity", soil.Conductivity);
    }

    private void WriteDrive(Solution solution)
    {
        switch (solution.Antenna.Sources[0])
        {
            case PlaneWave wave:
                WriteObject("planeWave", ("theta", wave.Theta), ("phi", wave.Phi), ("polarization", wave.Polarization),
                    ("axialRatio", wave.AxialRatio));
                break;
            case ElementaryDipole dipole:
                writer.WriteStartObject("elementaryDipole");
                fields.WritePoint("position", dipole.Position);
                fields.WritePoint("moment", dipole.Moment);
                writer.WriteEndObject();
                break;
        }

        (PowerBudget power, bool fed) = (solution.Power, !solution.Sources.IsEmpty);
        WriteObject(
            "power", ("input", fed ? power.Input : null), ("radiated", fed ? power.Radiated : null),
            ("structureLoss", power.StructureLoss),
            ("networkLoss", power.NetworkLoss), ("efficiency", power.Efficiency), ("balance", power.Balance), ("soilLoss", power.SoilLoss));
    }

    private void WriteOptionalParts(RunResult result)
    {
        Solution solution = result.Solution;
        if (details.HasFlag(RunDetails.Peak) && result.Fields.Peak is { } peak)
        {
            WriteObject(
                "peak", ("gainDbi", peak.MaxGainDbi), ("theta", peak.Peak.Theta), ("phi", peak.Peak.Phi),
                ("frontToBackDb", peak.FrontToBackDb), ("frontToRearDb", peak.FrontToRearDb), ("averageGain", result.Fields.AverageGain));
        }

        WriteIfAny("networkPorts", solution.NetworkPorts, WritePort);
        WriteIfAny("groundWaves", result.GroundWaves, fields.WriteGroundWave);
        WriteIfAny("nearFields", result.NearFields, fields.WriteNearField);
        if (result.Coupling is { } coupled)
        {
            WriteCoupling(coupled);
        }

        if (details.HasFlag(RunDetails.Ports) && result.Ports is { } ports)
        {
            WritePorts(ports);
        }

        if (details.HasFlag(RunDetails.Currents))
        {
            writer.WriteObjects("currents", solution.Segments, segment =>
            {
                writer.WriteNumber("tag", segment.Tag);
                writer.WriteNumber("segment", segment.Segment);
                fields.WritePoint("start", segment.Start);
                fields.WritePoint("end", segment.End);
                writer.WriteComplex("current", segment.Current);
                writer.WriteComplex("charge", segment.Charge);
            });
        }
    }

    private void WriteCoupling(PortMatrices ports)
    {
        int count = ports.Segments.Length;
        IEnumerable<(int First, int Second)> pairs =
            Enumerable.Range(0, count)
                .SelectMany(first => Enumerable.Range(first + 1, count - first - 1).Select(second => (first, second)));
        writer.WriteObjects("coupling", pairs, pair =>
        {
            Coupling? coupling = ports.MaximumCoupling(pair.First, pair.Second);
            writer.WriteNumber("segment1", ports.Segments[pair.First]);
            writer.WriteNumber("segment2", ports.Segments[pair.Second]);
            writer.WriteReal("maximumDb", coupling?.Decibels);
            writer.WriteComplex("loadImpedance", coupling?.LoadImpedance);
            writer.WriteComplex("inputImpedance", coupling?.InputImpedance);
        });
    }

    private void WritePorts(PortMatrices ports)
    {
        writer.WriteStartObject("ports");
        writer.WriteStartArray("segments");
        foreach (int segment in ports.Segments)
        {
            writer.WriteNumberValue(segment);
        }

        writer.WriteEndArray();
        WriteMatrix("z", ports.Impedance);
        WriteMatrix("y", ports.Admittance);
        WriteMatrix("s", () => ports.Scattering(referenceImpedance));
        writer.WriteEndObject();
    }

    private void WriteMatrix(string name, Func<Complex[,]> compute)
    {
        Complex[,] matrix;
        try
        {
            matrix = compute();
        }
        catch (SolverException)
        {
            // A multiport need not have every one of its matrices.
            writer.WriteNull(name);
            return;
        }

        writer.WriteStartArray(name);
        for (int row = 0; row < matrix.GetLength(0); row++)
        {
            writer.WriteStartArray();
            for (int column = 0; column < matrix.GetLength(1); column++)
            {
                writer.WriteComplexValue(matrix[row, column]);
            }

            writer.WriteEndArray();
        }

        writer.WriteEndArray();
    }

    private void WriteIfAny<TItem>(string name, ImmutableArray<TItem> items, Action<TItem> writeMembers)
    {
        if (!items.IsEmpty)
        {
            writer.WriteObjects(name, items, writeMembers);
        }
    }

    private void WriteObject(string name, params ReadOnlySpan<(string Name, double? Value)> members)
    {
        writer.WriteStartObject(name);
        foreach ((string member, double? value) in members)
        {
            writer.WriteReal(member, value);
        }

        writer.WriteEndObject();
    }
}
