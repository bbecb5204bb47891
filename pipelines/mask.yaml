# yaml-language-server: $schema=../schemas/pipeline.json
# seisonnx mask
version: 1
stages:
  - mask:
      pattern: random:0.5
      seed: 0
