version: 1
steps: 2
precision: float32
network: {kind: srgan, inputs: image-salt, fusion: {place: mid, kind: dot}, dimensions: 2, channels: 2, depth: 2, kernel: 3, norm: batch}
discriminator: {kind: srgan, conditional: true, channels: 1, depth: 2, norm: instance, rate: 0.001}
data:
  survey: {earth: {width: 400, depth: 400, salt: 1}}
  earths: 2
  degrade: {lowPass: 12, noise: 0.5}
  batch: 1
  traces: 16
  samples: 16
  validationExamples: 1
objective: {loss: mse, adversarial: least-squares, lambda: 10, pretrain: 1}
optimiser: {beta1: 0.5}
