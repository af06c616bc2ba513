// The service worker. build.py puts `self.site` before this: the edition, the pages' script, and
// every file's name with the start of its hash.

/** @type {ServiceWorkerGlobalScope & {site: any}} */
const worker = /** @type {any} */ (self);
const SCOPE = worker.registration.scope;
const STORE = `sagitta ${SCOPE} ${worker.site.edition}`;
const AT_ONCE = 4;
const HOST_PATIENCE = 4000;

const isNamedForContent = (name) => /-[0-9a-f]{12}\.\w+$/.test(name);

/** Checks a file's hash, since a host may answer with its login page and call that a success. */
async function isOurs(name, bytes) {
  // Some hosts add to a page, so it need only load this edition's script.
  if (name.endsWith(".html")) return new TextDecoder().decode(bytes).includes(worker.site.script);
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  const digits = Array.from(hash, (byte) => byte.toString(16).padStart(2, "0"));
  return digits.join("").startsWith(worker.site.files[name]);
}

/** Saves a file for offline use. What an earlier edition or the browser holds is not fetched. */
async function save(cache, name) {
  const url = new URL(name, SCOPE);
  const held = isNamedForContent(name) ? [() => caches.match(url), () => fetch(url)] : [];
  for (const source of [...held, () => fetch(url, { cache: "reload" })]) {
    const response = await source();
    const bytes = response?.ok && (await response.arrayBuffer());
    // Some hosts redirect index.html, and a redirected response may not answer a navigation.
    if (bytes && (await isOurs(name, bytes))) return cache.put(url, new Response(bytes, response));
  }
  throw new Error(`${name} could not be saved`);
}

async function saveAll() {
  const [cache, names] = [await caches.open(STORE), Object.keys(worker.site.files)];
  const saveSome = async () => {
    while (names.length) await save(cache, names.pop());
  };
  await Promise.all(Array.from({ length: AT_ONCE }, saveSome));
  await worker.skipWaiting();
}

async function dropOlder() {
  for (const name of await caches.keys())
    if (name.startsWith(`sagitta ${SCOPE} `) && name !== STORE) await caches.delete(name);
  await worker.clients.claim();
}

/** Gives a page from the host if it can, so that a new build shows at once. */
async function page(request, name) {
  const saved = await caches.match(new URL(name, SCOPE), { cacheName: STORE });
  const patience = new Promise((resolve) => saved && setTimeout(resolve, HOST_PATIENCE));
  const asked = fetch(request.url, { cache: "no-cache", redirect: "manual" }).catch(() => null);
  const fresh = await Promise.race([asked, patience]);
  return (fresh?.status < 500 ? fresh : (saved ?? fresh)) ?? Response.error();
}

worker.addEventListener("install", (event) => event.waitUntil(saveAll()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOlder()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  if (!request.url.startsWith(SCOPE)) return;
  const name = url.pathname
    .slice(new URL(SCOPE).pathname.length)
    .replace(/(^|\/)$/, "$1index.html");
  if (Object.hasOwn(worker.site.files, `${name}/index.html`))
    event.respondWith(Response.redirect(`${url.origin}${url.pathname}/${url.search}`));
  else if (!Object.hasOwn(worker.site.files, name)) return;
  else if (isNamedForContent(name))
    event.respondWith(
      caches.match(url, { cacheName: STORE }).then((saved) => saved ?? fetch(request)),
    );
  else event.respondWith(page(request, name));
});
