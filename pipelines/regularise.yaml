# yaml-language-server: $schema=../schemas/pipeline.json
# What `seisonnx regularise` runs: prestack traces are interpolated onto a regular grid of midpoints and offset vectors.
version: 1
stages:
  - regularise:
      balance: true
