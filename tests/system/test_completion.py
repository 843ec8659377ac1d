"""Tab in an interactive bash. A test types a line, and sees the words that it becomes."""

import os
import pty
import re
import select
import subprocess

import pytest
from harness import ENVIRONMENT, PROGRAM, ROOT, amerta

AWKWARD = [
    "a b.cfg",
    "b'c.cfg",
    'c"d.cfg',
    "d$HOME.cfg",
    "e=f:g.cfg",
    "f*[x]?.cfg",
    "g\\h.cfg",
    "h;&(i)!.cfg",
    "j`k`.cfg",
    "k\nl.cfg",
    "rivière.cfg",
]
PLAIN = ["run.cfg", "run.nc", "run.log", "MODEL.PRJ", "MODEL.g01", "other.txt", "x y/z w.csv"]
# Ctrl-T puts `show` before the line and enters it.
STARTUP = f"""
source '{ROOT}/tools/completion.bash'
complete -F _amerta_mpi mpirun
show() {{ printf '%s\\0' "$@" >"$HOME/.words"; echo "SHOWN$?"; }}
bind '"\\C-t": "\\C-ashow \\C-m"'
set -u; shopt -s failglob; unset HISTFILE
"""


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    for name in [*AWKWARD, *PLAIN, "sweep/level.nc"]:
        (home / name).parent.mkdir(exist_ok=True)
        (home / name).touch()
    (home / "v2").mkdir()
    (home / "v2" / "amerta-mpi").write_text("#!/bin/sh\necho word another-release\n")
    (home / "v2" / "amerta-mpi").chmod(0o755)
    (home / ".bashrc").write_text(STARTUP)
    ours, theirs = pty.openpty()
    path = f"{PROGRAM.parent}:{os.environ['PATH']}"
    settings = {"HOME": home, "PATH": path, "LC_ALL": "C.UTF-8", "INPUTRC": os.devnull}
    shell = subprocess.Popen(
        ["bash", "-i"],
        cwd=home,
        env=ENVIRONMENT | settings | {"TERM": "dumb", "PS1": ""},
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
        start_new_session=True,
    )

    def words_after(keys):
        os.write(ours, keys.encode() + b"\x14")
        screen = b""
        while b"SHOWN0" not in screen:
            assert select.select([ours], [], [], 60)[0], screen
            screen += os.read(ours, 4096)
        return (home / ".words").read_text(encoding="utf-8").split("\0")[:-1]

    yield words_after
    shell.kill()
    shell.wait()
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("ens\tru\t--res\t", "ensemble|run.cfg|--restart"),
        ("sw\tcase1 --co\tl\t", "sweep|case1|--collect"),
        ("case1 --col\t", "case1|--col"),
        ("case1 ens\t", "case1|ens"),
        ("analyze ru\tsw\t\t", "analyze|run.nc|sweep/level.nc"),
        ("import MO\t-o x\t", "import|MODEL.PRJ|-o|x y/"),
        ("-o ru\t", "-o|ru"),
        ("--output-dir=x\t", "--output-dir=x y/"),
        ("-cru\t", "-crun.cfg"),
        ("check ot\t", "check|other.txt"),
        ("bench --scaling w\t", "bench|--scaling|weak"),
        ("--set fric\tma\t-q", "--set|friction=manning|-q"),
        ("--set=fric\tma\t", "--set=friction=manning"),
        ("--set SCHEME=a\t--set save_csv=f\t", "--set|SCHEME=auto|--set|save_csv=false"),
        ("--set bc_left=res\t", "--set|bc_left=reservoir"),
        ("--set bc_right=res\t", "--set|bc_right=res"),
        ("--set breach_width=\t9", "--set|breach_width=9"),
        ("--set gauges=no\t", "--set|gauges=none"),
        ("--set sections=x\t\t", "--set|sections=x y/z w.csv"),
        ("--set 'sections=x y/\t", "--set|sections=x y/z w.csv"),
        ('--set "sections=x\t\t', "--set|sections=x y/z w.csv"),
        ("--set 't_final=2 h' ch\t", "--set|t_final=2 h|check"),
        ("e=f:\t", "e=f:g.cfg"),
        ("a\\ \t", "a b.cfg"),
        ("'a \t", "a b.cfg"),
        ('"c\\"\t', 'c"d.cfg'),
        ("-- --res\t", "--|--res"),
        ("ens -q\x02\x02\x02\t", "ensemble|-q"),
    ],
)
def test_tab_completes_what_the_program_would_accept_there(typed, keys, words):
    assert typed(f"amerta-mpi {keys}")[1:] == words.split("|")


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_file_name_reaches_the_program_whole(typed, name):
    start = name[:2] if name[1].isalpha() else name[0]
    assert typed(f"amerta-mpi check ./{start}\t")[2:] == [f"./{name}"]
    assert typed(f"amerta-mpi --set initial={start}\t")[2:] == [f"initial={name}"]


def test_the_shell_completes_a_path_that_it_has_to_expand(typed):
    (path,) = typed("amerta-mpi ~/ot\t")[1:]
    assert os.path.isabs(path) and path.endswith("/other.txt")


def test_the_program_may_follow_a_launcher_or_have_a_path(typed):
    assert typed("mpirun --hostfile ot\t-np 2 amerta-mpi ens\t")[2::4] == ["other.txt", "ensemble"]
    assert typed("~/v2/amerta-mpi \t")[-1] == "another-release"


def test_every_command_flag_and_key_of_the_help_is_offered(typed):
    def offered(line):
        return set(typed(f"amerta-mpi {line}\x1b*")[len(line.split()) :])  # Alt-* inserts them all

    text = amerta("--help").stdout
    commands = set(re.findall(r"^  amerta-mpi ([a-z]+)", text, re.MULTILINE))
    assert "import" in commands and commands <= offered("")
    flags = set().union(*(offered(f"{command} --") for command in ["", *commands]))
    assert flags == set(re.findall(r"^  (?:-\w,|   ) (--[\w-]+)", text, re.MULTILINE))
    keys = {f"{key}=" for key in re.findall(r"^  (\w+) = ", text, re.MULTILINE)}
    assert "nx=" in keys and offered("--set ") == keys | {"--set"}
