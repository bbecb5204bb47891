# yaml-language-server: $schema=../../schemas/recipe.json
# The default of `enhance`, onnx-models/enhance.onnx. Its card lists the field data.
# It is trained in two runs. The second shows it some misjudged corners, so that it sharpens more warily.
#   seisonnx train pipelines/train/enhance.yaml --data FOLDER --output runs/enhance-told --threads 1
#   seisonnx train pipelines/train/enhance.yaml --data FOLDER --output runs/enhance --threads 1 \
#     --set network.from=runs/enhance-told --set data.judgedCorners=0.25 --set seed=2 --steps 3000
version: 1
seed: 1
steps: 16000
checkpointEvery: 1000

network:
  kind: unet
  inputs: corner-guided
  channels: [32, 64, 96]
  blocks: [1, 1, 2]
  borrow: enhance-v1

data:
  validation: [teapot-section.npy, teapot-depth-section.npy, georges-v-section.sgy, stratton-2-gather.npy, oz30-gather.su]
  synthetic: 0.2
  ownBursts: 0.05
  batch: 5
  traces: [32, 48, 64, 64, 80]
  samples: 144

objective:
  loss: log-mse

optimiser:
  kind: muon
  rate: 0.0003
  weightDecay: 0.1
  warmup: 50
  decayFrom: 0.2
