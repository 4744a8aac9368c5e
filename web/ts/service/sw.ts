// Keeps the site for use without a network.
//
// A release's files lie in a folder named after their content, so a page can never meet another
// release's worker. A release is cached whole or not at all, and then takes the place of the last.

declare const self: ServiceWorkerGlobalScope;
/** The release's folder, and every file in it. The build supplies both. */
declare const RELEASE: string;
declare const FILES: string[];

/** Several copies of the site may share an origin. */
const PREFIX = `imp-playground ${self.registration.scope} `;
const CACHE = PREFIX + RELEASE;
const PAGE = self.registration.scope;

async function install(): Promise<void> {
  const page = await fetch(new URL("index.html", PAGE), { cache: "no-cache" });
  const html = await page.text();
  if (!html.includes(RELEASE)) throw new Error("The server is between two releases.");
  const cache = await caches.open(CACHE);
  try {
    await cache.addAll(FILES);
    await cache.put(PAGE, new Response(html, { headers: { "Content-Type": "text/html; charset=utf-8" } }));
  } finally {
    await dropUnfinished();
  }
  await self.skipWaiting();
}

/** This site's caches, oldest first. */
const releases = async (): Promise<string[]> => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

/** A cache gets its page last. One without is left by a failed install, and must not count as a release. */
async function dropUnfinished(): Promise<void> {
  for (const cacheName of await releases()) {
    if (!(await caches.match(PAGE, { cacheName }))) await caches.delete(cacheName);
  }
}

/** The release before this one stays, since a tab that is still open may need its worker again. */
async function activate(): Promise<void> {
  const earlier = (await releases()).filter((name) => name !== CACHE);
  await Promise.all(earlier.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function respond(request: Request): Promise<Response> {
  const path = request.url.replace(/[?#].*/, "");
  const isPage = path === PAGE || path === `${PAGE}index.html`;
  const kept = await (isPage ? caches.match(PAGE, { cacheName: CACHE }) : caches.match(path, { ignoreVary: true }));
  return kept ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  if (event.request.method === "GET") event.respondWith(respond(event.request));
});

export {};
