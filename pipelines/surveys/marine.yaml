# yaml-language-server: $schema=../../schemas/survey.json
# A towed-streamer line over folded layers, with ghosts and surface multiples.
#   seisonnx simulate pipelines/surveys/marine.yaml shots.sgy
#   seisonnx simulate pipelines/surveys/marine.yaml true-primaries.sgy --set surface=ghosts
version: 1
earth:
  seed: 1
  spacing: 10
  width: 3400
  depth: 1100
  water: 220
  velocities: [1800, 2800]
  layers: 14
  folds: 40
surface: free
peakFrequency: 20
stepsPerPeriod: 40
sources:
  x: {first: 1400, step: 25, count: 72}
  depth: 6
receivers:
  towed: true
  x: {first: -1262.5, step: 12.5, count: 96}
  depth: 10
interval: 0.004
samples: 450
