"""The product as it is delivered: built from a clone with Clang, and used once that is gone."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from harness import ENVIRONMENT, PROGRAM, ROOT, SANITIZED, Result, amerta, assert_same_bits

pytestmark = [
    pytest.mark.skipif(SANITIZED, reason="these build a copy of their own"),
    pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout"),
]
NAME = "case_1_stoker_wet_dam_break"


def run(*words, cwd=None, **env):
    words = [str(word) for word in words]
    done = subprocess.run(words, cwd=cwd, env=ENVIRONMENT | env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefixes(tmp_path_factory):
    top = tmp_path_factory.mktemp("delivered")
    source, build = top / "source", top / "source" / "build"
    run("git", "clone", "-q", ROOT.as_uri(), source)
    # PnetCDF as a cluster's module has it: in a folder that the loader does not know.
    module = top / "module"
    (module / "lib").mkdir(parents=True)
    soname, path = re.search(r"(libpnetcdf\S+) => (\S+)", run("ldd", PROGRAM)).groups()
    shutil.copy(path, module / "lib" / soname)
    (module / "lib" / "libpnetcdf.so").symlink_to(soname)
    options = ["-DAMERTA_WERROR=ON", f"-DCMAKE_PREFIX_PATH={module}"]
    run("cmake", "-S", source, "-B", build, *options, CC="clang")
    run("cmake", "--build", build, "--parallel", 2)
    run("cmake", "--install", build, "--prefix", top / "installed")
    run("cmake", "-UPNETCDF_LIBRARY", "-UCMAKE_PREFIX_PATH", build)
    run("cmake", "--build", build, "--parallel", 2)
    run("cpack", cwd=build)
    run("dpkg-deb", "--extract", *build.glob("*.deb"), top / "deb")
    (top / "a tarball").mkdir()
    run("tar", "-xf", *build.glob("*.tar.gz"), "--strip-components=1", "-C", top / "a tarball")
    shutil.rmtree(source)
    return {"install": top / "installed", "deb": top / "deb" / "usr", "tarball": top / "a tarball"}


@pytest.mark.parametrize("kind", ["install", "deb", "tarball"])
def test_it_runs_with_its_figures_and_the_bits_of_the_other_compiler(prefixes, tmp_path, kind):
    run(prefixes[kind] / "bin" / "amerta-mpi", "case1", "--set", "anim_frames=3", cwd=tmp_path)
    for ending in ["_time_evolution.png", "_physical.png", "_numerical.png", ".gif"]:
        assert (tmp_path / "outputs" / f"{NAME}{ending}").stat().st_size > 10000
    amerta("case1", "--no-plots", "-o", tmp_path)
    assert_same_bits(Result(tmp_path / "outputs" / f"{NAME}.nc"), Result(tmp_path / f"{NAME}.nc"))


@pytest.mark.parametrize("program", ["amerta-mpi", "amerta-plot"])
def test_the_man_page_has_every_option(prefixes, program):
    page = run("man", "-M", prefixes["deb"] / "share" / "man", program, LC_ALL="C", MANWIDTH="999")
    words = run(prefixes["deb"] / "bin" / program, "--help").split()
    options = {word.strip(",") for word in words if word.startswith("--")}
    assert "--quiet" in options and [option for option in options if option not in page] == []


@pytest.mark.parametrize("kind", ["install", "deb"])
def test_the_completion_is_where_bash_completion_looks(prefixes, kind):
    script = prefixes[kind] / "share" / "bash-completion" / "completions" / "amerta-mpi"
    assert "-F _amerta_mpi" in run("bash", "-c", 'source "$0"; complete -p amerta-mpi', script)


def test_what_is_installed_finds_the_libraries_that_it_was_built_with(prefixes):
    prefix = prefixes["install"]
    for binary in [prefix / "bin" / "amerta-mpi", *prefix.rglob("libamerta.so")]:
        assert f"{prefix.parent}/module/lib/libpnetcdf" in run("ldd", binary, LD_LIBRARY_PATH="")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("kind", ["install", "deb"])
def test_every_link_of_the_installed_manual_leads_somewhere(prefixes, kind):
    manual = prefixes[kind] / "share" / "doc" / "amerta-mpi"
    pages = sorted(manual.rglob("*.md"))
    assert {"README.md", "clusters.md"} < {page.name for page in pages}
    broken = []
    for page in pages:
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []


def test_only_the_public_names_are_exported(prefixes):
    (library,) = prefixes["install"].rglob("libamerta.so")
    names = [line.split()[-1] for line in run("nm", "-D", "--defined-only", library).splitlines()]
    header = (prefixes["install"] / "include" / "amerta" / "amerta.h").read_text()
    assert names and all(name.startswith("amerta_") and f"{name}(" in header for name in names)


@pytest.mark.parametrize("finder", ["cmake", "pkg-config"])
def test_the_example_builds_outside_the_tree(prefixes, tmp_path, finder):
    prefix = prefixes["install"]
    example = prefix / "share" / "doc" / "amerta-mpi" / "docs" / "example"
    (library,) = prefix.rglob("libamerta.so")
    if finder == "cmake":
        run("cmake", "-S", example, "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
        run("cmake", "--build", tmp_path)
    else:
        search = os.fspath(library.with_name("pkgconfig"))
        flags = run("pkg-config", "--cflags", "--libs", "amerta", PKG_CONFIG_PATH=search).split()
        rpath = f"-Wl,-rpath,{library.parent}"
        run("mpicc", example / "hump.c", *flags, rpath, "-lm", "-o", tmp_path / "hump")
    last = run("mpirun", "--oversubscribe", "-np", 3, tmp_path / "hump").splitlines()[-1].split()
    assert float(last[2]) == 20
    assert float(last[-2]) == pytest.approx(100 + 5 * np.sqrt(np.pi), rel=1e-12)


def test_a_cxx_project_finds_the_library(prefixes, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(user CXX)\nfind_package(amerta REQUIRED)\n"
        "add_executable(user user.cpp)\ntarget_link_libraries(user amerta::amerta)\n"
    )
    (tmp_path / "user.cpp").write_text(
        "#include <amerta/amerta.h>\n#include <iostream>\n"
        "int main() { MPI_Init(0, 0); std::cout << amerta_version(); return MPI_Finalize(); }\n"
    )
    run("cmake", f"-DCMAKE_PREFIX_PATH={prefixes['install']}", ".", cwd=tmp_path, CXX="clang++")
    run("cmake", "--build", tmp_path)
    assert run(tmp_path / "user") == amerta("--version").stdout.split()[-1]
