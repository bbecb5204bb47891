# yaml-language-server: $schema=../../schemas/recipe.json
# Fine-tunes the network of `seisonnx clean` on raw signal and on the ground roll of your own raw shots.
#   seisonnx train clean-field --data FOLDER --set 'data.rawShots=[LAND.sgy]' --output runs/clean-field
version: 1
seed: 2
steps: 9000
checkpointEvery: 1000
precision: bfloat16

network:
  from: clean

data:
  validation: [teapot-section.npy, georges-v-section.sgy, oz30-gather.su]
  validationExamples: 60
  synthetic: 0.25
  rawSignal: 0.4
  batch: 4
  traces: [24, 48, 48]
  samples: 128

objective:
  loss: log-mse

optimiser:
  kind: muon
  rate: 0.0003
  weightDecay: 0.05
  warmup: 100
  decayFrom: 0.2
