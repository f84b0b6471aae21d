/** The words for the server's keys. */

import { timeConcerns } from "../hold-time.js";
import { held, isUnsent } from "../store.js";
import { link } from "../sync.js";
import { _ } from "../words.js";

/** @type {Record<string, Record<string, string>>} */
const labels = JSON.parse(document.getElementById("labels").textContent);

/** @param {string} group */
const namer = (group) => (/** @type {string} */ key) => _(labels[group][key] ?? key);

export const statusName = namer("status");
const kindName = namer("kind");
export const roleName = namer("role");

/** @param {{method: string, kind: string, extended_creep?: boolean, enhanced_creep?: boolean}} test */
export const testKey = ({ method, kind, extended_creep: extended, enhanced_creep: enhanced }) =>
  `${method} ${kind}${extended ? " extended_creep" : ""}${enhanced ? " enhanced_creep" : ""}`;

/** @param {any} test A project's own method goes by its specification's name. */
export function testName(test) {
  const called = labels.test[testKey(test)];
  return `${called ? _(called) : kindName(test.kind)} · ${test.name ?? test.method}`;
}

export const verdictName = namer("verdict");

/** @param {import("../run.js").Run} run One that has been submitted. */
export function serverWord(run) {
  if (held.entries.some((entry) => entry.test_id === run.id && isUnsent(entry))) {
    return _("Submitted here. It goes to the server when there is a signal.");
  }
  const test = link.tests[run.id];
  if (!test && held.entries.some((e) => e.test_id === run.id && e.outcome === "held"))
    return _("On the server, where someone must place it on an anchor.");
  if (test?.state === "open") return _("Returned by the supervisor.");
  if (!test?.verdict) return _("On the server.");
  const verdict = verdictName(test.verdict);
  return timeConcerns(run).length
    ? _("The server's verdict: {verdict}, but a hold's time is in doubt", { verdict })
    : _("The server's verdict: {verdict}", { verdict });
}
