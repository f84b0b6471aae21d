/** The words for the server's keys. */

import { held, isUnsent } from "../store.js";
import { link } from "../sync.js";
import { _ } from "../words.js";

/** @type {Record<string, Record<string, string>>} */
const labels = JSON.parse(document.getElementById("labels").textContent);

/** @param {string} group */
const namer = (group) => (/** @type {string} */ key) => _(labels[group][key] ?? key);

export const statusName = namer("status");
export const kindName = namer("kind");
export const roleName = namer("role");
const verdictName = namer("verdict");

/** @param {import("../run.js").Run} run One that has been submitted. */
export function serverWord(run) {
  if (held.entries.some((entry) => entry.test_id === run.id && isUnsent(entry))) {
    return _("Submitted here. It goes to the server when there is a signal.");
  }
  const test = link.tests[run.id];
  if (test?.state === "open") return _("Returned by the supervisor.");
  if (!test?.verdict) return _("On the server.");
  return _("The server's verdict: {verdict}", { verdict: verdictName(test.verdict) });
}
