# Written by 'seisonnx learn'. To train it again: seisonnx train recipe.yaml --output FOLDER
# Content of the files: be9cbe2bb66306fa
version: 1
steps: 20
checkpointEvery: 2000
keepBest: true
network:
  kind: odd-unet
  inputs: paired
  channels: [4]
  blocks: [1]
data:
  batch: 2
  traces: [16]
  samples: 64
  pairs:
    input: in.sgy
    target: target.sgy
    guide: guide.sgy
    ownLevel: 16
    gain: by-time
    time: true
    offset: true
    symmetries: [mirror]
objective:
  loss: mse
optimiser:
  kind: muon
  rate: 0.004
  weightDecay: 0.4
  warmup: 20
  decayFrom: 0.2
