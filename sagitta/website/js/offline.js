// The service worker. build.py puts `self.site` before this: the edition, and every file's name.

const SCOPE = self.registration.scope;
const STORE = `sagitta ${SCOPE} ${self.site.edition}`;
const AT_ONCE = 4;
const HOST_PATIENCE = 4000;

const isNamedForContent = (name) => /-[0-9a-f]{12}\.\w+$/.test(name);

/** What an earlier edition holds under the same name is the same, and is not fetched again. */
async function save(cache, name) {
  const url = new URL(name, SCOPE);
  const isFixed = isNamedForContent(name);
  const response =
    (isFixed && (await caches.match(url))) ||
    (await fetch(url, { cache: isFixed ? "default" : "reload" }));
  if (!response.ok) throw new Error(`${name} could not be saved`);
  // Some hosts redirect index.html, and a redirected response may not answer a navigation.
  await cache.put(url, new Response(response.body, response));
}

async function saveAll() {
  const [cache, names] = [await caches.open(STORE), [...self.site.files]];
  const saveSome = async () => {
    while (names.length) await save(cache, names.pop());
  };
  await Promise.all(Array.from({ length: AT_ONCE }, saveSome));
  await self.skipWaiting();
}

async function dropOlder() {
  for (const name of await caches.keys())
    if (name.startsWith(`sagitta ${SCOPE} `) && name !== STORE) await caches.delete(name);
  await self.clients.claim();
}

/** A page comes from the host if it can, so that a new build shows at once. */
async function page(request, name) {
  const saved = await caches.match(new URL(name, SCOPE), { cacheName: STORE });
  const patience = new Promise((resolve) => saved && setTimeout(resolve, HOST_PATIENCE));
  const asked = fetch(request.url, { cache: "no-cache", redirect: "manual" }).catch(() => null);
  const fresh = await Promise.race([asked, patience]);
  return (fresh?.status < 500 ? fresh : (saved ?? fresh)) ?? Response.error();
}

self.addEventListener("install", (event) => event.waitUntil(saveAll()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlder()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  if (!request.url.startsWith(SCOPE)) return;
  const name = url.pathname
    .slice(new URL(SCOPE).pathname.length)
    .replace(/(^|\/)$/, "$1index.html");
  if (self.site.files.includes(`${name}/index.html`))
    event.respondWith(Response.redirect(`${url.origin}${url.pathname}/${url.search}`));
  else if (!self.site.files.includes(name)) return;
  else if (isNamedForContent(name))
    event.respondWith(caches.match(url).then((saved) => saved ?? fetch(request)));
  else event.respondWith(page(request, name));
});
