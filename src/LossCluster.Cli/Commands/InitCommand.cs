using System.CommandLine;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Models;

namespace LossCluster.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        string[] kinds = [.. ModelReader.Kinds.Select(known => known.Name)];
        Argument<string> kind = new("KIND") { Description = string.Join(", ", kinds) };
        Command command = new("init", "Prints a commented study to start from") { kind };
        command.SetAction(parsed =>
        {
            string name = new Setting("kind", new Scalar(new Place("init"), parsed.GetRequiredValue(kind))).Word(kinds);
            using var template = typeof(InitCommand).Assembly.GetManifestResourceStream($"{name}.yaml")
                ?? throw new IOException($"there is no template for {name}");
            template.CopyTo(Console.OpenStandardOutput());
        });
        return command;
    }
}
