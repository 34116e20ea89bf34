using System.CommandLine;
using LossCluster.Reports.Html;
using LossCluster.Studies;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Results;

namespace LossCluster.Cli.Commands;

internal static class ReportCommand
{
    private static readonly Argument<string> Result = new("RESULT") { Description = "A result that was saved as JSON" };

    public static Command Create()
    {
        var command = new Command("report", "Makes a web page of a saved result, with plots") { Result, ResultOutput.Output };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        string input = parsed.GetRequiredValue(Result);
        var file = parsed.GetValue(ResultOutput.Output) is { } path ? new OutputFile(ResultOutput.Output.Name, path, input) : null;
        var result = StudyResult.Load(input);
        if (HasNulls(result))
        {
            throw new StudyException(new Place(Quote.Printable(input)), "this is not a whole result: one of its lists holds a null");
        }

        void Write(Stream stream) => ResultOutput.WriteText(stream, text => HtmlReport.Write(result, text));
        if (file is null)
        {
            Write(Console.OpenStandardOutput());
        }
        else
        {
            file.Write(Write);
        }

        return ExitStatus.Done;
    }

    // The JSON reader refuses a null for a property, but not for an item of a list.
    private static bool HasNulls(StudyResult result)
    {
        static bool HasNull(IEnumerable<object>? items) => items?.Any(item => item is null) == true;
        return HasNull(result.Points) || HasNull(result.Searches) || result.Points.Any(point =>
            HasNull(point.Estimates) || HasNull(point.Warnings) || HasNull(point.Notes) || HasNull(point.RoomLaw?.Terms));
    }
}
