// Python, in a worker. solver.js sends it the names of its files, and then one message at a time.

const LIBRARY = "/lib/python3.14/site-packages";
const REPORT_EVERY = 150;

/** Gives a response whose body is the pack, opened. */
async function openPack([url], onBytes, type) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the host answered ${response.status}`);
  const counter = new TransformStream({
    transform(chunk, stream) {
      onBytes(chunk.length);
      stream.enqueue(chunk);
    },
  });
  const body = response.body.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  return new Response(body, { headers: { "Content-Type": type } });
}

/** Writes a pack's files into Python's library. `_joined` in bundle.py makes the pack. */
function unpackInto(FS, bytes) {
  let at = bytes.indexOf(10) + 1;
  const folders = new Set();
  for (const [name, size] of Object.entries(
    JSON.parse(new TextDecoder().decode(bytes.subarray(0, at))),
  )) {
    const path = `${LIBRARY}/${name}`;
    const folder = path.slice(0, path.lastIndexOf("/"));
    if (!folders.has(folder)) FS.mkdirTree(folder);
    folders.add(folder);
    FS.writeFile(path, bytes.subarray(at, (at += size)), { canOwn: true });
  }
}

async function startPython(files) {
  const packs = Object.keys(files).filter((name) => name.endsWith(".pack"));
  const whole = packs.reduce((sum, name) => sum + files[name][1], 0);
  let loaded = 0;
  const onBytes = (count) => {
    loaded += count;
    const words = `Loading the solver: ${(loaded / 1e6).toFixed(0)} of ${(whole / 1e6).toFixed(0)} MB`;
    if (loaded < whole) report(words, loaded / whole);
    else postMessage({ progress: ["Starting the solver", null] });
  };
  const opened = async (name) =>
    new Uint8Array(await (await openPack(files[name], onBytes, "")).arrayBuffer());
  const ours = Promise.all(["libraries.pack", "sagitta.pack", "lessons.pack"].map(opened));
  ours.catch(() => {}); // it is awaited later
  const runtime = {
    "pyodide.asm.wasm": openPack(files["python.pack"], onBytes, "application/wasm"),
    "python_stdlib.zip": openPack(files["stdlib.pack"], onBytes, "application/zip"),
  };
  const [{ loadPyodide }, { default: createPyodideModule }, lockFileContents] = await Promise.all([
    import(files["pyodide.js"][0]),
    import(files["pyodide.asm.js"][0]),
    fetch(files["lock.json"][0]).then((response) => response.json()),
    ...Object.values(runtime),
  ]);
  // Pyodide asks for these two by name, and a plain host would send them uncompressed.
  const fromHost = fetch;
  self.fetch = (url, ...rest) => runtime[String(url).split("/").pop()] ?? fromHost(url, ...rest);
  const indexURL = new URL(".", location.href).href;
  const [python, bytes] = await Promise.all([
    loadPyodide({ indexURL, packageBaseUrl: indexURL, createPyodideModule, lockFileContents }),
    ours,
  ]);
  self.fetch = fromHost;
  for (const each of bytes) unpackInto(python.FS, each);
  const own = `${LIBRARY}/own-lessons`;
  if (python.FS.analyzePath(own).exists)
    python.pyimport("os").environ.__setitem__("SAGITTA_LESSONS", own);
  return python;
}

const watch = { reported: 0, token: "", reason: undefined };

function report(words, share) {
  const isDue = performance.now() - watch.reported > REPORT_EVERY;
  if (!isDue) return false;
  watch.reported = performance.now();
  postMessage({ progress: [words, share ?? null] });
  return true;
}

/** Reports progress, and gives a reason to stop. A busy worker hears nothing, so Cancel revokes
 * a URL. */
function progress(words, share) {
  if (watch.reason || !watch.token || !report(words, share)) return watch.reason;
  try {
    const request = new XMLHttpRequest();
    request.open("GET", watch.token, false);
    request.send();
  } catch {
    watch.reason = "it was cancelled";
  }
  return watch.reason;
}

let session;

self.onmessage = async ({ data: { files, text, bytes, token } }) => {
  try {
    if (files) {
      const python = await startPython(files);
      Object.assign(self, { python }); // for the console
      session = python.pyimport("sagitta.hosts.site.session").started(progress);
      return postMessage({ reply: "{}" });
    }
    Object.assign(watch, { reported: performance.now(), token, reason: undefined });
    postMessage({ reply: bytes ? session.reply(text, bytes) : session.reply(text) });
  } catch (error) {
    console.error(error);
    postMessage({ failure: String(error.message ?? error) });
  }
};
