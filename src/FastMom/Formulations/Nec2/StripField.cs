using System.Diagnostics;
using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>
/// The free-space field of one segment after another on a strip of observers. Each step is a short loop of its own over the
/// strip, so that the processor overlaps the long chains of neighbouring groups. Every choice of rule is made lane by lane,
/// so an entry does not depend on which rows share its group.
/// </summary>
internal sealed unsafe class StripField<T>(Method method, Scratch scratch)
    where T : unmanaged, ILane<T>
{
    /// <summary>The most rows in a strip: its waves and fields then fit the first-level cache.</summary>
    public const int Rows = 128;

    /// <summary>The number of no segment, and of no group's owner.</summary>
    private const int Unknown = -1;

    private readonly bool extended = method.ExtendedKernel;
    private readonly Wave<T>* centres = scratch.Take<Wave<T>>(MostGroups);
    private readonly int* nearGroups = scratch.Take<int>(MostGroups);

    /// <summary>For each group, the number of the segment whose end its wave in <see cref="ends"/> belongs to, or 0.</summary>
    private readonly int* endOwner = scratch.Take<int>(MostGroups);

    private Wave<T>* starts = scratch.Take<Wave<T>>(MostGroups);
    private Wave<T>* ends = scratch.Take<Wave<T>>(MostGroups);
    private int segmentNumber;

    public static int MostGroups => Rows / T.Count;

    /// <summary>The distance from which a segment acts as a point.</summary>
    public double Range { get; } = 2 * Math.PI * method.InteractionRange;

    public int Groups { get; private set; }

    /// <summary>Their directions may be changed between segments, but not their positions.</summary>
    public Observer<T>* Observers { get; } = scratch.Take<Observer<T>>(MostGroups);

    public TermFields<T>* Fields { get; } = scratch.Take<TermFields<T>>(MostGroups);

    public void Begin(ReadOnlySpan<Observer<T>> observers)
    {
        observers.CopyTo(new(Observers, MostGroups));
        Groups = observers.Length;
        new Span<int>(endOwner, Groups).Clear();
        segmentNumber = 0;
    }

    /// <summary>Overwrites <see cref="Fields"/>.</summary>
    /// <param name="source">The segment.</param>
    /// <param name="rule">Its rule.</param>
    /// <param name="continues">Whether it starts exactly where the last one ended, so that those waves are known.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(in WideFilament<T> source, in FieldRule rule, bool continues)
    {
        Debug.Assert(segmentNumber > 0 || !continues, "The first segment of a strip has no waves to take over.");
        int nearCount = FromCentre(source);
        Wave<T>* known = ends;
        ends = starts;
        starts = known;
        int previous = segmentNumber++;
        if (nearCount == 0)
        {
            return;
        }

        FromEnd(source.Start, starts, nearCount, continues ? previous : Unknown);
        FromEnd(source.End, ends, nearCount, Unknown);
        T roughRange = rule.Panels > 1 ? double.PositiveInfinity : Potential<T>.CloseRange * source.Half;
        for (int near = 0; near < nearCount; near++)
        {
            int group = nearGroups[near];
            endOwner[group] = segmentNumber;
            ref Observer<T> observer = ref Observers[group];
            ref Wave<T> start = ref starts[group], centre = ref centres[group], end = ref ends[group];
            ref TermFields<T> fields = ref Fields[group];
            if (extended)
            {
                SegmentKernel<T>.Extended(source, rule, observer, start, centre, end, out fields);
            }
            else
            {
                SegmentKernel<T>.Thin(source, observer, start, centre, end, out fields);
                if (T.AnyLess(centre.Distance, roughRange))
                {
                    SegmentKernel<T>.RefineThin(source, rule.Panels, observer, start, centre, end, ref fields);
                }
            }

            if (rule.IsTiny)
            {
                TinySegment<T>.Mend(source, observer, centre.Distance, extended, ref fields);
            }

            if (T.AnyLess(Range, centre.Distance))
            {
                ReplaceFarLanes(source, group);
            }
        }
    }

    /// <summary>Finishes the groups that lie wholly out of range, and lists the others.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private int FromCentre(in WideFilament<T> source)
    {
        WideVector<T> centre = source.Centre;
        T range2 = Range * Range;
        int nearCount = 0;
        for (int group = 0; group < Groups; group++)
        {
            ref Observer<T> observer = ref Observers[group];
            WideVector<T> offset = observer.Position - centre;
            T distance2 = offset.NormPlus(observer.RadiusSquared);
            var wave = new Wave<T>(distance2);
            if (T.AnyLess(distance2, range2))
            {
                centres[group] = wave;
                nearGroups[nearCount++] = group;
            }
            else
            {
                SegmentKernel<T>.Point(source, observer, offset, wave, out Fields[group]);
            }
        }

        return nearCount;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void FromEnd(in WideVector<T> end, Wave<T>* waves, int nearCount, int knownOwner)
    {
        WideVector<T> from = end;
        for (int near = 0; near < nearCount; near++)
        {
            int group = nearGroups[near];
            if (endOwner[group] != knownOwner)
            {
                waves[group] = new((Observers[group].Position - from).NormPlus(Observers[group].RadiusSquared));
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void ReplaceFarLanes(in WideFilament<T> source, int group)
    {
        WideVector<T> offset = Observers[group].Position - source.Centre;
        SegmentKernel<T>.Point(source, Observers[group], offset, centres[group], out TermFields<T> far);
        Fields[group].ReplaceUnlessLess(centres[group].Distance, Range, far);
    }
}
