/** A list's boxes: the one in its head ticks all, and with Shift a click ticks a run. */

const all = /** @type {HTMLInputElement | null} */ (document.querySelector("thead .tick input"));
const boxes = /** @type {HTMLInputElement[]} */ ([
  ...document.querySelectorAll("tbody .tick input"),
]);
let last = -1;

if (all) {
  all.hidden = false;
  all.addEventListener("change", () => {
    for (const box of boxes) box.checked = all.checked;
  });
  boxes.forEach((box, place) => {
    box.addEventListener("click", (event) => {
      if (event.shiftKey && last >= 0) {
        const run = boxes.slice(Math.min(last, place), Math.max(last, place) + 1);
        for (const other of run) other.checked = box.checked;
      }
      last = place;
      all.checked = boxes.every((each) => each.checked);
    });
  });
}
