# yaml-language-server: $schema=../schemas/pipeline.json
# Removes traces from a complete file, restores them, and scores the result.
#   seisonnx run pipelines/experiment.yaml --input line.sgy --output restored.sgy --set stages.mask.pattern=gaps:8:40
version: 1
stages:
  - mask:
      pattern: random:0.5
      seed: 1
  - normalize
  - generator:
      model: interpolate
  - refine
  - restore
  - measure
