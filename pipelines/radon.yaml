# yaml-language-server: $schema=../schemas/pipeline.json
# seisonnx demultiple --method radon: CMP gathers after NMO, or before it with --set stages.radon.velocity=FILE.
version: 1
stages:
  - radon
