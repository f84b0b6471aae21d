/** Serves the pinned release; see release.js. It must stay able to serve every earlier one. */

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const fresh =
    request.cache === "no-store" || (request.cache === "no-cache" && !request.destination);
  if (request.method !== "GET" || fresh || new URL(request.url).pathname.startsWith("/api/"))
    return;
  event.respondWith(fromRelease(request).then((found) => found ?? fetch(request)));
});

/** @param {Request} request */
async function fromRelease(request) {
  const pin = await caches.match("/field/pin", { cacheName: "field-pin" });
  const options = { cacheName: await pin?.text(), ignoreSearch: true, ignoreVary: true };
  return pin && caches.match(request, options);
}
