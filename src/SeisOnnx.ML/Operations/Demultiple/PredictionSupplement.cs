using SeisOnnx.ML.Steps;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>Gives each row its part of a file of predicted multiples as its guide.</summary>
internal sealed class PredictionSupplement : Supplement
{
    private readonly Survey _survey;
    private readonly Survey _prediction;

    /// <summary>Opens the file, and checks that it has the survey's traces.</summary>
    public PredictionSupplement(string path, Survey survey, Work work)
    {
        _survey = survey;
        _prediction = Survey.OpenValues(path, work, survey.Options.ForCompanion());
        if (Mismatch() is { } mismatch)
        {
            _prediction.Dispose();
            throw new InputException($"{path} {mismatch}. A prediction needs the traces and samples of {survey.Path}, in the same order.");
        }
    }

    public override IEnumerable<KeyValuePair<string, string>> Identity => [new("the prediction's content", _prediction.Index.Fingerprint)];

    public override IEnumerable<RowBatch> Extend(RowBatch rows, Work work) =>
        [rows.Adding((window, row) => row.Guide = Preview.Finite(_survey.Read(window, _prediction.File, _prediction.Index.States)).Values)];

    public override void Dispose()
    {
        _prediction.Dispose();
        base.Dispose();
    }

    private string? Mismatch()
    {
        if ((_prediction.Traces, _prediction.Samples) != (_survey.Traces, _survey.Samples))
        {
            return $"has {_prediction.Traces:N0} traces of {_prediction.Samples:N0} samples, and not {_survey.Traces:N0} of {_survey.Samples:N0}";
        }
        double interval = _prediction.SampleIntervalMicroseconds;
        if (interval > 0 && _survey.SampleIntervalMicroseconds > 0 && interval != _survey.SampleIntervalMicroseconds)
        {
            return $"has samples {interval / 1000} ms apart, and not {_survey.SampleIntervalMicroseconds / 1000}";
        }
        if (_prediction.Index.LiveTraces == 0)
        {
            return "has no live trace";
        }
        // Another system may renumber shots and channels, but the same offsets in another order are a different sort.
        int[] own = [.. _prediction.Index.Keys.Select(key => key.Offset)];
        int[] wanted = [.. _survey.Index.Keys.Select(key => key.Offset)];
        return !own.SequenceEqual(wanted) && own.Order().SequenceEqual(wanted.Order())
            ? $"is sorted differently: its offsets (byte 37) differ from trace {own.AsSpan().CommonPrefixLength(wanted) + 1:N0} on"
            : null;
    }
}
