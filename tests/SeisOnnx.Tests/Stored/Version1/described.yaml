version: 1
onnx: model.onnx
inputs: wiener-guided
dimensions: 2
traceMultiple: 2
sampleMultiple: 4
traceHalo: 16
sampleHalo: 16
