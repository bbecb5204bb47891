# yaml-language-server: $schema=../schemas/pipeline.json
# seisonnx demultiple --prediction FILE: another system's multiples, named with --set stages.match.prediction=FILE.
version: 1
stages:
  - match
