"""Prints the licences of everything that is linked into `archive` or `wheel` for the target given."""

import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

PREFACE = """Third-party notices for cadsolve

{linking}
Those are under the GNU Lesser General Public License; the other libraries are listed below. FLINT's source is in the
crate flint3-sys; that of the system libraries is in Debian's source packages of the versions named. cadsolve's own
source is source.tar.gz beside this file, and `make {recipe}` in it links again with other versions of these libraries.
"""


class Product(NamedTuple):
    linking: str
    recipe: str
    # cadsolve links the checker's library, so either tree covers both programs.
    crate: str
    system_libraries: list[str]


PRODUCTS = {
    "archive": Product(
        "The programs are linked statically with FLINT, GMP, MPFR and the GNU C Library.",
        "dist",
        "cadsolve",
        ["libgmp-dev", "libmpfr-dev", "libc6", "libgcc-s1"],
    ),
    "wheel": Product(
        "The extension module is linked statically with FLINT, and loads GMP and MPFR from cadsolve.libs.",
        "wheel",
        "cadsolve-python",
        ["libgmp-dev", "libmpfr-dev"],
    ),
}
# Debian's copyright files refer to these.
COMMON_LICENCES = ["LGPL-2.1", "LGPL-3", "GPL-2", "GPL-3", "Apache-2.0"]
LICENCE_NAMES = ("LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE")


def output(*command: str) -> str:
    return subprocess.check_output(command, text=True).strip()


def section(title: str, files: list[Path]) -> str:
    return "\n".join(["=" * 100, title, "=" * 100, *(file.read_text(errors="replace") for file in files)])


def crates(root: str, target: str) -> list[str]:
    options = [f"--package={root}", "--edges=normal,no-proc-macro", "--prefix=none", f"--target={target}"]
    tree = output("cargo", "tree", "--locked", *options)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    metadata = json.loads(output("cargo", "metadata", "--locked", "--format-version=1", f"--filter-platform={target}"))
    sections = []
    for crate in metadata["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            # The search is deep because some crates bundle a C library.
            inside = sorted(Path(crate["manifest_path"]).parent.rglob("*"))
            files = [file for file in inside if file.is_file() and file.name.upper().startswith(LICENCE_NAMES)]
            authors = "".join(f"\n{author}" for author in crate["authors"])
            sections.append(section(f"{crate['name']} {crate['version']}: {crate['license']}{authors}", files))
    return sections


def system_libraries(names: list[str]) -> list[str]:
    def title(package: str) -> str:
        return output("dpkg-query", "--show", "--showformat=${source:Package} ${source:Version}", f"{package}:amd64")

    return [section(title(name), [Path("/usr/share/doc", name, "copyright")]) for name in names]


if __name__ == "__main__":
    product = PRODUCTS[sys.argv[1]]
    preface = PREFACE.format(linking=product.linking, recipe=product.recipe)
    linked = crates(product.crate, sys.argv[2])
    rust = section(f"The standard library of {output('rustc', '--version')}: MIT OR Apache-2.0", [])
    common = [section(name, [Path("/usr/share/common-licenses", name)]) for name in COMMON_LICENCES]
    print("\n\n".join([preface, *linked, rust, *system_libraries(product.system_libraries), *common]))
