"""The independent side of the benchmarks. Each command prints one number."""
import sys
import time


def dncnn(torch):
    nn = torch.nn
    layers = [nn.Conv2d(1, 64, 3, padding=1), nn.ReLU(inplace=True)]
    for _ in range(15):
        layers += [nn.Conv2d(64, 64, 3, padding=1, bias=False), nn.BatchNorm2d(64, eps=1e-4, momentum=0.95), nn.ReLU(inplace=True)]
    return nn.Sequential(*layers, nn.Conv2d(64, 1, 3, padding=1, bias=False))


def median_seconds(action, repeats):
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return sorted(times[1:])[repeats // 2]


def step():
    """Seconds for one training step of DnCNN-17 on 8 x 64 x 64, with default settings."""
    import torch

    net = dncnn(torch)
    optimiser = torch.optim.Adam(net.parameters())
    x, y = torch.randn(2, 8, 1, 64, 64)

    def learn():
        optimiser.zero_grad()
        torch.nn.functional.mse_loss(net(x), y).backward()
        optimiser.step()

    return median_seconds(learn, 7)


def convert(source, target):
    """Turns a SEG-Y file into an array file with segyio and NumPy. The caller times the whole process."""
    import numpy
    import segyio

    with segyio.open(source, ignore_geometry=True) as file:
        file.mmap()
        numpy.save(target, file.trace.raw[:])
    return 0


def product(size, count):
    """Seconds for NumPy to multiply that many pairs of square complex64 matrices."""
    import numpy

    a, b = numpy.full((2, int(count), int(size), int(size)), 0.5 + 0.5j, numpy.complex64)
    return median_seconds(lambda: a @ b, 7)


def radon(traces, moveouts):
    """Seconds on one core for the high-resolution parabolic Radon transform of 640 frequencies, sixteen to a set of weights."""
    import os

    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    import numpy
    from scipy.linalg import lapack

    traces, moveouts = int(traces), int(moveouts)
    squares = (numpy.arange(1, traces + 1, dtype="f4") / traces) ** 2
    data = numpy.random.default_rng(1).standard_normal((640, traces, 2), "f4").view("c8")
    keep = (2.5 * numpy.arange(moveouts) - 0.5 * moveouts > 25).astype("f4")

    def transform():
        weights = numpy.ones(moveouts, "f4")
        for first in range(0, 640, 16):
            angles = numpy.arange(first, first + 16, dtype="f4")[:, None] * squares * numpy.float32(2 * numpy.pi / 2048)
            adjoint = numpy.empty((16, moveouts, traces), "c8")
            adjoint[:, 0], turn = numpy.exp(-0.5j * moveouts * angles), numpy.exp(2.5j * angles)
            for q in range(1, moveouts):
                numpy.multiply(adjoint[:, q - 1], turn, out=adjoint[:, q])
            sums = adjoint @ numpy.concatenate([adjoint[:, 0, :, None].conj(), data[first : first + 16]], 2)
            lags = numpy.concatenate([sums[:, :0:-1, 0].conj(), sums[..., 0]], 1)
            matrices = numpy.lib.stride_tricks.sliding_window_view(lags, moveouts, 1)[:, ::-1].copy()
            matrices.reshape(16, -1)[:, :: moveouts + 1] += 0.03 * traces / (0.01 + weights / weights.mean())
            model = numpy.stack([lapack.cposv(a.T, b, lower=1, overwrite_a=1)[1] for a, b in zip(matrices, sums[..., 1])])
            power = (abs(model) ** 2).sum(0)
            weights = 0.5 * weights * (first > 0) + power / power.sum()
            ((model * keep).conj()[:, None] @ adjoint).conj()

    return median_seconds(transform, 5)


def peak_memory(*command):
    """The peak resident memory of a command, in MiB."""
    import resource
    import subprocess

    subprocess.run(command, check=True, capture_output=True)
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024


if __name__ == "__main__":
    print({"step": step, "convert": convert, "product": product, "radon": radon, "peak-memory": peak_memory}[sys.argv[1]](*sys.argv[2:]))
