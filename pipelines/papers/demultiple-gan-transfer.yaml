# yaml-language-server: $schema=../../schemas/sweep.json
# Transfer learning, as Siahkoohi, Verschuur and Herrmann (2019) propose: eight labelled shots of another line, with and without pre-training.
#   seisonnx train pipelines/papers/demultiple-gan-small.yaml
#   seisonnx sweep pipelines/papers/demultiple-gan-transfer.yaml
version: 1
recipe: demultiple-gan-small.yaml
set:
  steps: 300
  data.share: 0.03
  data.validationExamples: 64
  data.survey.earth.seed: 2
  data.survey.earth.water: 290
also:
  - network.from: runs/demultiple-gan-small
    optimiser.rate: 0.0005
  - optimiser.rate: 0.001
