# yaml-language-server: $schema=../../../schemas/model.json
# seisonnx interpolate line.sgy restored.sgy --model net.yaml
version: 1
onnx: net.onnx
inputs: zero-filled-and-mask
# Three convolutions of size 5 look 6 to each side.
traceHalo: 6
sampleHalo: 6
