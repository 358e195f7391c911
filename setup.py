"""Compiles every module under src/ that imports cython. See docs/contributing.md."""

import hashlib
import os
import re
import shutil
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import CCompilerError, ExecError

SOURCE = Path("src")
INCLUDE = Path("build/include")
JOBS = os.cpu_count() or 1
CHECKING = os.environ.get("CNFKIT_CHECKING", "0") not in ("", "0")

# Fused multiply-add would make seeded runs differ between processors.
FLAGS = ["-ffp-contract=off", "-w", f"-DCNFKIT_CHECKING={int(CHECKING)}"]
if CHECKING:
    FLAGS += ["-O1", "-g", "-UNDEBUG", "-D_GLIBCXX_ASSERTIONS"]
    FLAGS += ["-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_EXTENSIVE"]
else:
    FLAGS += ["-O2", "-g0"]
DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "cdivision": True,
    "binding": False,
    "auto_pickle": False,
}
# Parsing these is half the time of compiling a small module, so it is done once.
HEADERS = ["Python.h", "algorithm", "ios", "new", "stdexcept", "unordered_map", "vector"]
NO_COMPILER = (
    "cnfkit needs a C++ compiler and Python's headers to install (Debian: apt-get install g++ "
    "python3-dev; macOS: xcode-select --install)."
)


def is_compiled(path: Path) -> bool:
    if path.stem == "invariants" and not CHECKING:
        return False
    return re.search(r"^import cython\b", path.read_text("utf-8"), re.MULTILINE) is not None


def extension(path: Path) -> Extension:
    name = ".".join(["cnfkit", *path.relative_to(SOURCE).with_suffix("").parts])
    return Extension(name, [path.as_posix()], language="c++")


def stage_declarations() -> None:
    """Cython finds a .pxd by package name, and the folder src/ is not named cnfkit."""
    shutil.rmtree(INCLUDE, ignore_errors=True)
    for path in [*SOURCE.rglob("*.pxd"), *SOURCE.rglob("__init__.py")]:
        target = INCLUDE / "cnfkit" / path.relative_to(SOURCE)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(path, target)


class BuildFresh(build_py):
    def run(self) -> None:
        # A module of an earlier version must not be installed again, and hide its successor.
        shutil.rmtree(Path(self.build_lib, "cnfkit"), ignore_errors=True)
        super().run()


class BuildChanged(build_ext):
    """Keeps each compiled module under build/, and makes again only those that changed."""

    def build_extensions(self) -> None:
        import Cython
        from Cython.Build import cythonize

        tools = [getattr(self.compiler, name, "") for name in ("compiler_so_cxx", "linker_so_cxx")]
        words = [word for tool in tools for word in tool]
        settings = repr([FLAGS, DIRECTIVES, HEADERS, words, sys.version, Cython.__version__])
        self.cache = Path("build", hashlib.sha256(settings.encode()).hexdigest()[:12])
        self.cache.mkdir(parents=True, exist_ok=True)
        header = self.precompiled_header()
        stage_declarations()
        translated = cythonize(
            [extension(Path(module.sources[0])) for module in self.extensions],
            build_dir=str(self.cache),
            include_path=[str(INCLUDE)],
            compiler_directives=DIRECTIVES,
            nthreads=JOBS,
            quiet=True,
        )
        self.translations = {module.name: module.sources[0] for module in translated}
        for module in self.extensions:
            module.extra_compile_args = [*FLAGS, "-include", str(header)]
        self.extensions.sort(key=lambda module: -os.path.getsize(self.translations[module.name]))
        self.parallel, self.force = JOBS, True
        super().build_extensions()

    def precompiled_header(self) -> Path:
        header = self.cache / "common.h"
        if not header.exists():
            text = "#define PY_SSIZE_T_CLEAN\n" + "".join(f"#include <{h}>\n" for h in HEADERS)
            (probe := self.cache / "common.cpp").write_text(text)
            try:
                options = {"extra_preargs": ["-x", "c++-header"], "extra_postargs": FLAGS}
                [made] = self.compiler.compile([str(probe)], str(self.cache), **options)
            except (CCompilerError, ExecError):
                sys.exit(NO_COMPILER)
            # Clang takes one only for the very same target, which a macOS build may not have.
            if sys.platform == "linux":
                os.replace(made, f"{header}.gch")
            header.write_text(text)
        return header

    def build_extension(self, module: Extension) -> None:
        kept, target = self.cache / f"{module.name}.so", Path(self.get_ext_fullpath(module.name))
        translation = self.translations[module.name]
        if kept.exists() and kept.stat().st_mtime >= os.path.getmtime(translation):
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(kept, target)
            return
        own, module.sources = module.sources, [translation]
        super().build_extension(module)
        module.sources = own
        shutil.copy(target, kept)

    def copy_extensions_to_source(self) -> None:
        for stale in SOURCE.rglob(f"*{sysconfig.get_config_var('EXT_SUFFIX')}"):
            stale.unlink()
        super().copy_extensions_to_source()


def has_compiler() -> bool:
    command = os.environ.get("CXX") or sysconfig.get_config_var("CXX") or "c++"
    return shutil.which(command.split()[0]) is not None


if __name__ == "__main__":
    # Said first, so that it is not buried under the output of a build.
    if not has_compiler() and "sdist" not in sys.argv:
        sys.exit(NO_COMPILER)
    setup(
        package_dir={"cnfkit": "src"},
        packages=["cnfkit", *(f"cnfkit.{name}" for name in find_packages("src"))],
        package_data={"cnfkit": ["py.typed"]},
        include_package_data=False,
        ext_modules=[extension(path) for path in sorted(SOURCE.rglob("*.py")) if is_compiled(path)],
        cmdclass={"build_py": BuildFresh, "build_ext": BuildChanged},
    )
