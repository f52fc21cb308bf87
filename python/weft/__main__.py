"""`python -m weft --cmake-dir` prints where CMake finds Weft. Other arguments go to the `weft` command."""

import os
import sys

from weft._built_in import cmake_dir, installation_prefix

if __name__ == "__main__":
    if sys.argv[1:] == ["--cmake-dir"]:
        print(cmake_dir())
    else:
        os.execv(installation_prefix() / "bin" / "weft", ["weft", *sys.argv[1:]])
