"""Version 0.1.0 as a peer. It needs the repository's history."""

import os
import subprocess
import tomllib
from pathlib import Path

ROOT, RELEASE = Path(__file__).parents[1], "e95a703"


def unpack_release(folder):
    """Gives the path on which Python finds it, with its own plugins."""
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    plugins = tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]["entry-points"][
        "weldlife"
    ]
    about = folder / "src/weldlife-0.1.0.dist-info"
    about.mkdir()
    (about / "METADATA").write_text("Metadata-Version: 2.1\nName: weldlife\nVersion: 0.1.0\n")
    (about / "entry_points.txt").write_text(
        "[weldlife]\n" + "".join(f"{k} = {v}\n" for k, v in plugins.items())
    )
    return os.pathsep.join(str(folder / part) for part in ("src", "plugins"))
