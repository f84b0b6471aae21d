/** A test nail's own lengths. They change its loads, so the judge plans the test afresh. */

import { labelled, numberBox } from "../dom.js";
import { ask, hasCrashed, startJudge } from "../judge.js";
import { unitIn } from "../units.js";
import { _, parseNumber } from "../words.js";

const hasJudge = () => "judge" in document.body.dataset && !hasCrashed();

export class TestNail {
  /**
   * @param {any} basis The anchor's figures.
   * @param {any} units The pack's.
   */
  constructor(basis, units) {
    this.metre = unitIn(units, "m");
    /** @type {Record<string, string>} */
    const labels = {
      bond_length_m: _("Bonded length of the test nail"),
      free_length_m: _("Unbonded length in the hole"),
      external_length_m: _("Length outside, to the jack's nut"),
    };
    /** @type {HTMLInputElement[]} */
    this.boxes = Object.keys(labels).map((key) =>
      Object.assign(numberBox(key), {
        placeholder: this.metre.number(basis[key] ?? 0, 2),
        disabled: !hasJudge(),
      }),
    );
    this.fields = this.boxes.map((box) =>
      labelled(`${labels[box.name]} (${this.metre.symbol})`, box),
    );
    /** @type {{key: string, answer?: any}} */
    this.asked = { key: "" };
  }

  /**
   * @param {any} test One on offer.
   * @param {() => void} answered Called once there is a plan to show for what is typed.
   * @returns {any} That test for the lengths typed: it has a `plan`, or else a `refusal`.
   */
  planned(test, answered) {
    for (const field of this.fields) field.hidden = !test.nail;
    if (test.nail && hasJudge()) startJudge();
    const typed = this.boxes.filter((box) => test.nail && box.value.trim());
    if (!typed.length) {
      const elsewhere = _("Start it on the anchor's page, with its lengths, and continue it here.");
      return test.refusal && !hasJudge() ? { ...test, refusal: `${test.refusal} ${elsewhere}` } : test;
    }
    const refused = (/** @type {string} */ refusal) => ({ ...test, plan: null, refusal });
    /** @type {Record<string, number>} */
    let lengths;
    try {
      lengths = Object.fromEntries(
        typed.map((box) => [box.name, this.metre.stored(parseNumber(box.value))]),
      );
    } catch (error) {
      return refused(/** @type {Error} */ (error).message);
    }
    const { inputs, anchor, units } = test.judging;
    const request = { inputs, anchor, lengths };
    const key = JSON.stringify(request);
    if (key !== this.asked.key) {
      /** @type {typeof this.asked} */
      const asked = { key };
      this.asked = asked;
      ask({ plan: request, units })
        .catch((error) => ({ refusal: error.message }))
        .then((answer) => {
          asked.answer = answer;
          answered();
        });
    }
    const { answer } = this.asked;
    if (!answer?.plan) return refused(answer?.refusal ?? _("Working out the plan…"));
    const judging = { ...test.judging, anchor: answer.anchor };
    return { ...test, lengths, plan: answer.plan, judging, refusal: "" };
  }
}
