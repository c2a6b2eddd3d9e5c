"""Installs the packed tool outside the checkout, and runs each library's readme sample in a new project against its package."""

import os
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from typing import IO

LIBRARIES = ["Ante.Messages", "Ante.Engine", "Ante.Client"]
PATIENCE_SECONDS = 180

VENUE = """
class id=XYZ handling=auto close=off
series id=XYZ270115C00050000
member id=BRK role=broker
member id=SELLER role=broker
start-day date=2027-01-04
underlying class=XYZ state=open
rotate class=XYZ
order by=SELLER id=1 series=XYZ270115C00050000 side=sell qty=75 price=2.20
"""


def run(*command: str | Path) -> str:
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, timeout=PATIENCE_SECONDS)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}{' '.join(map(str, command))} exited with {done.returncode}")
    return done.stdout


@contextmanager
def started(*command: str | Path) -> Iterator[IO[str]]:
    """Gives all that a program prints. The program is stopped afterwards, or when patience runs out, and must stop cleanly."""
    limited = ["timeout", "--foreground", "--kill-after=20", str(PATIENCE_SECONDS), *command]
    with subprocess.Popen(limited, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        assert process.stdout
        try:
            yield process.stdout
        finally:
            process.terminate()
            rest = process.stdout.read()
    if process.returncode != 0:
        sys.exit(f"{rest}{command[1]} exited with {process.returncode}")


def wait_for(pattern: str, output: IO[str]) -> str:
    lines = []
    for line in output:
        if match := re.search(pattern, line):
            return match[1]
        lines.append(line)
    sys.exit(f"{''.join(lines)}{pattern} never appeared")


def check_sample(library: str, packages: Path, version: str) -> None:
    with zipfile.ZipFile(packages / f"{library}.{version}.nupkg") as package:
        readme = package.read("README.md").decode()
        if b"<summary>" not in package.read(f"lib/net10.0/{library}.xml"):
            sys.exit(f"{library} has no XML docs")

    [(sample, expected)] = re.findall(r"```csharp\n(.*?)```.*?[Ii]t prints `(.*?)`", readme, re.DOTALL)
    folder = Path(f"Try{library.removeprefix('Ante.')}")
    run("dotnet", "new", "console", "--no-restore", "--no-update-check", "--output", folder)
    run("dotnet", "add", folder, "package", library, "--version", version, "--no-restore")
    (folder / "Program.cs").write_text(sample)
    if (printed := run("dotnet", "run", "--project", folder).strip()) != expected:
        sys.exit(f"the sample of {library} printed '{printed}', not '{expected}'")
    print(f"{library}: {printed}")


def check_demo(ante: Path) -> None:
    with started(ante, "demo") as screen:
        console = HTTPConnection(wait_for(r"http://(127\.0\.0\.1:\d+)", screen), timeout=PATIENCE_SECONDS)
        console.request("GET", "/")
        if b"<title>Ante" not in console.getresponse().read():
            sys.exit("the demo does not serve its console")
        print(f"demo: {wait_for(r'(.*[1-9][0-9,]* trades.*)', screen)}")


def main(packages: Path) -> None:
    # Only these packages may be found: none from a registry, and none of the same version from an earlier run.
    os.environ["NUGET_PACKAGES"] = str(Path("cache").resolve())
    sources = f'<packageSources><clear /><add key="packed" value="{packages}" /></packageSources>'
    Path("nuget.config").write_text(f"<configuration>{sources}</configuration>")

    run("dotnet", "tool", "install", "Ante", "--tool-path", "tools")
    ante = Path("tools/ante").resolve()
    version = run(ante, "--version").strip().split("+")[0]
    check_demo(ante)
    Path("venue.ante").write_text(VENUE)
    with started(ante, "serve", "--data", "data", "--venue", "venue.ante", "--port", "0", "--http-port", "0") as log:
        os.environ["ANTE_ADDRESS"] = wait_for(r"Listening on (127\.0\.0\.1:\d+)", log)
        login = dict(word.split("=", 1) for word in run(ante, "login", "add", "--data", "data", "--member", "BRK").split())
        os.environ.update(ANTE_USER=login["user"], ANTE_PASSWORD=login["password"])
        for library in LIBRARIES:
            check_sample(library, packages, version)


if __name__ == "__main__":
    packed = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory(prefix="ante-packages-") as outside:
        os.chdir(outside)
        main(packed)
