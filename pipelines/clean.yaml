# yaml-language-server: $schema=../schemas/pipeline.json
# The pipeline of `seisonnx clean`.
version: 1
stages:
  - clean:
      model: clean
      keepReflections: true
