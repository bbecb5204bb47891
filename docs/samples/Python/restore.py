"""python3 restore.py interpolate-fast.onnx holed.npy restored.npy"""
import sys

import numpy
import onnxruntime

model, source, target = sys.argv[1:]
section = numpy.load(source).astype(numpy.float32)  # traces x samples, with zeros for missing traces
session = onnxruntime.InferenceSession(model)
numpy.save(target, session.run(["output"], {"input": section[None, None]})[0][0, 0])
