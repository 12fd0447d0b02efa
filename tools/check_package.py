"""Build the package, and use it as someone would who has only installed it."""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
JOB = Path(__file__).resolve().with_name("installed_job.py")
# Root ignores permission bits, unless it gives up the capability to.
UNPRIVILEGED = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]


def run(*command: str | Path, cwd: Path, env: dict[str, str] | None = None) -> str:
    """The standard output of a command that must succeed."""
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))}\n{done.stdout}{done.stderr}")
    return done.stdout


def require(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


def snapshot(scratch: Path) -> Path:
    """A new repository with the working tree as its commit, so edits count."""
    copy = scratch / "repository"
    run("git", "init", copy, cwd=scratch)
    places = [f"--git-dir={copy / '.git'}", f"--work-tree={ROOT}"]
    listed = run("git", *places, "ls-files", "-zo", "--exclude-standard", cwd=ROOT)
    for name in filter(None, listed.split("\0")):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    settings = ["user.name=check", "user.email=", "commit.gpgsign=false"]
    git = ["git", *(word for setting in settings for word in ("-c", setting))]
    for command in ("add --all", "commit --no-verify --message snapshot"):
        run(*git, *command.split(), cwd=copy)
    return copy


def contents(package: Path) -> dict[Path, bytes]:
    files = [*package.rglob("*.py"), *package.rglob("*.pyi"), *package.glob("py.typed")]
    return {path.relative_to(package): path.read_bytes() for path in files}


def install(repository: Path, scratch: Path) -> Path:
    """Make an environment with the wheel in it, and no extra."""
    run(sys.executable, "-m", "build", "--outdir", scratch / "dist", cwd=repository)
    (wheel,) = scratch.glob("dist/*.whl")
    require(
        any(scratch.glob("dist/*.tar.gz")), "the sdist builds, and the wheel from it"
    )

    environment = scratch / "environment"
    venv.create(environment, symlinks=True)
    python = environment / "bin" / "python"
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "--no-compile"]
    source = contents(repository / "testcover")
    routes = {
        "a git URL": ["--no-deps", f"git+{repository.as_uri()}"],
        "the wheel": ["--force-reinstall", wheel],
    }
    for route, arguments in routes.items():
        run(*pip, *arguments, cwd=scratch)
        (package,) = environment.glob("lib/*/site-packages/testcover")
        whole = contents(package) == source and (environment / "bin/testcover").exists()
        require(whole, f"{route} installs every module, and the command")
    return environment


def use(environment: Path, scratch: Path) -> None:
    """Run the command and the library, with no right to write to the environment."""
    home, locked_home = scratch / "home", scratch / "locked"
    home.mkdir()
    locked_home.mkdir()
    run("chmod", "-R", "a-w", environment, locked_home, cwd=scratch)

    def as_user(home: Path, program: str, *arguments: str | Path) -> str:
        prefix = UNPRIVILEGED if os.geteuid() == 0 else []
        env = {
            "HOME": str(home),
            "PATH": os.defpath,
            "PYTHONPYCACHEPREFIX": str(scratch / "bytecode"),
            "OPENBLAS_NUM_THREADS": "1",
        }
        return run(
            *prefix, environment / "bin" / program, *arguments, cwd=home, env=env
        )

    # On a busy machine, the first import of numba can use up the usual limit.
    flags = ["--example", "--json", "--time-limit", "600"]
    answer = as_user(home, "testcover", "solve", *flags)
    require('"optimal": true' in answer, "the command solves the example")
    require(any(home.rglob("*.nbi")), "compiled code is kept in the user's cache")
    print(as_user(home, "python", JOB, "main_job"), end="")
    print(as_user(locked_home, "python", JOB, "nowhere_to_write"), end="")


if __name__ == "__main__":
    # A git hook sets these, and they would point the snapshot at the real repository.
    for variable in ("GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"):
        os.environ.pop(variable, None)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder).resolve()
        use(install(snapshot(scratch), scratch), scratch)
