"""Prints the median milliseconds of one training iteration of the paper's method in PyTorch.

    python3 torch_iteration.py ASSETS STEPS

An iteration is the forward pass of the price BSDE on a batch, its gradient, and a step of Adam. The comparison
favours PyTorch: float32, the networks of all time steps in one batched product, and no simulation.
"""

import argparse
import statistics
import time

import torch
from torch import nn
from torch.nn import functional

BATCH = 128
HIDDEN_LAYERS = 4
WARM_UP = 3
TIMED = 21


class StackedLayer(nn.Module):
    """Batch normalisation and a matrix for each time step. Values are [step, feature, path]."""

    def __init__(self, steps: int, inputs: int, outputs: int, rectified: bool) -> None:
        super().__init__()
        self.gamma = nn.Parameter(torch.ones(steps * inputs))
        self.beta = nn.Parameter(torch.zeros(steps * inputs))
        self.matrix = nn.Parameter(torch.randn(steps, outputs, inputs) / inputs**0.5)
        self.rectified = rectified

    def forward(self, values: torch.Tensor) -> torch.Tensor:
        # With each feature of each step as a channel, PyTorch's fused kernel normalises them all at once.
        channels = values.view(1, -1, BATCH)
        normalised = functional.batch_norm(channels, None, None, self.gamma, self.beta, training=True, eps=1e-6)
        if self.rectified:
            normalised = normalised.relu_()
        return torch.bmm(self.matrix, normalised.view_as(values))


class PriceBsde(nn.Module):
    """X(T) = y + the sum of Z·dW. The first Z is a plain vector, and each later one a network of the state."""

    def __init__(self, assets: int, steps: int) -> None:
        super().__init__()
        widths = [2 * assets, *[2 * assets + 20] * HIDDEN_LAYERS, 2 * assets]
        self.y = nn.Parameter(torch.zeros(()))
        self.first_control = nn.Parameter(torch.zeros(2 * assets))
        self.networks = nn.Sequential(
            *(StackedLayer(steps - 1, widths[k], widths[k + 1], rectified=k > 0) for k in range(len(widths) - 1))
        )

    def forward(self, states: torch.Tensor, shocks: torch.Tensor) -> torch.Tensor:
        return self.y + self.first_control @ shocks[0] + (self.networks(states) * shocks[1:]).sum((0, 1))


def iteration_milliseconds(assets: int, steps: int) -> float:
    torch.manual_seed(1)
    bsde = PriceBsde(assets, steps)
    adam = torch.optim.Adam(bsde.parameters())
    # The time does not depend on the numbers, so one batch of noise stands for the paths.
    states = torch.randn(steps - 1, 2 * assets, BATCH)
    shocks = torch.randn(steps, 2 * assets, BATCH) / steps**0.5
    payoffs = torch.randn(BATCH)

    seconds = []
    for _ in range(WARM_UP + TIMED):
        started = time.perf_counter()
        adam.zero_grad(set_to_none=True)
        functional.mse_loss(bsde(states, shocks), payoffs).backward()
        adam.step()
        seconds.append(time.perf_counter() - started)
    return 1000 * statistics.median(seconds[WARM_UP:])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("assets", type=int)
    parser.add_argument("steps", type=int)
    arguments = parser.parse_args()
    if arguments.assets < 1 or arguments.steps < 2:
        parser.error("it takes at least 1 asset and 2 steps")
    print(f"{iteration_milliseconds(arguments.assets, arguments.steps):.3f}")
