using Microsoft.ML.Transforms;
using SeisOnnx.ML.Operations;

namespace SeisOnnx.ML.Compatibility;

/// <summary>For chains that release 0.1.0 saved, whose settings are a subset of today's.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Tile.1")]
internal sealed class FirstTileStage : TileStage;

/// <summary>For chains that release 0.1.0 saved.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Stitch.1")]
internal sealed class FirstStitchStage : StitchStage;
