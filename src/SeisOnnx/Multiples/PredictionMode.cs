namespace SeisOnnx.Multiples;

/// <summary>Which of the two SRME methods a line gets.</summary>
internal enum PredictionMode
{
    /// <summary>The method of release 0.1.0: the traces as they are, the obliquity by trial, and one filter for the whole line.</summary>
    AsRecorded,

    /// <summary>The line without its <see cref="Calibration"/>, worked in blocks of shots and matched locally.</summary>
    Calibrated,
}
