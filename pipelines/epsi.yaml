# yaml-language-server: $schema=../schemas/pipeline.json
# seisonnx demultiple --method epsi
version: 1
stages:
  - epsi:
      iterations: 30
      calibrate: true
      fieldData: true
  - subtract
