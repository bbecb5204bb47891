# yaml-language-server: $schema=../schemas/pipeline.json
# SRME along a line, and then Radon on its CMP gathers for the far offsets. It needs --set stages.radon.velocity=FILE.
version: 1
stages:
  - srme:
      fieldData: true
  - subtract
  - radon
