/** Builds elements. Text always goes in as text. */

import { _, Refusal } from "./words.js";

/**
 * @param {string} name A tag, with any classes after dots.
 * @param {Record<string, any>} [properties] A key with a dash is an attribute.
 * @param {...any} children Those that are false or null are left out.
 * @returns {any}
 */
export function h(name, properties = {}, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  element.append(...present(children));
  for (const [key, value] of Object.entries(properties)) {
    if (key.includes("-")) element.setAttribute(key, value);
    else element[key] = value;
  }
  return element;
}

/**
 * @param {Element} element
 * @param {...any} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...present(children));
}

/**
 * Like `fill`, for content with no boxes to type in. What is unchanged stays: it costs no layout,
 * and a button that was replaced under a finger could lose its tap.
 * @param {Element} element
 * @param {...any} children
 */
export function refill(element, ...children) {
  const fresh = [...h("div", {}, ...children).childNodes];
  const shown = [...element.childNodes];
  for (const wanted of fresh) {
    const place = shown.findIndex((each) => isAlike(each, wanted));
    if (place < 0) {
      element.insertBefore(wanted, shown[0] ?? null);
      continue;
    }
    for (const passed of shown.splice(0, place)) passed.remove();
    const kept = shown.shift();
    if (!(kept instanceof Element)) continue;
    kept.onclick = wanted.onclick;
    refill(kept, ...wanted.childNodes);
  }
  for (const left of shown) left.remove();
}

/**
 * A button with other words is another button.
 * @param {Node} one
 * @param {Node} other
 */
const isAlike = (one, other) =>
  one.isEqualNode(other) ||
  (one.nodeName === other.nodeName &&
    !["BUTTON", "#text"].includes(one.nodeName) &&
    one.cloneNode().isEqualNode(other.cloneNode()));

/** @param {any[]} children */
const present = (children) => children.flat(2).filter((child) => child || child === 0);

/**
 * @param {string} label
 * @param {() => any} onclick
 * @param {string} [look]
 */
export const button = (label, onclick, look = "") =>
  h(`button.${look}`, { type: "button", onclick }, label);

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export const labelled = (label, control) => h("label", {}, h("span", {}, label), control);

/**
 * @param {string} name
 * @param {string} [value]
 */
export const numberBox = (name, value = "") =>
  h("input.number", { name, value, inputMode: "decimal", maxLength: 12, autocomplete: "off" });

/**
 * @param {string} name
 * @param {[string | number, string][]} options Each value, and its label.
 * @param {string | number} [chosen]
 */
export function choice(name, options, chosen) {
  const listed = options.map(([value, label]) =>
    h("option", { value, selected: String(value) === String(chosen) }, label),
  );
  return h("select", { name }, listed);
}

// The second half of a double tap must not fall on whatever a closed dialog has uncovered.
let tappedDialog = null;
addEventListener(
  "click",
  (event) => {
    if (event.detail > 1 && tappedDialog?.open === false && event.target.closest(".stage")) {
      event.stopPropagation();
    }
    tappedDialog = event.target.closest("dialog");
  },
  { capture: true },
);

/**
 * A dialog. With `confirm` it is a form, which stays open and says why if that refuses.
 * @param {string} title
 * @param {any[]} content
 * @param {{label: string, action: (values: Record<string, string>) => Promise<any>}} [confirm]
 * @returns {HTMLDialogElement}
 */
export function openDialog(title, content, confirm) {
  const problem = h("p.problem", { role: "alert" });
  const send = confirm && h("button.primary", {}, confirm.label);
  const shut = () => {
    dialog.close();
    dialog.remove(); // Now, as keys are ignored while it is there.
  };
  const close = button(_("Close"), shut);
  const form = h("form", {}, h("h2", {}, title), content, problem, h("div.row", {}, close, send));
  const dialog = h("dialog", { onclose: () => dialog.remove() }, form);
  form.onsubmit = async (event) => {
    event.preventDefault();
    send.disabled = true;
    try {
      await confirm.action(Object.fromEntries(new FormData(form)));
      shut();
    } catch (error) {
      problem.textContent = error.message;
      if (!(error instanceof Refusal)) throw error;
    } finally {
      send.disabled = false;
    }
  };
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * @param {string} title
 * @param {any[]} content
 * @param {string} label Of the button that goes ahead.
 * @param {() => any} action
 */
export const askFirst = (title, content, label, action) =>
  openDialog(title, content, { label, action });
