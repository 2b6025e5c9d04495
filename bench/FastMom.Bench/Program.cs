using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FastMom.Bench;

if (args is ["lu", .. string[] orders])
{
    LuRace.Run(orders.Length > 0 ? orders.Select(int.Parse) : [256, 512, 1024, 2048, 4096, 8192]);
    return;
}

if (args is ["lists"])
{
    ListRace.Run();
    return;
}

if (args is ["hmat", .. string[] racedDecks])
{
    HmatRace.Run(racedDecks);
    return;
}

if (args is ["large", string solvingProgram, string kinds, string sizes, .. string[] rival])
{
    using var race = new SolverRace(solvingProgram);
    race.Run(kinds, [.. sizes.Split(',').Select(int.Parse)], rival.Length > 0 ? string.Join(' ', rival) : null);
    return;
}

if (args is ["deck", string kind, string size])
{
    Array.ForEach(LargeModels.Cards(kind, int.Parse(size, System.Globalization.CultureInfo.InvariantCulture)), Console.WriteLine);
    return;
}

if (args is ["native", string library])
{
    NativeRace.Run(library);
    return;
}

if (args is ["process", string program, .. string[] folders])
{
    using var race = new ProcessRace(program);
    if (folders.Length == 0)
    {
        race.RunGenerated();
    }

    Array.ForEach(folders, race.RunDecks);
    return;
}

if (args is ["sweeps", string sweepingProgram])
{
    using var race = new ProcessRace(sweepingProgram);
    race.RunSweeps();
    return;
}

if (args is ["radials", string convergingProgram])
{
    RadialRace.Run(convergingProgram);
    return;
}

if (args is ["checks", string checkedProgram, string decks, .. string[] peers])
{
    using var survey = new CheckSurvey(checkedProgram, decks);
    Array.ForEach(peers, survey.TimeListings);
    survey.TimeSummaries();
    survey.CountSilence();
    return;
}

// One process runs a benchmark and its baseline, so that both meet the same machine.
IConfig config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithIterationCount(7).WithToolchain(InProcessEmitToolchain.Instance));
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config);
