namespace SeisOnnx.Cli.Verbs;

/// <summary>Every verb, in the order in which the help lists them.</summary>
internal static class VerbList
{
    public static Verb[] Create() =>
        [
            new DemoVerb(),
            new InfoVerb(),
            new ConvertVerb(),
            new MaskVerb(),
            new CleanVerb(),
            new InterpolateVerb(),
            new RegulariseVerb(),
            new EnhanceVerb(),
            new DemultipleVerb(),
            new LearnVerb(),
            new ApplyVerb(),
            new PreviewVerb(),
            new CompareVerb(),
            new RunVerb(),
            new TrainVerb(),
            new ExportVerb(),
            new SweepVerb(),
            new SimulateVerb(),
            new MergeVerb(),
            new SubmitVerb(),
            new DevicesVerb(),
            new UnpackVerb(),
        ];
}
