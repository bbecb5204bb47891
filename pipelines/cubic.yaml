# seisonnx interpolate --method cubic
version: 1
stages:
  - normalize
  - cubic
  - restore
