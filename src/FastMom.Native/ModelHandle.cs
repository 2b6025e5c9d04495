using FastMom.Formats;

namespace FastMom.Native;

/// <summary>A <c>fastmom_model</c>: an antenna that is built up by calls, and its method.</summary>
/// <param name="cards">The deck that it comes from, which has no runs for a new model.</param>
/// <param name="start">The model to begin with, and the fields that the deck asks of it.</param>
internal sealed class ModelHandle(Deck cards, DeckRun start) : ISettable, ISubject
{
    private readonly Lock gate = new();

    /// <summary>The host may add sources or ask for ports on any segment.</summary>
    private Method method = start.Method with { OwnPortsOnly = false };
    private Cliff cliff = start.Cliff;
    private bool? connectsToGround = start.Antenna.ConnectsToGround;

    public ModelHandle()
        : this(Deck.Of([]), DeckRun.Of(new(), new()))
    {
    }

    public string Kind => "fastmom_model";

    public List<Wire> Wires { get; } = [.. start.Antenna.Wires];

    public List<Source> Sources { get; } = [.. start.Antenna.Sources];

    public List<Load> Loads { get; } = [.. start.Antenna.Loads];

    public List<Network> Networks { get; } = [.. start.Antenna.Networks];

    public Ground Ground { get; set; } = start.Antenna.Ground;

    public static ModelHandle Of(nint handle) => Handles.Find<ModelHandle>(handle, "fastmom_model");

    public static Formulation FormulationOf(double number) =>
        new SettingValue(Setting.Formulation, number).OneOf(Formulation.Nec2, Formulation.Pocklington, Formulation.Hallen);

    /// <summary>Runs an export that changes a model, with the model locked.</summary>
    public static Status Edit<TArguments>(nint handle, TArguments arguments, Action<ModelHandle, TArguments> change) =>
        Boundary.Guard((handle, arguments, change), static call =>
        {
            ModelHandle model = Of(call.handle);
            lock (model.gate)
            {
                call.change(model, call.arguments);
            }
        });

    /// <summary>The model as it is now, with its cliff and its fields.</summary>
    public static DeckRun RunOf(nint handle) => Of(handle).Snapshot();

    public Deck At(Frequency[] frequencies)
    {
        if (frequencies.Length == 0)
        {
            throw new CallException(Status.BadArgument, $"a model has no frequencies of its own; give at least one");
        }

        if (frequencies[0] != start.Frequency && cards.CardWithoutFrequency is { } card)
        {
            throw card.Refuse($"is defined at the deck's first frequency, and a changed deck cannot take that from the solve; add an FR card");
        }

        DeckRun run = Snapshot();
        return cards.With([run], frequencies, run.Antenna.Loads.IsEmpty ? [] : MetalCheck.Of(run.Antenna, start.Antenna.SegmentCount));
    }

    public void Set(SettingValue value)
    {
        lock (gate)
        {
            if (value.Setting == Setting.ConnectsToGround)
            {
                connectsToGround = value.IsAutomatic ? null : value.Flag;
                return;
            }

            if (value.Setting == Setting.Cliff)
            {
                cliff = value.OneOf(Cliff.None, Cliff.Linear, Cliff.Circular);
                return;
            }

            method = value.Setting switch
            {
                Setting.Formulation => method with { Formulation = FormulationOf(value.Number) },
                Setting.ExtendedKernel => method with { ExtendedKernel = value.Flag },
                Setting.InteractionRange => method with { InteractionRange = value.Positive },
                Setting.Refinement => method with { Refinement = value.Level },
                Setting.Tolerance => method with { Tolerance = value.Tolerance },
                Setting.TrueCurves => method with { TrueCurves = value.Flag },
                _ => throw value.NotOf(this),
            };
        }
    }

    private DeckRun Snapshot()
    {
        lock (gate)
        {
            var antenna = new Antenna
            {
                Wires = [.. Wires],
                Sources = [.. Sources],
                Loads = [.. Loads],
                Networks = [.. Networks],
                Ground = Ground,
                ConnectsToGround = connectsToGround,
            };
            return start.With(antenna, method, cliff);
        }
    }
}
