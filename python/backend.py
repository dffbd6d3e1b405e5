"""Builds the wheel: the package and the standalone command, for this platform or the one in DRIFTGRAPH_PLATFORM.

It is a PEP 517 backend that needs only the standard library, so it works in any environment, isolated or not.
"""

import base64
import hashlib
import os
import platform
import shutil
import stat
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NoReturn
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
VERSION = ElementTree.parse(HERE.parent / "Directory.Build.props").findtext(".//Version")
INFO = f"driftgraph-{VERSION}.dist-info"

# An install should leave no process behind, nor fail because a newer SDK has a new rule of style.
PUBLISH = [
    *("dotnet", "publish", "src/Driftgraph.Cli", "-p:PublishProfile=Standalone"),
    *("--disable-build-servers", "-p:RunAnalyzers=false"),
]

# .NET's name for each platform, and the wheel's tag for the oldest system that its native libraries load on.
TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "osx-x64": "macosx_15_0_x86_64",
    "osx-arm64": "macosx_14_0_arm64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
}


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    target = os.environ.get("DRIFTGRAPH_PLATFORM") or _this_platform()
    if target not in TAGS:
        sys.exit(f"There is no build for '{target}'. Set DRIFTGRAPH_PLATFORM to one of {', '.join(TAGS)}.")
    if shutil.which("dotnet") is None:
        sys.exit("Building Driftgraph from source needs the .NET 10 SDK. Install it, or install a built wheel.")

    tag = f"py3-none-{TAGS[target]}"
    name = f"driftgraph-{VERSION}-{tag}.whl"
    with tempfile.TemporaryDirectory(prefix="driftgraph-") as folder:
        root = Path(folder)
        shutil.copytree(HERE / "src", root, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True)
        subprocess.run([*PUBLISH, "-r", target, "-o", str(root / "driftgraph" / "bin")], cwd=HERE.parent, check=True)
        _describe(root / INFO, tag)
        _pack(root, Path(wheel_directory) / name)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> NoReturn:
    sys.exit("The source of the wheel is the whole repository, so there is no source distribution. Pass --wheel.")


def _this_platform() -> str:
    system, machine = platform.system().lower(), platform.machine().lower()
    systems = {"darwin": "osx", "windows": "win"}
    machines = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}
    return f"{systems.get(system, system)}-{machines.get(machine, machine)}"


def _describe(info: Path, tag: str) -> None:
    project = tomllib.loads((HERE / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    files = {
        "METADATA": [
            "Metadata-Version: 2.1",
            f"Name: {project['name']}",
            f"Version: {VERSION}",
            f"Summary: {project['description']}",
            f"License: {project['license']['text']}",
            f"Requires-Python: {project['requires-python']}",
            *(f"Requires-Dist: {requirement}" for requirement in project["dependencies"]),
        ],
        "WHEEL": ["Wheel-Version: 1.0", "Generator: driftgraph", "Root-Is-Purelib: false", f"Tag: {tag}"],
        "entry_points.txt": ["[console_scripts]", *(f"{name} = {call}" for name, call in project["scripts"].items())],
    }
    info.mkdir()
    for name, lines in files.items():
        (info / name).write_bytes("\n".join([*lines, ""]).encode())


def _pack(root: Path, wheel: Path) -> None:
    record = ""
    with zipfile.ZipFile(wheel, "w") as archive:
        for entry, content in _entries(root):
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
            record += f"{entry.filename},sha256={digest},{len(content)}\n"
        archive.writestr(f"{INFO}/RECORD", f"{record}{INFO}/RECORD,,\n")


def _entries(root: Path) -> Iterator[tuple[zipfile.ZipInfo, bytes]]:
    """Modes are set here, since a build on Windows would have none to copy."""
    for path in sorted(filter(Path.is_file, root.rglob("*"))):
        entry = zipfile.ZipInfo(path.relative_to(root).as_posix())
        entry.external_attr = (stat.S_IFREG | (0o755 if path.name == "driftgraph" else 0o644)) << 16
        yield entry, path.read_bytes()
