"""Two nodes imitated on one machine: each has its host name, and they talk by TCP on loopback."""

import contextlib
import os
import signal
import subprocess
from pathlib import Path

# What Open MPI needs to keep to loopback, and to take each host name for a node.
ON_LOOPBACK = {
    "OMPI_MCA_if_base_do_not_resolve": "1",
    "OMPI_MCA_btl": "self,vader,tcp",
    "OMPI_MCA_btl_tcp_if_include": "lo",
    "OMPI_MCA_oob_tcp_if_include": "lo",
}
OWN_NAME_AND_MOUNTS = ["unshare", "--uts", "--mount"]

# Stands in for ssh. Each node also has a disk of its own.
AGENT = """#!/bin/sh
export NODE_FOLDER="${0%/*}" NODE_NAME="$1"
shift
exec unshare --uts --mount sh -c 'hostname "$NODE_NAME" &&
    mount -t tmpfs none "$NODE_FOLDER/local" && eval "$*"' sh "$@"
"""


def obstacle():
    """Why this machine cannot imitate a node, or None."""
    words = [*OWN_NAME_AND_MOUNTS, "sh", "-c", "hostname node && mount -t tmpfs none /tmp"]
    done = subprocess.run(words, capture_output=True, text=True)
    return f"a node cannot be imitated here: {done.stderr.strip()}" if done.returncode else None


class Nodes:
    """Under `env`, mpirun puts the first half of its ranks on one node, the rest on the other."""

    NAMES = ("a.invalid", "b.invalid")

    def __init__(self, folder):
        self.folder = folder
        self.local_disk = folder / "local"
        self.local_disk.mkdir()
        (folder / "agent").write_text(AGENT)
        (folder / "agent").chmod(0o755)

    def env(self, ranks):
        hosts = self.folder / f"hosts_{ranks}"
        hosts.write_text("".join(f"{name} slots={(ranks + 1) // 2}\n" for name in self.NAMES))
        return {
            **ON_LOOPBACK,
            "OMPI_MCA_plm_rsh_agent": str(self.folder / "agent"),
            "OMPI_MCA_plm_rsh_no_tree_spawn": "1",
            "OMPI_MCA_orte_default_hostfile": str(hosts),
        }

    def processes(self, name):
        """The ids of all that the agent started on a node."""
        short = name.split(".")[0]  # as mpirun gives it to the agent
        marks = {f"NODE_FOLDER={self.folder}".encode(), f"NODE_NAME={short}".encode()}
        found = []
        for path in Path("/proc").glob("[0-9]*/environ"):
            with contextlib.suppress(OSError):
                if marks <= set(path.read_bytes().split(b"\0")):
                    found.append(int(path.parent.name))
        return found

    def lose(self, name):
        for pid in self.processes(name):
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
