/** Fits an elevation to the screen, and zooms it. The server lays it out at full size. */

const STEP = 1.7;
// From this scale up, names can be read.
const NAMED_SCALE = 0.75;
const CELL_HEIGHT_PX = 52;

/**
 * @param {Element} element
 * @param {string} name
 */
const px = (element, name) => Number.parseFloat(getComputedStyle(element).getPropertyValue(name));

/**
 * @param {HTMLElement} card
 * @param {string} selector
 * @param {string} axis
 * @returns {(scale: number, room_px: number) => void} Hides the labels that would touch.
 */
function thinner(card, selector, axis) {
  const ticks = /** @type {HTMLElement[]} */ ([...card.querySelectorAll(selector)]);
  const gap = ticks.length > 1 ? Math.abs(px(ticks[1], axis) - px(ticks[0], axis)) : Infinity;
  return (scale, room_px) => {
    const steps = [1, 2, 5, 10, 20, 50, 100, 200, 500];
    const every = steps.find((step) => step * gap * scale >= room_px) ?? 1000;
    ticks.forEach((tick, place) => {
      tick.hidden = place % every > 0;
    });
  };
}

/** @param {HTMLElement} wall */
function makeZoomable(wall) {
  const card = /** @type {HTMLElement} */ (wall.closest(".elevation"));
  const scroller = /** @type {HTMLElement} */ (wall.parentElement);
  const zoom = /** @type {HTMLElement} */ (card.querySelector(".zoom"));
  const [width, height, cell] = ["--width", "--height", "--cell"].map((name) => px(wall, name));
  const thinAlong = thinner(card, ".chainage", "--x");
  const thinUp = thinner(card, ".levels span", "--y");
  const margin = () => px(wall, "margin-left") + px(wall, "margin-right");
  const room = () => scroller.clientWidth - px(scroller.children[0], "width") - margin() - 1;
  let times = 1;

  /**
   * @param {number} wanted Times the scale at which it all fits.
   * @param {number} [at_px] The point on the screen that stays where it is.
   */
  function draw(wanted, at_px = scroller.getBoundingClientRect().right - room() / 2) {
    const before = wall.getBoundingClientRect();
    const fitAlong = Math.min(1, room() / width);
    const fitUp = Math.min(1, Math.max(fitAlong, 0.5), (0.7 * innerHeight) / height);
    const most = 1 / Math.min(fitAlong, fitUp);
    times = Math.max(1, Math.min(wanted, most));
    const [along, up] = [fitAlong, fitUp].map((fit) => Math.min(1, fit * times));
    const scale = Math.min(along, up);
    const isFar = scale < NAMED_SCALE;
    const dot = Math.max(3, Math.min(22, cell * along - 1, CELL_HEIGHT_PX * up - 2));
    const sign = `${isFar ? dot : 30 * scale}px`;
    for (const [name, value] of Object.entries({ along, up, scale, sign })) {
      scroller.style.setProperty(`--${name}`, String(value));
    }
    scroller.classList.toggle("far", isFar);
    scroller.classList.toggle("dots", isFar && dot < 14);
    thinAlong(along, 56);
    thinUp(up, 18);
    zoom.hidden = most === 1;
    for (const button of zoom.querySelectorAll("button")) {
      button.disabled = times === (button.value === "in" ? most : 1);
    }
    const after = wall.getBoundingClientRect();
    const share = (at_px - before.left) / before.width;
    scroller.scrollLeft += after.left + share * after.width - at_px;
  }

  for (const button of zoom.querySelectorAll("button")) {
    const factor = { in: STEP, out: 1 / STEP }[button.value] ?? 0;
    button.addEventListener("click", () => draw(times * factor));
  }
  wall.addEventListener("click", (event) => {
    // A finger cannot pick one small mark from its neighbours.
    if (event.pointerType === "touch" && scroller.matches(".far")) {
      event.preventDefault();
      draw(times * STEP * STEP, event.clientX);
    }
  });
  addEventListener("resize", () => draw(times));
  draw(1);
}

for (const wall of document.querySelectorAll(".wall")) {
  makeZoomable(/** @type {HTMLElement} */ (wall));
}
