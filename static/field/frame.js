/** Lets the screen show what has just changed before other work begins. */

// A hidden page draws no frames.
const LONGEST_WAIT_MS = 100;

/** @returns {Promise<unknown>} Resolves once the next frame is drawn. */
export const afterFrame = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    // Where the browser can, the next key comes first too.
    const { scheduler } = /** @type {any} */ (window);
    port1.onmessage = scheduler
      ? () => scheduler.postTask(resolve, { priority: "background" })
      : resolve;
    requestAnimationFrame(() => port2.postMessage(""));
    setTimeout(resolve, LONGEST_WAIT_MS);
  });
