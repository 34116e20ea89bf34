using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

namespace LossCluster.Core.Tests.Loss.RareEvents.Splitting;

public sealed class TimetableTests
{
    [Fact]
    public void StagesFillTheWindowAndTheirLooksWeighOne()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            double length = 1.25 + (15 * Math.Pow(random.NextDouble(), 3)), pace = trial % 7 == 0 ? 0 : Math.Exp(random.Next(-20, 14));
            double spread = trial % 5 == 0 ? 0 : Math.Min(length / 4, 0.5 * Math.Exp(-7 * random.NextDouble()));
            var stages = Timetable.Of(length, spread, pace);

            Assert.Equal([length, .. stages.Select(stage => stage.Until)], [.. stages.Select(stage => stage.Left), 0]);
            Assert.All(stages, stage => Assert.True(stage.Left > stage.Until && stage.Breadth >= 1));
            Assert.Equal(1, stages.Sum(stage => stage.Weight), 1e-12);
            Assert.Equal(stages.Select(stage => stage.HasLook).Order(), stages.Select(stage => stage.HasLook));
            Assert.False(stages[0].HasLook);
            Assert.Equal(spread == 0, stages.Count(stage => stage.HasLook) == 1);
            Assert.InRange(stages.Length, 2, Timetable.MostStages);
        }
    }

    [Fact]
    public void TheCuesBeforeATimeAreThoseWithMoreLeft()
    {
        var random = new Random(1);
        for (int count = 0; count < 70; count++)
        {
            Cue[] cues = [.. Enumerable.Range(0, count).Select(_ => new Cue(random.Next(1, 20), 0)).Order(), default];
            Assert.All(Enumerable.Range(0, 21), left => Assert.Equal(cues.Count(cue => cue.Left > left), Cues.Before(cues, left)));
        }
    }
}
