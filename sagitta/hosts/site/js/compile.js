// Run by bundle.py in Node.js, beside Pyodide's files: source.zip to compiled.zip.
import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "./pyodide.mjs";

const beside = (name) => new URL(name, import.meta.url);
const python = await loadPyodide();
python.FS.writeFile("source.zip", readFileSync(beside("source.zip")));
python.runPython(`
import marshal
from importlib.util import MAGIC_NUMBER
from zipfile import ZipFile

with ZipFile("source.zip") as source, ZipFile("compiled.zip", "w") as compiled:
    for name in source.namelist():
        data = source.read(name)
        if name.endswith(".py"):
            code = compile(data, name, "exec", dont_inherit=True, optimize=2)
            name, data = name + "c", MAGIC_NUMBER + bytes(12) + marshal.dumps(code)
        compiled.writestr(name, data)
`);
writeFileSync(beside("compiled.zip"), python.FS.readFile("compiled.zip"));
