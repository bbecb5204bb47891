# yaml-language-server: $schema=../schemas/pipeline.json
# The default of `seisonnx demultiple`: SRME, then a network that corrects what it leaves.
version: 1
stages:
  - srme:
      iterations: 5
      calibrate: true
      fieldData: true
  - normalize
  - generator:
      model: demultiple
      fallBackBelow: 0.15
      fallBackAbove: 0.3
  - restore
