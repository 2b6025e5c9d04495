using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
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

    private interface IChoice
    {
        string[] Names { get; }
    }

    /// <summary>The library's own help option looks its description up in resources, which takes a twentieth of a short run.</summary>
    public static Option<bool> HelpWith(string[] examples) => new("--help", "-h")
    {
        Description = "Show help and usage information",
        Arity = ArgumentArity.Zero,
        Action = new HelpWithExamples(examples),
    };

    public static Option<bool> TrueCurves() =>
        new("--true-curves") { Description = "Refine arcs, helices and catenaries (GA, GH, CW) toward their curves, and not as the polygons of their segments." };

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
        where TEnum : struct, Enum => new ChoiceOption<TEnum>(name, allowed) { Description = description };

    /// <summary>The values of a flag that may be repeated. Where it is absent, the parser would make the empty array by reflection.</summary>
    public static string[] Values(ParseResult parsed, Option<string[]> option) => parsed.GetResult(option) is null ? [] : parsed.GetValue(option)!;

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    public int? Threads(ParseResult parsed) => parsed.GetValue(threads);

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
            CustomParser = argument => parse(argument.Tokens[0].Value) ?? Refuse<TValue>(argument, name, expected),
        };

    private static TValue? Refuse<TValue>(ArgumentResult argument, string name, string expected)
        where TValue : struct
    {
        argument.AddError($"{name} cannot be '{argument.Tokens[0].Value}'; give {expected}.");
        return null;
    }

    /// <summary>An enumeration's names come from reflection, which is slow to start, so only a given flag and the help ask for them.</summary>
    private sealed class ChoiceOption<TEnum> : Option<TEnum?>, IChoice
        where TEnum : struct, Enum
    {
        private readonly TEnum[] allowed;

        public ChoiceOption(string name, TEnum[] allowed)
            : base(name)
        {
            this.allowed = allowed;
            Arity = ArgumentArity.ExactlyOne;
            CustomParser = Parse;
        }

        public string[] Names => Array.ConvertAll(Values, value => value.ToString().ToLowerInvariant());

        private TEnum[] Values => allowed.Length > 0 ? allowed : Enum.GetValues<TEnum>();

        private TEnum? Parse(ArgumentResult argument)
        {
            int index = Array.IndexOf(Names, argument.Tokens[0].Value.ToLowerInvariant().Replace('é', 'e'));
            return index >= 0 ? Values[index] : Refuse<TEnum>(argument, Name, string.Join(" or ", Names));
        }
    }

    private sealed class HelpWithExamples(string[] examples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            foreach (Option option in parseResult.CommandResult.Command.Options)
            {
                option.HelpName = option is IChoice choice ? string.Join('|', choice.Names) : option.HelpName;
            }

            int status = new HelpAction().Invoke(parseResult);
            parseResult.InvocationConfiguration.Output.WriteLine("Examples:\n  " + string.Join("\n  ", examples));
            return status;
        }
    }
}
