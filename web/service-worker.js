// The build puts `const RELEASE = { version, files }` above this line.

// Caches belong to the origin, and one origin may host several copies of the site.
const PREFIX = `macrolens ${registration.scope} `;
const CACHE = PREFIX + RELEASE.version;
const NETWORK_PATIENCE_MS = 3000;

const isLesson = (path) => path.startsWith("lessons/");

async function install() {
  const cache = await caches.open(CACHE);
  // Names under assets/ carry a hash, so what the page has just fetched need not come again.
  const freshness = (file) => (file.startsWith("assets/") ? "force-cache" : "no-cache");
  const add = (file) => cache.add(new Request(file, { cache: freshness(file) }));
  // A teacher may have removed a lesson from the site.
  await Promise.all(RELEASE.files.map((file) => (isLesson(file) ? add(file).catch(() => {}) : add(file))));
  await skipWaiting();
}

/** Keeps the previous release too: a tab that is still open may yet need its files. */
async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await clients.claim();
}

/** The network comes first for the page itself, so that any visit takes up a new release. */
async function page(request) {
  const saved = await caches.match("index.html", { cacheName: CACHE, ignoreVary: true });
  if (!saved) return fetch(request);
  const signal = AbortSignal.timeout(NETWORK_PATIENCE_MS);
  const fresh = await fetch(request, { cache: "no-cache", signal }).catch(() => undefined);
  if (fresh?.type === "opaqueredirect") return fresh;
  // A host may have redirected index.html, and a redirected response cannot answer a navigation.
  return fresh?.ok ? fresh : new Response(saved.body, saved);
}

/** A teacher may change lessons between releases, so the network comes first for them too. */
async function lesson(request) {
  const cache = await caches.open(CACHE);
  const saved = await cache.match(request, { ignoreVary: true });
  const signal = saved && AbortSignal.timeout(NETWORK_PATIENCE_MS);
  const fresh = await fetch(request, { signal }).catch(() => undefined);
  if (fresh?.ok) await cache.put(request, fresh.clone()).catch(() => {});
  return (fresh?.ok || fresh?.status === 404 ? fresh : saved) ?? fresh ?? Response.error();
}

async function asset(request) {
  const current = await caches.match(request, { cacheName: CACHE, ignoreVary: true });
  return current ?? (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(activate()));
addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(registration.scope)) return;
  const path = request.url.slice(registration.scope.length).replace(/[?#].*/, "");
  if (path === "" || path === "index.html") event.respondWith(page(request));
  else if (isLesson(path)) event.respondWith(lesson(request));
  else if (path.startsWith("assets/") || RELEASE.files.includes(path)) event.respondWith(asset(request));
});
