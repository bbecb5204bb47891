# yaml-language-server: $schema=../schemas/pipeline.json
# Restores the missing receivers of 3D shot records: a band slice by slice, in Hz, and the other frequencies linearly.
#   seisonnx run frequency-slices --input shots.sgy --output restored.sgy --set stages.slices.model=runs/frequency-gan-small/model.onnx
# Without a model, the slices are restored by minimum weighted norm interpolation.
version: 1
stages:
  - normalize
  - linear
  - slices:
      low: 3
      high: 8
  - restore
