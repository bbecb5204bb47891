version: 1
stages:
  - srme:
      iterations: 5
      calibrate: true
  - normalize
  - generator:
      model: demultiple
      fallBackBelow: 0.15
  - restore
