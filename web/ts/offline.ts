/** Has the service worker keep this release for use without a network, where the browser allows it. */
export function keepOffline(): void {
  // `trunk serve` builds no policy and no service worker, whose cache would hide each rebuild.
  if (!document.querySelector("meta[http-equiv=Content-Security-Policy]")) return;
  try {
    navigator.serviceWorker.register("sw.js").catch(() => undefined);
  } catch {
    // Plain HTTP and sandboxed frames have no service workers. The page works as long as it is online.
  }
}
