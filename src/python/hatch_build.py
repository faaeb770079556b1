"""Builds a self-contained hmf, and puts it into the wheel."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ProgramHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if shutil.which("dotnet") is None:
            raise RuntimeError("building hmfcluster needs the .NET 10 SDK; a wheel that is built already needs none")

        self.scratch = tempfile.TemporaryDirectory(prefix="hmf-wheel-")
        program = Path(self.scratch.name, "program")
        project = Path(self.root).parent / "HmfCluster.Cli"
        command = ["dotnet", "publish", str(project), "--self-contained", "--use-current-runtime"]
        command += ["--output", str(program), "--artifacts-path", str(Path(self.scratch.name, "build"))]
        command += ["-p:RunAnalyzers=false", "--disable-build-servers"]
        # Compiling ahead of time shortens the start. The same variable set to false turns it off.
        subprocess.run(command, check=True, cwd=project, env={"PublishReadyToRun": "true", **os.environ})

        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = f"py3-none-{platform}"
        build_data["pure_python"] = False
        build_data["force_include"][str(program)] = "hmfcluster_program/bin"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
