"""A private SLURM on loopback, which shares nothing with any other on the machine.

Where a node can be imitated, it has a second one, with the same cores, in the partition "pair".
"""

import contextlib
import getpass
import os
import re
import secrets
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from nodes import ON_LOOPBACK, OWN_NAME_AND_MOUNTS, obstacle

PATIENCE = 240  # seconds; only a fault should ever use them up
START_PATIENCE = 60
DAEMONS = ["munged", "slurmctld", "slurmd"]
CLIENTS = ["sbatch", "srun", "scontrol", "squeue", "scancel", "sinfo"]

CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={folder}/munge.sock
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool-%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd-%n.pid
TmpFS={folder}/spool-%n
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/affinity
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerType=sched/builtin
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MessageTimeout=60
MinJobAge=3600
EnforcePartLimits=ALL
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 Port={ports[1]} {hardware}
PartitionName=debug Nodes={host} Default=YES State=UP
PartitionName=other Nodes={host} State=UP
"""

SECOND_NODE = """\
NodeName=second NodeAddr=127.0.0.1 Port={ports[2]} {hardware}
PartitionName=pair Nodes={host},second State=UP
"""
BECOME_SECOND = "hostname second && mount --bind hosts /etc/hosts && exec slurmd -D -N second"


class Unavailable(Exception):
    """SLURM cannot start on this machine."""


def wait_for(condition, what, patience=PATIENCE):
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {patience} s for {what}")
        time.sleep(0.1)
    return value


def free_ports(count):
    with contextlib.ExitStack() as stack:
        sockets = [stack.enter_context(socket.socket()) for _ in range(count)]
        for one in sockets:
            one.bind(("127.0.0.1", 0))
        return [one.getsockname()[1] for one in sockets]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def cores_of(cpus):
    """The cores that these hardware threads belong to."""
    siblings = "/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list"
    return {Path(siblings.format(cpu)).read_text() for cpu in cpus}


def cores_in(mask):
    """The cores of an affinity mask as the kernel lists it, such as 0-2,8."""
    ranges = [[int(end) for end in part.split("-")] for part in mask.split(",")]
    return cores_of(cpu for ends in ranges for cpu in range(ends[0], ends[-1] + 1))


class Cluster:
    """Starts on entering a with block, or raises Unavailable; stops on leaving it."""

    def __init__(self, environment):
        # The tests may themselves be running in a job of a real cluster.
        foreign = ("SLURM_", "SBATCH_", "SRUN_", "SQUEUE_", "SCANCEL_", "SINFO_")
        self.env = {key: text for key, text in environment.items() if not key.startswith(foreign)}
        self.env["PATH"] += ":/usr/sbin:/usr/local/sbin"
        self.daemons = {}
        self.ports = free_ports(3)
        self.no_second_node = obstacle()  # the reason
        self.env.update(ON_LOOPBACK)

    def __enter__(self):
        missing = [n for n in DAEMONS + CLIENTS if not shutil.which(n, path=self.env["PATH"])]
        if missing:
            raise Unavailable(f"not installed: {', '.join(missing)}")
        if len(os.sched_getaffinity(0)) < os.cpu_count():
            raise Unavailable("it would bind jobs to CPUs that this process may not use")
        with contextlib.ExitStack() as self.cleanup:
            # Not under TMPDIR or pytest's folder: a socket's path has room for 107 bytes.
            self.folder = Path(tempfile.mkdtemp(prefix="slurm-", dir="/tmp"))
            self.cleanup.callback(shutil.rmtree, self.folder)
            self._configure()
            self._start()
            self.cleanup.callback(self.cancel_all)
            self._try_a_job()
            self.cleanup = self.cleanup.pop_all()
        return self

    def __exit__(self, *_):
        self.cleanup.close()

    def _configure(self):
        self.folder.chmod(0o755)  # munged insists that every user can reach its socket
        (self.folder / "state").mkdir()
        (self.folder / "hosts").write_text(f"127.0.0.1 localhost second {socket.gethostname()}\n")
        key = self.folder / "munge.key"
        key.touch(0o600)
        key.write_bytes(secrets.token_bytes(128))
        self.env["SLURM_CONF"] = str(self.folder / "slurm.conf")
        # Binding needs the true layout of the processor.
        probe = self.run("slurmd", "-C", check=False)
        hardware = re.search(r"CPUs=.*ThreadsPerCore=\d+", probe.stdout)
        if not hardware:
            raise Unavailable(f"slurmd -C does not describe this machine: {probe.stderr}")
        (self.folder / "slurm.conf").write_text(
            (CONFIGURATION + ("" if self.no_second_node else SECOND_NODE)).format(
                host=socket.gethostname().split(".")[0],
                ports=self.ports,
                user=getpass.getuser(),
                folder=self.folder,
                hardware=hardware[0],
            )
        )

    def _start(self):
        files = [f"--{kind}-file={self.folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
        munge_socket = self.folder / "munge.sock"
        self._spawn("munged", "--foreground", f"--socket={munge_socket}", *files)
        self._await_start(munge_socket.exists, "munged")
        self._spawn("slurmctld", "-D")
        # Asked too early, or of a controller that has died, sinfo would retry for a minute.
        self._await_start(lambda: is_listening(self.ports[0]), "slurmctld")
        self._spawn("slurmd", "-D")
        if not self.no_second_node:
            self._spawn(*OWN_NAME_AND_MOUNTS, "sh", "-c", BECOME_SECOND)
        self._await_start(
            lambda: self.run("sinfo", "-h", "-o%T", check=False).stdout.strip() == "idle",
            "the nodes to come up",
        )

    def _try_a_job(self):
        """The daemons can be up and yet lack the privileges, or the plug-in, to run anything."""
        done = self.run("srun", "--mpi=pmix", "true", check=False)
        if done.returncode != 0:
            raise Unavailable(f"srun --mpi=pmix fails: {done.stderr}")

    def _spawn(self, name, *arguments):
        with open(self.folder / f"{name}.log", "w") as log:
            self.daemons[name] = subprocess.Popen(
                [name, *arguments],
                env=self.env,
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        self.cleanup.callback(self._stop, self.daemons[name])

    @staticmethod
    def _stop(daemon):
        daemon.terminate()
        try:
            daemon.wait(START_PATIENCE)
        except subprocess.TimeoutExpired:
            daemon.kill()
            daemon.wait()

    def _await_start(self, condition, what):
        def is_up():
            for name, daemon in self.daemons.items():
                if daemon.poll() is not None:
                    raise Unavailable(f"{name} ended\n{self.last_words(2)}")
            return condition()

        try:
            wait_for(is_up, what, START_PATIENCE)
        except TimeoutError as error:
            raise Unavailable(f"{error}\n{self.last_words(2)}") from None

    def last_words(self, count):
        """The last lines of each daemon's log."""
        logs = ((self.folder / f"{name}.log").read_text().splitlines() for name in self.daemons)
        return "\n".join(line for log in logs for line in log[-count:])

    def run(self, *words, env=None, cwd=None, check=True):
        """Runs a command that sees this cluster."""
        done = subprocess.run(
            [os.fspath(word) for word in words],
            env={**self.env, **(env or {})},
            cwd=cwd,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        assert not check or done.returncode == 0, done.stdout + done.stderr
        return done

    def jobs(self, *selection):
        """The records of jobs, one for each task of an array, with the fields of scontrol."""
        lines = self.run("scontrol", "--oneliner", "show", "job", *selection).stdout.splitlines()
        return [dict(re.findall(r"(\S+?)=(\S*)", line)) for line in lines if "JobId=" in line]

    def drain(self):
        """Waits until no job is left in the queue."""

        def is_empty():
            queue = self.run("squeue", "-h", "--array", "-o%i %T %r").stdout.splitlines()
            for job in (line.split()[0] for line in queue if line.endswith("PENDING BeginTime")):
                # SLURM holds a requeued job back for two minutes. One second is enough: slurmd
                # refuses only a credential from the same second in which it revoked the last.
                time.sleep(1)
                self.run("scontrol", "update", f"JobId={job}", "StartTime=now", check=False)
            return not queue

        wait_for(is_empty, "the queue to empty")

    def cancel_all(self):
        self.run("scancel", f"--user={getpass.getuser()}")
        self.drain()
