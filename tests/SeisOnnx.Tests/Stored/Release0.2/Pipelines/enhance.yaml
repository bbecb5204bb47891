version: 1
stages:
  - normalize
  - generator:
      model: enhance
  - restore
