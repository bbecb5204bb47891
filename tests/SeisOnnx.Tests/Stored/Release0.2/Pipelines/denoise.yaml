version: 1
stages:
  - normalize
  - generator:
      model: denoise
  - restore
