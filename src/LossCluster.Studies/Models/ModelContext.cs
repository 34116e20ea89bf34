using LossCluster.Studies.Documents;
using LossCluster.Studies.Files;
using LossCluster.Studies.Tables;

namespace LossCluster.Studies.Models;

/// <summary>What a reader of a model kind is given, and where it says what it made of things.</summary>
internal sealed class ModelContext(StudyFiles files)
{
    public StudyFiles Files => files;

    /// <summary>Sentences for <c>check</c>: what was understood, and the meaning given to anything odd.</summary>
    public List<string> Remarks { get; } = [];

    /// <summary>Draws up the model's map, if its kind has one.</summary>
    public Func<ModelMap>? Map { get; set; }

    /// <summary>The list that a setting holds, or the rows of the CSV file that it names.</summary>
    public Setting List(Setting setting, params Column[] columns)
    {
        if (!setting.IsFile)
        {
            return setting;
        }

        var table = files.Parse(setting, file => CsvTable.Read(file, columns));
        Remarks.Add($"{setting.Name()} has {table.Remark}");
        return setting with { Node = table.Rows };
    }
}
