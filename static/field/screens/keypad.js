/** Our own keypad and the boxes that it types into: the tablet's is small, and covers the clock. */

import { steadyNow } from "../clock.js";
import { fill, h, refill } from "../dom.js";
import { onTap } from "../tap.js";
import { _, decimalMark } from "../words.js";

const LONGEST = 9;
const DIGIT_KEYS = [..."789456123", "-", "0", "."];

export class Keypad {
  /** @param {() => void} onSave */
  constructor(onSave) {
    this.onSave = onSave;
    /** @type {Record<string, string>} What is typed in each box. */
    this.texts = {};
    /** @type {Record<string, {source: string, atMs: number}>} Of the texts that were put in whole. */
    this.origins = {};
    /** @type {import("../boxes.js").Box[]} */
    this.boxes = [];
    this.active = "";
    this.pressedMs = 0;
    /** @type {[Keypad["texts"], Keypad["origins"]] | null} */
    this.marked = null;
    this.context = "";
    /** @type {(() => void)[] | null} Taps that wait for a save to end. */
    this.waiting = null;
    this.row = h("div.boxes");
    const key = (value, label, more = {}) =>
      onTap(h("button", { type: "button", value, ...more }, label), () => this.press(value));
    this.enter = key("Enter", "", { className: "primary enter" });
    this.still = key("=", "", { className: "still caution", hidden: true });
    const shown = { "-": "±", ".": decimalMark };
    const keys = h(
      "div.keys",
      {},
      DIGIT_KEYS.map((value) => key(value, shown[value] ?? value)),
      key("Backspace", "⌫", { className: "rub", "aria-label": _("Delete a digit") }),
      this.still,
      this.enter,
    );
    this.element = h("div.keypad", {}, this.row, keys);
  }

  /**
   * @param {Keypad["boxes"]} boxes
   * @param {string} context Digits typed in another would mean something else, and are cleared.
   */
  setBoxes(boxes, context) {
    const same = context === this.context;
    if (same && JSON.stringify(boxes) === JSON.stringify(this.boxes)) return;
    const opening = this.opening();
    [this.boxes, this.context] = [boxes, context];
    // A box that is made anew loses the tap that was on its way to it.
    if (same) {
      const isBlank = !Object.values(this.texts).some(Boolean);
      if (isBlank && this.opening() !== opening) this.active = this.opening();
      return this.draw();
    }
    const select = (name) => {
      if (this.waiting) return void this.waiting.push(() => select(name));
      if (this.boxes.some((box) => box.name === name)) this.active = name;
      this.draw();
    };
    const box = ({ name, label }) =>
      h(
        "button",
        { type: "button", name, onclick: () => select(name) },
        h("small", {}, label),
        h("output"),
      );
    fill(this.row, boxes.map(box));
    this.clear();
  }

  /** Keys pressed during a save belong to the next number. */
  pause() {
    this.waiting = [];
  }

  /** @param {boolean} saved If not, they would be added to the number that was refused. */
  resume(saved) {
    const taps = saved ? this.waiting : [];
    this.waiting = null;
    if (!saved) this.draw();
    for (const tap of taps) tap();
  }

  clear() {
    [this.texts, this.origins, this.marked] = [{}, {}, null];
    this.active = this.opening();
    this.draw();
  }

  /** @returns {string} The box to start in: one that no instrument fills, if there is one. */
  opening() {
    const byHand = (box) => box.look !== "good";
    const box = this.boxes.find((each) => each.needed) ?? this.boxes.find(byHand);
    return (box ?? this.boxes.at(-1))?.name ?? "";
  }

  /** @param {() => void} action Now, or once the save has ended. */
  inTurn(action) {
    if (this.waiting) this.waiting.push(action);
    else action();
  }

  /** The keys that follow may turn out to be an instrument's, and `unmark` takes them back. */
  mark() {
    this.marked = [{ ...this.texts }, { ...this.origins }];
  }

  unmark() {
    [this.texts, this.origins] = this.marked ?? [{}, {}];
    this.draw();
  }

  /**
   * A whole value, in place of whatever the box held.
   * @param {string} name
   * @param {string} text
   * @param {{source: string, atMs: number}} [origin]
   */
  put(name, text, origin) {
    this.hold(name, text, origin);
    this.draw();
  }

  hold(name, text, origin) {
    this.texts[name] = text.replace(".", decimalMark);
    if (origin) this.origins[name] = origin;
    else delete this.origins[name];
    this.active = name;
  }

  nextEmpty() {
    return this.boxes.find((box) => box.needed && !this.texts[box.name]);
  }

  /** Enter stops at an offered box once, and leaves it empty if nothing is typed there. */
  nextOffered() {
    return this.boxes.find(
      (box) => box.offered && !this.texts[box.name] && box.name !== this.active,
    );
  }

  /** @param {string} key As a keyboard names it. */
  press(key) {
    if (this.waiting) return void this.waiting.push(() => this.press(key));
    if (this.element.hidden) return;
    this.pressedMs = performance.now();
    // Digits are never added to a value that came whole.
    if (this.origins[this.active] && /^([\d.,-]|Backspace)$/.test(key)) this.put(this.active, "");
    const text = this.texts[this.active] ?? "";
    if (key === "=" && !this.still.hidden && !this.texts.load) {
      // Not drawn yet: a frame now would hold up the write.
      this.hold("load", this.asked().still, { source: "confirmed", atMs: steadyNow() });
      return this.press("Enter");
    }
    if (key === "Enter") {
      const empty = this.nextEmpty() ?? this.nextOffered();
      if (!empty) return this.onSave();
      this.active = empty.name;
    } else if (key === "Backspace") {
      this.texts[this.active] = text.slice(0, -1);
    } else if (key === "-") {
      this.texts[this.active] = text.startsWith("-") ? text.slice(1) : `-${text}`;
    } else if (key === "." || key === ",") {
      if (!text.includes(decimalMark)) this.texts[this.active] = text + decimalMark;
    } else if (/^\d$/.test(key) && text.length < LONGEST) {
      this.texts[this.active] = text.replace(/^(-?)0$/, "$1") + key;
    }
    return this.draw();
  }

  /** @returns {import("../boxes.js").Box | undefined} The load's, if it has yet to be read. */
  asked() {
    return this.boxes.find((box) => box.still && !this.texts[box.name]);
  }

  draw() {
    const asked = this.asked();
    this.still.hidden = !asked;
    if (asked) refill(this.still, h("small", {}, _("Load still")), asked.still);
    for (const [place, { name, label, hint, look }] of this.boxes.entries()) {
      const box = this.row.children[place];
      box.className = this.texts[name] ? "" : (look ?? "");
      refill(box.firstChild, label);
      box.ariaPressed = String(name === this.active);
      refill(box.lastChild, this.texts[name] || hint || "");
      box.lastChild.className = this.texts[name] ? "" : "muted";
    }
    const more = this.boxes.some(
      (box) => box.needed && !this.texts[box.name] && box.name !== this.active,
    );
    const reads = this.boxes.some((box) => box.name !== "load");
    refill(this.enter, more || this.nextOffered() ? _("Next") : reads ? _("Save") : _("Start"));
  }
}
