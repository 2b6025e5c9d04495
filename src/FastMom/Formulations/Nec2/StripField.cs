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

    private readonly bool extended = method.ExtendedKernel;
    private readonly Wave<T>* centres = scratch.Take<Wave<T>>(MostGroups);
    private readonly Separation<T>* separations = scratch.Take<Separation<T>>(MostGroups);
    private readonly SegmentView<T>* views = scratch.Take<SegmentView<T>>(MostGroups);

    /// <summary>The groups with a lane in range of the segment, those without, and those in range that lack the wave of its start.</summary>
    private readonly int* nearGroups = scratch.Take<int>(MostGroups);
    private readonly int* farGroups = scratch.Take<int>(MostGroups);
    private readonly int* newGroups = scratch.Take<int>(MostGroups);

    /// <summary>The places in <see cref="nearGroups"/> of the groups with a lane close to the segment, and their ∫dt/R.</summary>
    private readonly int* closePlaces = scratch.Take<int>(MostGroups);
    private readonly T* statics = scratch.Take<T>(MostGroups);

    /// <summary>For each group, the number of the segment whose end its wave in <see cref="ends"/> belongs to, or 0.</summary>
    private readonly int* endOwner = scratch.Take<int>(MostGroups);

    private Wave<T>* starts = scratch.Take<Wave<T>>(MostGroups);
    private Wave<T>* ends = scratch.Take<Wave<T>>(MostGroups);
    private int segmentNumber;
    private int nearCount;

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
        FromCentre(source.Centre);
        Wave<T>* known = ends;
        ends = starts;
        starts = known;
        int previous = segmentNumber++, newCount = 0;
        for (int near = 0; near < nearCount; near++)
        {
            int group = nearGroups[near];
            newGroups[newCount] = group;
            newCount += continues && endOwner[group] == previous ? 0 : 1;
            endOwner[group] = segmentNumber;
        }

        FromEnd(source.Start, starts, newGroups, newCount);
        FromEnd(source.End, ends, nearGroups, nearCount);
        Recompute(source, rule);
    }

    /// <summary>Overwrites <see cref="Fields"/> with those of the last segment along the observers' present directions, from its waves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Recompute(in WideFilament<T> source, in FieldRule rule)
    {
        AsPoints(source);
        View(source);
        T potentialShare = extended ? TubeCorrection<T>.PotentialShare(source) : 1.0;
        for (int near = 0; near < nearCount; near++)
        {
            int group = nearGroups[near];
            SegmentKernel<T>.Thin(source, views[near], starts[group], centres[group], ends[group], potentialShare, out Fields[group]);
        }

        for (int near = 0; near < nearCount && extended && rule.StartIsTube; near++)
        {
            TubeCorrection<T>.AddEnd(source, views[near], starts[nearGroups[near]], -1.0, ref Fields[nearGroups[near]]);
        }

        for (int near = 0; near < nearCount && extended && rule.EndIsTube; near++)
        {
            TubeCorrection<T>.AddEnd(source, views[near], ends[nearGroups[near]], 1.0, ref Fields[nearGroups[near]]);
        }

        if (rule.Panels == 1)
        {
            RefineClose(source.Half, potentialShare);
        }

        Mend(source, rule, potentialShare);
    }

    /// <summary>Finds every group's wave from the centre, and which groups are in range.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void FromCentre(in WideVector<T> centre)
    {
        WideVector<T> from = centre;
        T range2 = Range * Range;
        int groups = Groups, near = 0;
        for (int group = 0; group < groups; group++)
        {
            T distance2 = (Observers[group].Position - from).NormPlus(Observers[group].RadiusSquared);
            separations[group] = new(distance2);
            if (T.AnyLess(distance2, range2))
            {
                nearGroups[near++] = group;
            }
            else
            {
                farGroups[group - near] = group;
            }
        }

        nearCount = near;
        for (int group = 0; group < groups; group++)
        {
            centres[group] = new(separations[group]);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void FromEnd(in WideVector<T> end, Wave<T>* waves, int* groups, int count)
    {
        WideVector<T> from = end;
        for (int at = 0; at < count; at++)
        {
            Observer<T>* observer = Observers + groups[at];
            separations[at] = new((observer->Position - from).NormPlus(observer->RadiusSquared));
        }

        for (int at = 0; at < count; at++)
        {
            waves[groups[at]] = new(separations[at]);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void AsPoints(in WideFilament<T> source)
    {
        for (int far = 0; far < Groups - nearCount; far++)
        {
            int group = farGroups[far];
            SegmentKernel<T>.Point(source, Observers[group], Observers[group].Position - source.Centre, centres[group], out Fields[group]);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void View(in WideFilament<T> source)
    {
        WideVector<T> centre = source.Centre, axis = source.Direction;
        for (int near = 0; near < nearCount; near++)
        {
            views[near] = new(centre, axis, Observers[nearGroups[near]]);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void RefineClose(in T half, in T potentialShare)
    {
        T range = Potential<T>.CloseRange * half;
        int count = 0;
        for (int near = 0; near < nearCount; near++)
        {
            closePlaces[count] = near;
            count += T.AnyLess(centres[nearGroups[near]].Distance, range) ? 1 : 0;
        }

        for (int close = 0; close < count; close++)
        {
            int near = closePlaces[close], group = nearGroups[near];
            statics[close] = Potential<T>.Static(half, views[near].Z, views[near].Rho2, starts[group], ends[group]);
        }

        for (int close = 0; close < count; close++)
        {
            int near = closePlaces[close], group = nearGroups[near];
            SegmentKernel<T>.RefineClose(
                half, statics[close], views[near], starts[group], centres[group], ends[group], potentialShare, ref Fields[group]);
        }
    }

    /// <summary>The rules that few lanes need: at a long segment, inside a tube, at a tiny segment, and out of range.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Mend(in WideFilament<T> source, in FieldRule rule, in T potentialShare)
    {
        for (int near = 0; near < nearCount; near++)
        {
            int group = nearGroups[near];
            ref Wave<T> centre = ref centres[group];
            if (rule.Panels > 1)
            {
                SegmentKernel<T>.RefineLong(
                    source.Half, rule.Panels, views[near], starts[group], centre, ends[group], potentialShare, ref Fields[group]);
            }

            if (extended && T.AnyLess(views[near].Rho2, source.RadiusSquared))
            {
                TubeCorrection<T>.ReplaceInside(source, rule, views[near], starts[group], ends[group], ref Fields[group]);
            }

            if (rule.IsTiny)
            {
                TinySegment<T>.Mend(source, Observers[group], centre.Distance, extended, ref Fields[group]);
            }

            if (T.AnyLess(Range, centre.Distance))
            {
                ReplaceFarLanes(source, group);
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
