/** A key that answers as the finger lifts. A browser's click comes a frame or two later. */

// A finger that slides further than this is scrolling, or has thought better of it.
const SLIDE_PX = 15;

/**
 * @param {HTMLElement} key
 * @param {() => void} action Also for a mouse, a keyboard or a screen reader.
 * @returns {HTMLElement} The key.
 */
export function onTap(key, action) {
  /** @type {Touch | null} */
  let down = null;
  key.addEventListener("click", action);
  key.addEventListener(
    "touchstart",
    ({ touches }) => {
      // A palm on the glass presses nothing.
      down = touches.length === 1 ? touches[0] : null;
    },
    { passive: true },
  );
  key.addEventListener("touchend", (event) => {
    const [from, to] = [down, event.changedTouches[0]];
    down = null;
    if (!from || !event.cancelable || event.touches.length) return;
    if (Math.hypot(to.clientX - from.clientX, to.clientY - from.clientY) > SLIDE_PX) return;
    // No click follows, so none can fall on what the action uncovers.
    event.preventDefault();
    action();
  });
  return key;
}
