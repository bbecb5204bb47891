# yaml-language-server: $schema=../schemas/pipeline.json
# A raw marine line: clean it, restore its missing traces across gathers, and remove its surface multiples.
version: 1
stages:
  - clean:
      skip: [ground-roll]
      keepReflections: true
  - prestack:
      balance: true
  - srme:
      calibrate: true
      fieldData: true
  - normalize
  - generator:
      model: demultiple
      fallBackBelow: 0.15
      fallBackAbove: 0.3
  - restore
