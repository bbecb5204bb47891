# yaml-language-server: $schema=../schemas/pipeline.json
# Gruzinov's DnCNN-17 alone. `interpolate --model dncnn` also refines its result.
version: 1
stages:
  - normalize
  - generator:
      model: dncnn
  - restore
