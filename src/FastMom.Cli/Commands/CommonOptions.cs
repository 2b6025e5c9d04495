using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Globalization;

namespace FastMom.Cli.Commands;

/// <summary>The flags that every command takes, and the parsers that make all flags refuse bad values alike.</summary>
internal sealed class CommonOptions
{
    private readonly Option<int?> threads = Integer("--threads", "N", "The most threads to use. [default: one on each processor]");
    private readonly Option<double?> memory = Number("--memory", "GB", "The most memory that matrices may take. [default: the machine's]");
    private readonly Option<bool> json = new("--json") { Description = "Write JSON to standard output instead of tables." };
    private readonly Option<Engine?> engine = Choice<Engine>(
        "--engine", "serial is the baseline: scalar fill, unblocked LU, one thread. [default: simd]");
    private readonly Session session;

    /// <summary>Adds the flags to a command, and examples to its help. A command that runs both engines takes no --engine.</summary>
    public CommonOptions(Command command, Session session, string[] examples, bool takesEngine = true, bool takesCluster = true)
    {
        this.session = session;
        if (takesEngine)
        {
            command.Add(engine);
        }

        if (takesCluster)
        {
            command.Add(new Option<bool>(ClusterRun.Flag)
            {
                Description = "Share the work among the ranks of mpirun or srun.",
                Arity = ArgumentArity.Zero,
            });
        }

        command.Add(threads);
        command.Add(memory);
        command.Add(json);
        command.Add(HelpWith(examples));
    }

    public static HelpOption HelpWith(string[] examples) => new("--help", "-h") { Recursive = false, Action = new HelpWithExamples(examples) };

    public static Option<bool> TrueCurves() =>
        new("--true-curves") { Description = "Refine arcs and helices (GA, GH) toward their curves, and not as the polygons of their segments." };

    public static Option<double?> Accuracy() =>
        Number("--accuracy", "E", "How far the compressed solver's impedances may be from the dense solver's, over |Z|. [default: 1e-4]");

    public static Option<MatrixSolver?> Solver(string description) => Choice<MatrixSolver>("--solver", description);

    /// <summary>A finite number, read the same way in every locale.</summary>
    public static Option<double?> Number(string name, string valueName, string description) => Parsed<double>(
        name, valueName, description, "a finite number, with a point for decimals",
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null);

    public static Option<int?> Integer(string name, string valueName, string description) => Parsed<int>(
        name, valueName, description, "a whole number of at most 2147483647",
        text => int.TryParse(text, NumberStyles.Integer | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out int value)
            ? value
            : null);

    /// <summary>One of an enumeration's names, in any case; all of them where <paramref name="allowed"/> is empty.</summary>
    public static Option<TEnum?> Choice<TEnum>(string name, string description, params TEnum[] allowed)
        where TEnum : struct, Enum
    {
        TEnum[] values = allowed.Length > 0 ? allowed : Enum.GetValues<TEnum>();
        string[] names = Array.ConvertAll(values, value => value.ToString().ToLowerInvariant());
        return Parsed<TEnum>(name, string.Join('|', names), description, string.Join(" or ", names), text =>
            Array.IndexOf(names, text.ToLowerInvariant().Replace('é', 'e')) is int index and >= 0 ? values[index] : null);
    }

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    public SolverOptions SolverOptions(ParseResult parsed, MatrixSolver? solver = null, double? accuracy = null)
    {
        var options = new SolverOptions
        {
            Engine = parsed.GetValue(engine) ?? Engine.Simd,
            Solver = solver ?? MatrixSolver.Auto,
            Accuracy = accuracy,
            Threads = parsed.GetValue(threads),
            MemoryLimit = (long?)(parsed.GetValue(memory) * 1e9),
            Progress = session.Progress,
            CancellationToken = session.Cancellation,
        };
        _ = options.ToExecution();
        if (options is { Engine: Engine.Serial, Threads: > 1 })
        {
            session.Warn([new("threads-ignored", "the serial baseline runs on one thread, so --threads has no effect")]);
        }

        if (accuracy is not null && (solver == MatrixSolver.Dense || options.Engine == Engine.Serial))
        {
            session.Warn([new("flag-unused", "--accuracy has no effect, since the dense solver is exact to rounding")]);
        }

        return session.Cluster is null ? options
            : options.Engine == Engine.Serial
                ? throw new InputException("the serial baseline runs in one process; leave out --engine serial or --cluster")
            : session.Cluster.Configure(options);
    }

    private static Option<TValue?> Parsed<TValue>(string name, string valueName, string description, string expected, Func<string, TValue?> parse)
        where TValue : struct => new(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = argument =>
            {
                TValue? value = parse(argument.Tokens[0].Value);
                if (value is null)
                {
                    argument.AddError($"{name} cannot be '{argument.Tokens[0].Value}'; give {expected}.");
                }

                return value;
            },
        };

    private sealed class HelpWithExamples(string[] examples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int status = new HelpAction().Invoke(parseResult);
            parseResult.InvocationConfiguration.Output.WriteLine("Examples:\n  " + string.Join("\n  ", examples));
            return status;
        }
    }
}
