/** The server's own judge, run by Pyodide in a worker so that nothing on screen waits for it. */

import { remember, remembered } from "./clock.js";

// Pyodide has crashed whole pages on some tablets, and that must not keep a reading from being taken.
const UNENDED_STARTS = "anchorsite-unended-judge-starts";
const MOST_UNENDED_STARTS = 2;

/** @type {Worker | undefined} */
let worker;
/** @type {{resolve: (answer: any) => void, reject: (error: Error) => void}[]} In the order asked. */
const waiting = [];

export const hasCrashed = () => !worker && remembered(UNENDED_STARTS) >= MOST_UNENDED_STARTS;

export const forgetCrashes = () => remember(UNENDED_STARTS, 0);

addEventListener("pagehide", () => worker && forgetCrashes());

/** Starting takes seconds, so it is best done before the first question. */
export function startJudge() {
  if (worker) return worker;
  remember(UNENDED_STARTS, remembered(UNENDED_STARTS) + 1);
  worker = new Worker("/field/judge-worker.js", { type: "module" });
  worker.onmessage = ({ data }) => {
    if (data.ready) return forgetCrashes();
    if (data.broken) return giveUp(data.broken);
    const answer = JSON.parse(data.text);
    const asker = waiting.shift();
    if (answer.error) asker?.reject(new Error(answer.error));
    else asker?.resolve(answer);
  };
  worker.onerror = (event) => {
    event.preventDefault();
    giveUp(event.message || "judge-worker.js");
  };
  return worker;
}

/** @param {string} reason The next question starts another worker. */
function giveUp(reason) {
  forgetCrashes();
  worker?.terminate();
  worker = undefined;
  for (const { reject } of waiting.splice(0)) reject(new Error(reason));
}

/**
 * @param {{sheet: any} | {test: any, units: string} | {plan: any, units: string}} request See testing/field/judge.py.
 * @returns {Promise<any>}
 */
export function ask(request) {
  return new Promise((resolve, reject) => {
    const text = JSON.stringify({ ...request, language: document.documentElement.lang });
    startJudge().postMessage(text);
    waiting.push({ resolve, reject });
  });
}

/**
 * @param {any} sheet
 * @returns {Promise<any>} What `POST evaluate/` gives. A refused sheet rejects, with the reason.
 */
export const judge = async (sheet) => (await ask({ sheet })).result;
