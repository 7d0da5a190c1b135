"""A machine's power, from the kernel's powercap or hwmon files."""

import asyncio
import contextlib
import itertools
import math
import os
import time
from collections.abc import Awaitable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

SECONDS_BETWEEN_READINGS = 0.02
Value = TypeVar("Value")


@dataclass
class Sensor:
    """The product of its files' numbers, in microjoules if it counts and else in microwatts."""

    files: list[Path]
    counts: bool
    wraps_at: float = 0

    def read(self) -> float:
        return math.prod(float(file.read_text()) for file in self.files)

    def microjoules(self, before: float, after: float, seconds: float) -> float:
        if not self.counts:
            return seconds * (before + after) / 2
        return after - before if after >= before else max(0, after - before + self.wraps_at)


def powercap_sensors(root: Path) -> list[Sensor]:
    """The whole platform's zone, else the packages and their memory. Other zones lie in those."""
    zones: dict[str, Sensor] = {}
    for counter in sorted(root.glob("class/powercap/*/energy_uj")):
        zone = counter.parent
        with contextlib.suppress(OSError, ValueError):
            name = (zone / "name").read_text().strip()
            wraps_at = float((zone / "max_energy_range_uj").read_text())
            if "mmio" not in zone.name and (zone.name.count(":") < 2 or name == "dram"):
                zones[name if name == "psys" else zone.name] = Sensor([counter], True, wraps_at)
    return [zones["psys"]] if "psys" in zones else list(zones.values())


def hwmon_sensors(root: Path) -> list[Sensor]:
    """The first channel of each chip, since a board's later rails are often parts of its first."""
    kinds = [["energy1_input"], ["power1_input"], ["power1_average"], ["in1_input", "curr1_input"]]
    sensors = []
    for chip in sorted(root.glob("class/hwmon/*")):
        for names in kinds:
            if all((chip / name).exists() for name in names):
                sensors.append(Sensor([chip / name for name in names], names is kinds[0]))
                break
    return sensors


class Meter:
    def __init__(self) -> None:
        root = Path(os.environ.get("TERCET_SYSFS", "/sys"))
        self.unreadable: list[Path] = []
        self.sensors = self._readable(powercap_sensors(root)) or self._readable(hwmon_sensors(root))

    def _readable(self, sensors: list[Sensor]) -> list[Sensor]:
        readable = []
        for sensor in sensors:
            try:
                sensor.read()
                readable.append(sensor)
            except (OSError, ValueError):
                self.unreadable += sensor.files
        return readable

    async def watts_during(self, work: Awaitable[Value]) -> tuple[Value, float | None]:
        if not self.sensors:
            return await work, None
        readings = [self._read()]
        task = asyncio.ensure_future(work)
        while not task.done():
            await asyncio.wait([task], timeout=SECONDS_BETWEEN_READINGS)
            readings.append(self._read())
        microjoules = sum(
            sensor.microjoules(first, second, end - start)
            for (start, before), (end, after) in itertools.pairwise(readings)
            for sensor, first, second in zip(self.sensors, before, after, strict=True)
        )
        return task.result(), 1e-6 * microjoules / (readings[-1][0] - readings[0][0])

    def _read(self) -> tuple[float, list[float]]:
        return time.monotonic(), [sensor.read() for sensor in self.sensors]
