version: 1
stages:
  - normalize
  - generator:
      model: interpolate
  - refine
  - restore
  - prestack:
      optional: true
