version: 1
earth: {seed: 3, spacing: 10, width: 400, breadth: 0, depth: 300, water: 60, velocities: [1800, 2600], layers: 6, contrast: 0.1, folds: 20, thrusts: 1, salt: 1, density: gardner}
surface: free
peakFrequency: 15
sources: {x: {first: 200, step: 60, count: 2}, depth: 10}
receivers: {towed: true, x: {first: -160, step: 30, count: 5}, depth: 15}
interval: 0.008
samples: 50
stepsPerPeriod: 30
write: traces
