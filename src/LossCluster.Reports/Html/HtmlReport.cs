using System.Globalization;
using System.Net;
using LossCluster.Reports.Text;
using LossCluster.Studies.Results;

namespace LossCluster.Reports.Html;

/// <summary>A result as one web page that needs nothing else.</summary>
internal static class HtmlReport
{
    public static void Write(StudyResult result, TextWriter output)
    {
        using var tables = new StringWriter(CultureInfo.InvariantCulture);
        TextReport.Write(result, tables);
        output.Write($"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <title>{WebUtility.HtmlEncode(result.Name)}</title>
            <pre>{WebUtility.HtmlEncode(tables.ToString())}</pre>
            </html>
            """);
    }
}
