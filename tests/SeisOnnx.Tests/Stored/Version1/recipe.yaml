version: 1
seed: 3
steps: 40
checkpointEvery: 40
precision: float32
network: {kind: unet, inputs: wiener-guided, channels: [4, 4], blocks: [0, 1], depth: 17}
data: {validation: [], synthetic: 1, augment: true, batch: 2, traces: [24], samples: 32, masks: [random:0.5, gaps:3:10], oneMaskPerBatch: false}
objective: {loss: log-mse}
optimiser: {kind: adam, rate: 0.01, weightDecay: 0.01, warmup: 2, decayFrom: 0.9, drops: [0.5], dropFactor: 0.5}
