"""Trains a small interpolator in PyTorch, and exports it as net.onnx beside net.yaml, which describes it to SeisOnnx."""
import inspect
import pathlib

import torch
from torch import nn

torch.manual_seed(1)
net = nn.Sequential(
    nn.Conv2d(2, 16, 5, padding=2), nn.ReLU(), nn.Conv2d(16, 16, 5, padding=2), nn.ReLU(), nn.Conv2d(16, 1, 5, padding=2)
)
optimiser = torch.optim.Adam(net.parameters(), 3e-3)
trace, time = torch.meshgrid(torch.arange(24.0), torch.arange(24.0), indexing="ij")

for _ in range(300):
    # Dipping waves at the size that the scheme gives data: 3.5 times their RMS is one.
    frequency, dip, phase = torch.rand(3, 8, 1, 1, 1)
    truth = torch.sin((0.2 + 0.8 * frequency) * (time + (dip - 0.5) * trace) + 6.28 * phase) * 2**0.5 / 3.5
    live = (torch.rand(8, 1, 24, 1) < 0.5).float().expand_as(truth)
    optimiser.zero_grad()
    nn.functional.mse_loss(net(torch.cat([truth * live, live], 1)), truth).backward()
    optimiser.step()

# The default exporter of recent versions needs a matching onnxscript, and puts the weights in a second file unless it is given
# external_data=False. The older exporter needs neither.
choice = {"dynamo": False} if "dynamo" in inspect.signature(torch.onnx.export).parameters else {}
torch.onnx.export(
    net.eval(),
    torch.zeros(1, 2, 24, 24),
    str(pathlib.Path(__file__).with_name("net.onnx")),
    opset_version=14,
    input_names=["x"],
    output_names=["y"],
    dynamic_axes={name: {2: "traces", 3: "samples"} for name in "xy"},
    **choice,
)
