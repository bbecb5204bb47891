# yaml-language-server: $schema=../schemas/pipeline.json
# Adds modelled noises of a raw recording to clean data, to try `seisonnx clean` on.
version: 1
stages:
  - contaminate:
      kinds: [swell, hum, spikes, channels]
      level: 1
