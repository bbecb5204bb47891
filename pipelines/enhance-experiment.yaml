# yaml-language-server: $schema=../schemas/pipeline.json
# Blurs a clean file and adds noise, enhances it, and scores the result. The low-pass is in Hz.
#   seisonnx run enhance-experiment --input stack.sgy --output better.sgy --set stages.degrade.lowPass=30
version: 1
stages:
  - degrade:
      lowPass: 25
      noise: 0.3
      seed: 1
  - normalize
  - generator:
      model: enhance-field
  - restore
  - measure
  - similarity
