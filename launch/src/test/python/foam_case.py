"""A temporary case for Debian's OpenFOAM, which the races fill and run."""
import os, pathlib, subprocess, tempfile

case = pathlib.Path(tempfile.mkdtemp())


def write(name, body, kind="dictionary"):
    (case / name).parent.mkdir(exist_ok=True)
    (case / name).write_text(f"FoamFile {{ version 2.0; format ascii; class {kind}; object {name.split('/')[-1]}; }}\n{body}\n")


def call(program):
    return subprocess.run([program, "-case", case], check=True, capture_output=True, text=True, env={**os.environ, "WM_PROJECT_DIR": "/usr/share/openfoam"}).stdout
