"""Puts the standalone command into the wheel, for this platform or the one that DRIFTGRAPH_PLATFORM names."""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# .NET's name for each platform, and the wheel's tag for the oldest system that its native libraries load on.
TAGS = {
    "linux-x64": "manylinux_2_28_x86_64",
    "linux-arm64": "manylinux_2_28_aarch64",
    "osx-x64": "macosx_14_0_x86_64",
    "osx-arm64": "macosx_14_0_arm64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
}


class StandaloneCommand(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        target = os.environ.get("DRIFTGRAPH_PLATFORM") or this_platform()
        if target not in TAGS:
            sys.exit(f"There is no build for '{target}'. Set DRIFTGRAPH_PLATFORM to one of {', '.join(TAGS)}.")
        if shutil.which("dotnet") is None:
            sys.exit("Building Driftgraph from source needs the .NET 10 SDK. Install it, or install a built wheel.")

        self.published = tempfile.TemporaryDirectory(prefix="driftgraph-")
        publish = ["dotnet", "publish", "src/Driftgraph.Cli", "-p:PublishProfile=Standalone", "--disable-build-servers"]
        subprocess.run([*publish, "-r", target, "-o", self.published.name], cwd=Path(self.root).parent, check=True)
        build_data["force_include"][self.published.name] = "driftgraph/bin"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{TAGS[target]}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.published.cleanup()


def this_platform() -> str:
    system, machine = platform.system().lower(), platform.machine().lower()
    systems = {"darwin": "osx", "windows": "win"}
    machines = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}
    return f"{systems.get(system, system)}-{machines.get(machine, machine)}"
