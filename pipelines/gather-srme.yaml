# yaml-language-server: $schema=../schemas/pipeline.json
# seisonnx demultiple --method gather-srme: SRME within each shot, cable or CMP gather, as over flat layers.
version: 1
stages:
  - gather-srme
