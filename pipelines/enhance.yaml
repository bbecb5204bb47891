# yaml-language-server: $schema=../schemas/pipeline.json
# The default of `seisonnx enhance`. --denoise-only sets the model to denoise-field.
version: 1
stages:
  - normalize
  - generator:
      model: enhance-field
  - restore
