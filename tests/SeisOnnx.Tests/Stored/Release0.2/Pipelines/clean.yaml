version: 1
stages:
  - clean:
      model: clean
