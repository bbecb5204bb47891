version: 1
recipe: gan.yaml
set: {steps: 2}
vary: {objective.lambda: [10, 100]}
sample: 1
seed: 1
also: []
