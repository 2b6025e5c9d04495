using System.CommandLine;
using FastMom.Cli.FrontEnds;
using FastMom.Cli.Reports;
using FastMom.Cli.Terminal;
using FastMom.Cluster;
using FastMom.Formats;

namespace FastMom.Cli.Commands;

/// <summary>"fastmom run": solves a deck.</summary>
internal sealed class RunCommand
{
    private readonly Argument<string> path = new("DECK") { Description = "A NEC-2 deck, or - for standard input." };
    private readonly Option<double?> reference = CommonOptions.Number(
        "--z0", "OHMS", "The impedance that SWR and S refer to. [default: the Z0 card, or 50]");
    private readonly Option<Formulation?> equation = CommonOptions.Choice<Formulation>(
        "--equation", "nec2 gives NEC-2's numbers; the others converge under --refinement. [default: nec2]");

    private readonly Option<int?> refinement = CommonOptions.Integer(
        "--refinement", "LEVEL", "The mesh level of pocklington and hallen, from 0; with --tolerance, the last to try.");
    private readonly Option<double?> tolerance = CommonOptions.Number(
        "--tolerance", "T", "Refine every run until each impedance is within T of |Z|, by Pocklington's equation unless another is given.");

    private readonly Option<MatrixSolver?> solver =
        CommonOptions.Solver("auto takes the one that is predicted to be quicker, and fits. [default: auto]");
    private readonly Option<double?> accuracy = CommonOptions.Accuracy();
    private readonly Option<SweepMode?> sweep = CommonOptions.Choice<SweepMode>(
        "--sweep", "auto solves a few frequencies and interpolates the others to 1e-4 of |Z|; direct solves each. [default: auto]");
    private readonly Option<bool> trueCurves = CommonOptions.TrueCurves();
    private readonly Option<bool> noConverged = new("--no-converged") { Description = "Leave the converged value out of the summary and the report." };
    private readonly Option<bool> count = new("--count") { Description = "Count the arithmetic operations." };
    private readonly Option<string[]> include = new("--include")
    {
        Description = "Add to the JSON, separated by commas: currents, polarization, ports, peak, converged, or all.",
        HelpName = "PARTS",
    };

    private readonly Option<string> listing =
        new("--listing") { Description = "Write NEC-2's listing to a file, or - for standard output.", HelpName = "FILE" };
    private readonly Option<LayoutName?> layout = CommonOptions.Choice<LayoutName>(
        "--layout", "The listing's columns: fortran is NEC-2D's, which 4nec2 reads. [default: nec2c]");
    private readonly Option<bool> quiet = new("--quiet") { Description = "Leave out the summary." };
    private readonly Option<string> checkpoint = new("--checkpoint")
    {
        Description = "Keep each finished frequency in this file, and resume from it.",
        HelpName = "FILE",
    };

    private readonly DryRun dryRun;
    private readonly Session session;
    private readonly DeckInput input;
    private readonly RunExports exports;
    private readonly CommonOptions common;

    private RunCommand(Command command, Session session)
    {
        this.session = session;
        command.Add(path);
        input = new(command, session);
        Array.ForEach<Option>(
            [reference, equation, refinement, tolerance, trueCurves, noConverged, solver, accuracy, sweep, count, include, listing, layout, quiet, checkpoint],
            command.Add);
        dryRun = new(command, session);
        exports = new(command, session);
        common = new(command, session, [
            "fastmom run examples/yagi.nec",
            "fastmom run examples/dipole.nec --set length=10.2 --frequency 14:14.35:0.05 --z0 75",
            "fastmom run examples/yagi.nec --tolerance 1e-3 --frequency 140:150:1 --touchstone yagi.s1p",
            "fastmom run examples/phased-pair.nec --json --include currents,ports",
            "fastmom -i examples/yagi.nec -o yagi.out",
        ]);
    }

    public static Command Create(Session session)
    {
        var command = new Command("run", "Solve a NEC deck. \"fastmom -i DECK -o LISTING\" or \"fastmom DECK LISTING\" does so in place of nec2c.");
        command.SetAction(new RunCommand(command, session).Run);
        return command;
    }

    private static RunDetails Details(string[] lists)
    {
        RunDetails details = RunDetails.None;
        foreach (string part in lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)))
        {
            details |= part.ToLowerInvariant() switch
            {
                "currents" or "charges" => RunDetails.Currents,
                "polarization" or "polarisation" => RunDetails.Polarization,
                "ports" => RunDetails.Ports,
                "peak" => RunDetails.Peak,
                "converged" => RunDetails.Converged,
                "all" => RunDetails.All,
                _ => throw new InputException($"--include cannot be '{part}'; give currents, polarization, ports, peak, converged or all"),
            };
        }

        return details;
    }

    private int Run(ParseResult parsed)
    {
        (string deckPath, string? listingPath) = (parsed.GetRequiredValue(path), parsed.GetValue(listing));
        DeckInput.RefuseUnknownFlags(parsed, deckPath);
        exports.CheckPaths(parsed, listing, checkpoint);
        LayoutName layoutName = parsed.GetValue(layout) ?? (EngineCall.IsFortran(session) ? LayoutName.Fortran : LayoutName.Nec2c);
        ListingOutput? output = listingPath is null || !session.IsLeader ? null : new(listingPath, layoutName, session);
        if (session.Call != CallKind.Command && !dryRun.IsAsked(parsed))
        {
            output?.Withdraw();
        }

        try
        {
            return Solve(parsed, deckPath, output);
        }
        catch (Exception failure) when (output is not null && failure is not OperationCanceledException && !dryRun.IsAsked(parsed))
        {
            output.WriteFailure(failure);
            throw;
        }
    }

    private int Solve(ParseResult parsed, string deckPath, ListingOutput? output)
    {
        bool json = common.WantsJson(parsed);
        bool listsHere = parsed.GetValue(listing) == "-";
        RunDetails details = Details(CommonOptions.Values(parsed, include));
        CheckFlags(parsed, json, details);
        details &= parsed.GetValue(noConverged) ? ~RunDetails.Converged : RunDetails.All;
        SolverOptions options = common.SolverOptions(parsed, parsed.GetValue(solver), parsed.GetValue(accuracy)) with
        {
            Sweep = parsed.GetValue(sweep) ?? SweepMode.Auto,
            CountOperations = parsed.GetValue(count),
            CheckpointPath = parsed.GetValue(checkpoint),
        };
        DeckOptions reading = input.Options(parsed, new()
        {
            Formulation = parsed.GetValue(equation) ?? Formulation.Nec2,
            Refinement = parsed.GetValue(refinement),
            Tolerance = parsed.GetValue(tolerance),
            TrueCurves = parsed.GetValue(trueCurves),
        });
        string text = input.Read(deckPath);
        var settings = RunSettings.Read(text, session.Variables);
        session.Warn(settings.Warnings);
        (reading, options) = WithSettings(parsed, settings, reading, options);
        Deck deck = reading is { TrueCurves: true, Tolerance: null, Formulation: Formulation.Nec2 }
            ? throw new InputException("NEC-2's method uses the deck's own segments; give --tolerance with --true-curves")
            : input.Parse(text, input.ForDeck(parsed, deckPath, text, reading, mayWrite: !dryRun.IsAsked(parsed)));
        if (parsed.GetValue(equation) == Formulation.Nec2 && deck.Methods.Any(method => method.StandsIn))
        {
            throw new InputException("NEC-2's method cannot model buried wires; leave out --equation nec2");
        }

        double ohms = parsed.GetValue(reference) ?? deck.ReferenceImpedance ?? 50;
        bool summarises = !json && !listsHere && !parsed.GetValue(quiet);
        RunExtras exported = exports.Check(parsed, deck);
        if (dryRun.TryPrint(parsed, json, ranks => deck.Runs.IsEmpty ? null : Forecast.Of(deck.Jobs(RunExtras.None), ranks, options)))
        {
            return App.Solved;
        }

        if (!json && !summarises)
        {
            WarnOfUnseen(parsed);
        }

        bool compares = (summarises || exports.HasReport(parsed)) && !parsed.GetValue(noConverged) && deck.Methods.Any(method => method.Tolerance is null);
        using var writers = new RunWriters();
        exports.AddWriters(writers, deck, ohms);
        SweepWarnings warnings = writers.Watch(new SweepWarnings(deck.Runs.Length))!;
        output?.AddTo(writers, deck, () => [.. settings.Warnings, .. deck.Warnings, .. warnings.All]);
        RunSummary? summary = writers.Watch(summarises ? new RunSummary(deck, ohms) : null);
        RunReport? report = writers.Watch(exports.HasReport(parsed) ? new RunReport(deck, ohms) : null);
        SecondOpinion? opinion = writers.Watch(
            compares || details.HasFlag(RunDetails.Converged) ? new SecondOpinion(deck, ohms, input.Words(parsed, deckPath)) : null);
        RunJson? document = null;
        using var jsonOutput = new PendingOutput(whole => document!.Copy(whole, session.OutputStream, opinion?.Values ?? []));
        document = writers.Watch(json ? new RunJson(jsonOutput, deck, ohms, details) : null);

        deck.Stream(writers.Prepare, options, RunJson.ExtrasFor(details) | exported | (summarises ? RunExtras.Peak : 0));
        if (!session.IsLeader)
        {
            return App.Solved;
        }

        session.Warn(warnings.All);
        writers.End();
        output?.IsWritten = true;
        summary?.WriteTo(session.Out);
        session.Flush();

        // The run's own result is out before any time goes into the converged one.
        opinion?.Study(options);
        if (report is not null)
        {
            exports.WriteReport(report, warnings.All, compares ? opinion : null);
        }

        if (json)
        {
            jsonOutput.Commit();
        }
        else if (summarises && opinion is not null)
        {
            RunSummary.Write(session.Out, opinion);
        }

        // A script must not take a run that missed its tolerance for an answer.
        return warnings.Miss is string miss ? session.Fail(App.Failed, miss) : App.Solved;
    }

    /// <summary>A setting holds where no flag decides the same.</summary>
    private (DeckOptions, SolverOptions) WithSettings(ParseResult parsed, RunSettings settings, DeckOptions reading, SolverOptions options)
    {
        bool isMeshGiven = parsed.GetValue(equation) == Formulation.Nec2 || reading.Refinement is not null;
        return (reading with { Tolerance = reading.Tolerance ?? (isMeshGiven ? null : settings.Tolerance) }, options with
        {
            Solver = parsed.GetValue(solver) ?? settings.Solver ?? options.Solver,
            Sweep = parsed.GetValue(sweep) ?? settings.Sweep ?? options.Sweep,
            Threads = common.Threads(parsed) ?? settings.Threads ?? options.Threads,
        });
    }

    /// <summary>Without the summary and the JSON, these flags show only in some of the exported files.</summary>
    private void WarnOfUnseen(ParseResult parsed)
    {
        if (parsed.GetValue(count) && !exports.HasReport(parsed))
        {
            session.Warn([new("flag-unused", "--count has no effect, since only the summary, --json and --report show operations")]);
        }

        if (parsed.GetValue(reference) is not null && !exports.UseReference(parsed))
        {
            session.Warn([new("flag-unused", "--z0 has no effect, since none of these outputs has an SWR or S-parameters")]);
        }
    }

    private void CheckFlags(ParseResult parsed, bool json, RunDetails details)
    {
        if (parsed.GetValue(reference) is double ohms)
        {
            PortMatrices.RequireReference(ohms);
        }

        string? conflict =
            details != RunDetails.None && !json ? "--include adds to the JSON; add --json"
            : parsed.GetValue(checkpoint) is "" or "-" ? "--checkpoint needs the name of a file"
            : parsed.GetValue(layout) is not null && parsed.GetValue(listing) is null ? "--layout is the listing's; add --listing FILE"
            : json && parsed.GetValue(listing) == "-" ? "the JSON and the listing cannot share standard output; give the listing a file"
            : details != RunDetails.All && details.HasFlag(RunDetails.Converged) && parsed.GetValue(noConverged)
                ? "--include converged and --no-converged contradict each other; keep one"
            : parsed.GetValue(tolerance) is not null
                ? parsed.GetValue(equation) == Formulation.Nec2 ? "NEC-2's method has no limit to refine to; leave out --equation nec2 or --tolerance" : null
            : parsed.GetValue(equation) is not (null or Formulation.Nec2) ? null
            : parsed.GetValue(refinement) is not null
                ? "NEC-2's method uses the deck's own segments; give --equation pocklington or hallen with --refinement"
            : null;
        if (conflict is not null)
        {
            throw new InputException(conflict);
        }
    }
}
