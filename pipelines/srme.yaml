# yaml-language-server: $schema=../schemas/pipeline.json
# seisonnx demultiple --method srme
version: 1
stages:
  - srme:
      iterations: 5
      calibrate: true
      fieldData: true
  - subtract
