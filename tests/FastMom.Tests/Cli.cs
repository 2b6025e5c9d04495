using System.Text;
using System.Text.Json;
using FastMom.Cli;

namespace FastMom.Tests;

/// <summary>Runs the program in this process.</summary>
internal sealed record Cli(int Status, string Output, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    public static Cli Run(params string[] arguments) => RunWith("", CancellationToken.None, arguments);

    public static Cli RunWith(string input, params string[] arguments) => RunWith(input, CancellationToken.None, arguments);

    public static Cli RunWith(string input, CancellationToken cancellation, params string[] arguments) =>
        Call(arguments, (output, error) => new(() => Bytes(input), output, error) { Cancellation = cancellation });

    /// <summary>Under another name, and with variables such as "FASTMOM_THREADS=2" for its environment.</summary>
    public static Cli RunAs(string name, string input, string[] arguments = null, params string[] variables) =>
        Call(arguments ?? [], (output, error) => new(() => Bytes(input), output, error)
        {
            CalledAs = name,
            Variables = wanted => variables.Select(pair => pair.Split('=')).SingleOrDefault(pair => pair[0] == wanted)?[1],
        });

    public static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "examples", name);

    public static Complex ComplexOf(JsonElement value) => new(value.GetProperty("re").GetDouble(), value.GetProperty("im").GetDouble());

    private static MemoryStream Bytes(string text) => new(Encoding.UTF8.GetBytes(text));

    private static Cli Call(string[] arguments, Func<Stream, Stream, Session> session)
    {
        using MemoryStream output = new(), error = new();
        int status = App.Run(arguments, session(output, error));
        return new(status, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }
}
