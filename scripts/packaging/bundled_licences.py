"""Puts the licence of all that a wheel bundles into it, from the conda packages that it was built with.

usage: bundled_licences.py ENVIRONMENT UNPACKED_WHEEL
"""
import json
import re
import shutil
import sys
from pathlib import Path

# These are compiled into the module or into our cut of libarchive, so no file of the wheel bears their name.
COMPILED_IN = ["fmt", "xxhash", "nlohmann_json", "libzlib", "libexpat", "libarchive", "bzip2", "libstdcxx", "pybind11"]
NOTICE = """This wheel bundles the libraries below, unchanged, as conda-forge built them. Their licences lie beside this
file. The recipe of each, which names its source, is at https://github.com/conda-forge/NAME-feedstock. Those under the
LGPL are separate shared libraries, which you may replace. GMP is used under the LGPL.

"""


def main(environment: Path, wheel: Path) -> None:
    records = [json.loads(path.read_text(encoding="utf-8")) for path in environment.glob("conda-meta/*.json")]
    packages = {record["name"]: record for record in records}
    names = set(COMPILED_IN) - ({"libstdcxx"} if sys.platform == "darwin" else set())
    for library in [*wheel.glob("*.libs/*"), *wheel.glob("*/.dylibs/*")]:
        original = re.sub(r"-[0-9a-f]{8}(?=\.so)", "", library.name)
        owners = {name for name, record in packages.items() if f"lib/{original}" in record["files"]}
        if not owners and original != "libarchive-read.so":
            sys.exit(f"{library.name} is of no package in {environment}, so its licence is unknown")
        names |= owners

    (metadata,) = wheel.glob("*.dist-info")
    folder, notice = metadata / "licenses/bundled", NOTICE
    for name in sorted(names):
        record = packages[name]
        texts = [path for path in Path(record["extracted_package_dir"]).glob("*/licenses/**/*") if path.is_file()]
        if not texts:
            sys.exit(f"the package {name} has no text of its licence")
        (folder / name).mkdir(parents=True)
        for text in texts:
            shutil.copyfile(text, folder / name / text.name)
        notice += f"{name} {record['version']}: {record['license']}\n"
    (folder / "NOTICE").write_text(notice, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
