"""Compiles every module under src/ that imports cython."""

import os
import re
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

SOURCE = Path("src")
INCLUDE = Path("build/include")
JOBS = os.cpu_count() or 1


def stage_declarations() -> None:
    """Cython finds a .pxd by package name, and the folder src/ is not named cnfkit."""
    for path in [*SOURCE.rglob("*.pxd"), *SOURCE.rglob("__init__.py")]:
        target = INCLUDE / "cnfkit" / path.relative_to(SOURCE)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(path, target)


def extension(path: Path) -> Extension:
    return Extension(
        ".".join(["cnfkit", *path.relative_to(SOURCE).with_suffix("").parts]),
        [path.as_posix()],
        language="c++",
        # Fused multiply-add would make seeded runs differ between processors.
        extra_compile_args=["-g0", "-ffp-contract=off"],
    )


def is_compiled(path: Path) -> bool:
    return re.search(r"^import cython\b", path.read_text("utf-8"), re.MULTILINE) is not None


stage_declarations()
setup(
    package_dir={"cnfkit": "src"},
    packages=["cnfkit", *(f"cnfkit.{name}" for name in find_packages("src"))],
    package_data={"cnfkit": ["py.typed"]},
    include_package_data=False,
    ext_modules=cythonize(
        [extension(path) for path in sorted(SOURCE.rglob("*.py")) if is_compiled(path)],
        build_dir="build/cython",
        nthreads=JOBS,
        include_path=[str(INCLUDE)],
        compiler_directives={
            "language_level": 3,
            "infer_types": True,
            "cdivision": True,
            "binding": False,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": JOBS}},
)
