namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>A cut, and all that the ribs aimed at it need which no pilot changes.</summary>
/// <param name="Cut">The cut.</param>
/// <param name="Own">The routes that have a path through it.</param>
/// <param name="Scored">The routes that its ribs score: its own, and maybe some that its crowd can block from the side.</param>
/// <param name="Tilted">The routes that its crowd may load: those that share a link with one of its own.</param>
/// <param name="Shapes">The coefficients of the few tilts of which every cut's is mainly a mix. The first fills the cut's links.</param>
/// <param name="Window">The time that its ribs cover, and the routes whose calls they draw.</param>
internal sealed record Site(Cut Cut, int[] Own, int[] Scored, int[] Tilted, Dictionary<int, double>[] Shapes, Window Window)
{
    public const int ShapeCount = 4;
}
