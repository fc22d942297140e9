"""Compile each module that has a sibling .pxd. The rest of the build is in pyproject.toml.

UNCLASH_PURE=1     install the same source uncompiled
UNCLASH_CHECKED=1  compile with bounds checks on
"""

import importlib
import os
import re
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

CHECKED = os.environ.get("UNCLASH_CHECKED") == "1"
BUILD = "build/checked" if CHECKED else "build"
SOURCE = Path("src")
# Its .pxd declares C built-ins in place of its Python functions, so there is nothing to compile.
NATIVE = SOURCE / "unclash/_native.pxd"
# One copy of Cython's memoryview support, instead of one in each module.
RUNTIME = "unclash._cython_runtime"

FLAGS = [] if sys.platform == "win32" else ["-O1" if CHECKED else "-O3", "-g0"]
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # `int` annotations would clash with the C types in the .pxd
    "auto_pickle": False,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "freethreading_compatible": True,  # docs/architecture.md says what this asks of the code
    **({"nonecheck": True} if CHECKED else {}),
}


def has_compiler():
    """Whether an empty extension builds. After that, a compile error is ours and is fatal."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return 0; }\n")
        probe = build_ext(Distribution({"ext_modules": [Extension("probe", [str(source)])]}))
        probe.build_lib = probe.build_temp = folder
        probe.ensure_finalized()
        try:
            probe.run()
        except (BaseError, CCompilerError, OSError):
            return False
    return True


def shrink_views():
    """Give a typed view room for one dimension, 40 bytes and not 208. Call it first."""
    from Cython.Compiler import Options

    Options.buffer_max_dims = 1
    importlib.import_module("Cython.Compiler.MemoryView")  # which reads the size as it loads
    Options.buffer_max_dims = 2  # since a declaration must have fewer dimensions than this


def extensions():
    if os.environ.get("UNCLASH_PURE") == "1":
        return []
    shrink_views()
    if not has_compiler():
        print(
            "unclash: no working C compiler with Python's headers was found; "
            "installing the uncompiled form, which is much slower",
            file=sys.stderr,
        )
        return []
    return [
        Extension(
            ".".join(path.relative_to(SOURCE).with_suffix("").parts),
            [path.with_suffix(".py").as_posix()],
            extra_compile_args=FLAGS,
        )
        for path in sorted(SOURCE.rglob("*.pxd"))
        if path != NATIVE
    ]


def modules_cimported_by(declarations):
    """The .pxd files named as `from package cimport module`, a dependency that Cython misses."""
    names = re.findall(r"^from (unclash\S*) cimport (\w+)", declarations.read_text(), re.M)
    paths = [SOURCE.joinpath(*package.split("."), f"{name}.pxd") for package, name in names]
    return [path for path in paths if path.exists()]


class CythonBuild(build_ext):
    """Translate to C only when extensions are built, so that an sdist holds source alone."""

    def run(self):
        from Cython.Build import cythonize

        self.parallel = os.cpu_count()
        runtime = Extension(RUNTIME, [f"{BUILD}/c/_cython_runtime.c"], extra_compile_args=FLAGS)
        Path(BUILD, "c").mkdir(parents=True, exist_ok=True)
        # Modules that were translated with different options crash together. Cython would keep
        # an old runtime for good, and does not see that this file has changed.
        Path(BUILD, "c", runtime.sources[0]).unlink(missing_ok=True)
        for extension in self.extensions:
            translated = Path(BUILD, "c", extension.sources[0]).with_suffix(".c")
            declared = modules_cimported_by(Path(extension.sources[0]).with_suffix(".pxd"))
            changed = max(path.stat().st_mtime for path in [Path(__file__), *declared])
            if translated.exists() and translated.stat().st_mtime < changed:
                translated.unlink()
        self.distribution.ext_modules = cythonize(
            [*self.extensions, runtime],
            build_dir=f"{BUILD}/c",
            include_path=[str(SOURCE)],
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=RUNTIME,
        )
        self.swig_opts = None  # finalize_options can only parse it once
        self.finalize_options()
        super().run()


if __name__ == "__main__":
    setup(
        ext_modules=extensions(),
        cmdclass={"build_ext": CythonBuild},
        options={"build": {"build_base": BUILD}},
    )
