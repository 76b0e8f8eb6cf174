import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from itertools import chain
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
FOLDERS = PROJECT["tool"]["setuptools"]["package-dir"]


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from a copy, so that nothing left by an earlier build can get in."""
    source = tmp_path_factory.mktemp("source")
    for folder in FOLDERS.values():
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", source)
    return next((source / "dist").glob("*.whl"))


def test_the_wheel_has_every_file_of_the_source(wheel):
    expected = {
        f"{package.replace('.', '/')}/{file.relative_to(ROOT / folder).as_posix()}"
        for package, folder in FOLDERS.items()
        for file in (ROOT / folder).rglob("*")
        if file.is_file() and "__pycache__" not in file.parts and not file.name.startswith(".")
    }
    with zipfile.ZipFile(wheel) as archive:
        assert sorted(expected - set(archive.namelist())) == [], "list them in pyproject.toml, under tool.setuptools"


def test_the_wheel_runs_the_main_job_outside_the_checkout(wheel, tmp_path):
    environment = tmp_path / "environment"
    venv.create(environment, symlinks=True)
    python, kbc = environment / "bin" / "python", environment / "bin" / "kbc"
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", "--no-compile", wheel)
    # This lends it our libraries. The editable install stays out, since .pth files in a folder so named are not read.
    [site] = environment.glob("lib/*/site-packages")
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    assert run(python, "-c", "import kbc.parsers as p; print(p.__file__)", cwd=tmp_path).startswith(str(site))

    shutil.copytree(ROOT / "examples", tmp_path / "papers")
    run(kbc, "build", "papers", "--jobs", "1", cwd=tmp_path)
    query = "SELECT file FROM documents EXCEPT SELECT file FROM glossary"
    assert run(kbc, "sql", query, "--format", "jsonl", cwd=tmp_path) == ""


def test_every_dependency_is_pinned_within_its_range():
    lines = re.findall(r"^(\S+)==(\S+)$", (ROOT / "constraints.txt").read_text(), re.MULTILINE)
    pins = {canonicalize_name(name): version for name, version in lines}
    project = PROJECT["project"]
    for requirement in map(Requirement, chain(project["dependencies"], *project["optional-dependencies"].values())):
        on_linux = not requirement.marker or requirement.marker.evaluate({"sys_platform": "linux"})
        if on_linux and requirement.name != "kbc":
            assert pins[canonicalize_name(requirement.name)] in requirement.specifier, requirement
