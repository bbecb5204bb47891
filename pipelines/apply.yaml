# yaml-language-server: $schema=../schemas/pipeline.json
# seisonnx apply: a model that `seisonnx learn` wrote. Name it with --set stages.apply.model=FILE.onnx, and a second input with stages.apply.guide.
version: 1
stages:
  - apply
