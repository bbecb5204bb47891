# yaml-language-server: $schema=../schemas/pipeline.json
# Restores the missing traces, then removes noise and widens the band.
#   seisonnx run interpolate-and-enhance --input stack.sgy --output better.sgy
version: 1
stages:
  - normalize
  - generator:
      model: interpolate
  - refine
  - restore
  - normalize
  - generator:
      model: enhance-field
  - restore
