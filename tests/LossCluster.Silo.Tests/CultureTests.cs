using System.Globalization;

namespace LossCluster.Silo.Tests;

/// <summary>The command has no culture, but a program that holds the library may have any.</summary>
[CollectionDefinition(nameof(CultureTests), DisableParallelization = true)]
[Collection(nameof(CultureTests))]
public class CultureTests
{
    [Fact]
    public async Task DecimalCommasInTheHostChangeNoResult()
    {
        const string Study = "{model: {kind: cellular, rings: 1, channels: 4}, seed: 1, stop: {precision: 2.5%, time: 1.5m}, "
            + "sweep: {method: [filtered-gibbs, auto], model.scale: {from: 0.5, to: 1.5, count: 2, scale: log}}, "
            + "search: {vary: model.load, from: 0.01, to: 2.5, blockingAtMost: 0.015}}";
        string plain = Digits.Of(await Engines.RunAsync(Study));
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        commas.NumberFormat.NumberGroupSeparator = ".";
        commas.NumberFormat.NegativeSign = "−";
        try
        {
            CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = commas;
            Assert.Equal(plain, Digits.Of(await Engines.RunAsync(Study)));
        }
        finally
        {
            CultureInfo.DefaultThreadCurrentCulture = null;
        }
    }
}
