import random
import re

from playwright.sync_api import expect

from designs.calc.anchor import read_anchor
from testing.demo.simulation import Ground, simulate
from testing.methods import plan_for
from testing.methods.built_in import BUILT_IN
from tests.browser.test_leading import open_reading
from tests.sheets import case
from tests.site import FAILING, PASSING

# The advice after each reading of a test that follows its plan.
ALONG_THE_WAY = """async ([plan, readings]) => {
  const { adviceFor } = await import("/static/field/advice.js");
  const setup = { plan, equipment: { jack: null, gauges: [] } };
  const ids = readings.flatMap(({ step, load_kn: kn }, place) => {
    const position = step - 1;
    const hold = { step, position, holdMin: plan.steps[position].hold_min, load: { kn } };
    const run = { plan, setup, hold, unit: "kN", readings: readings.slice(0, place + 1) };
    const states = [{ ...run, holding: true, position }];
    if (readings[place + 1]?.step !== step) states.push({ ...run, holding: false, position: step });
    return states.flatMap(adviceFor).map((advice) => advice.id);
  });
  return [...new Set(ids)];
}"""


def advised(tablet, *ids):
    found = tablet.page.locator(".advice [data-advice]")
    expect(found).to_have_text([re.compile(".")] * len(ids))
    for place, wanted in enumerate(ids):
        expect(found.nth(place)).to_have_attribute("data-advice", wanted)


def says(tablet, text):
    expect(tablet.page.locator(".advice .notice:visible")).to_contain_text(text)


def test_only_a_test_that_goes_wrong_is_given_advice(site, open_page):
    page = open_page("engineer")
    page.goto("/field/")

    def advice(sheet, ground):
        plan = plan_for(sheet)
        taken = simulate(read_anchor(sheet["anchor"]), plan, ground, random.Random(1))
        return page.evaluate(ALONG_THE_WAY, [plan, [reading.to_json() for reading in taken]])

    designed = {"anchor": case(PASSING)["anchor"] | {"design_load_kn": 480}}
    for method in BUILT_IN.values():
        for kind in method.kinds:
            sheet = designed | {"method": method.id, "kind": kind}
            if not method.locks_off:
                sheet["anchor"] = sheet["anchor"] | {"design_resistance_kn": 680}
            # An investigation goes right up to the steel limit.
            normal = ["overload"] if kind == "investigation" else []
            assert advice(sheet, Ground()) == normal, (method.id, kind)
    proof = designed | {"method": "FHWA-GEC4", "kind": "acceptance"}
    assert advice(proof, Ground(creep_mm=1.2)) == ["keep-holding"]


def test_slips_are_pointed_out_and_mended_while_the_jack_is_on(tablet):
    page = tablet.page
    tablet.start()
    tablet.follow(case(FAILING)["readings"][:2])
    advised(tablet)
    tablet.reach()
    tablet.read("348.3")
    says(tablet, "348.3 mm is ten times off the 33 mm expected")
    # The next reading is right, so the advice stays with the wrong one.
    tablet.reach()
    tablet.read("52.86")
    says(tablet, "348.3 mm is ten times off")
    tablet.tap("Correct")
    expect(page.locator("dialog [name=gauge0]")).to_have_value("348.3")
    tablet.answer("Save", gauge0="34.83")
    advised(tablet)

    tablet.reach("880")
    says(tablet, "over the steel limit of 861.8 kN")
    page.tap(".boxes [name=load]")
    tablet.read("600", "91.28", minute=1)
    advised(tablet, "odd")
    tablet.tap("Correct")
    tablet.answer("Save", gauge0="71.28")
    tablet.read("71", minute=2)
    says(tablet, "went backwards by 0.28 mm")
    tablet.tap("Correct")
    tablet.answer("Save", gauge0="71.4")
    # The head follows a sagging load back, which is no slip.
    page.tap(".boxes [name=load]")
    tablet.read("590", "70.4", minute=3)
    advised(tablet, "top-up")
    says(tablet, "Top up the load to 600 kN")
    page.tap(".boxes [name=load]")
    tablet.read("600", "71.6", minute=4)
    advised(tablet)
    tablet.read("71.9", minute=15)
    open_reading(tablet, "minute 3:")
    tablet.answer("Save", load="600")
    bar = page.locator("#standing")
    expect(bar).to_contain_text("No verdict Creep is 2.15 mm, and the limit is 1.2 mm.")
    tablet.tap("Next step")
    tablet.answer("Hold on to minute 20")
    expect(page.locator("#due")).to_have_text("Minute 20 in 5:00")
    advised(tablet)

    tablet.more("Repeat the step")
    tablet.reach()
    tablet.read("72", minute=15)
    expect(bar).to_contain_text("A reading that this hold needs was missed")
    tablet.tap("Next step")
    tablet.answer("Go on anyway")
    tablet.phase("pump")
    tablet.reach()
    tablet.read("27")
    # The repeat does not undo the first hold.
    tablet.phase("stop")
    tablet.tap("Lock off anyway")
    tablet.answer("Lock off")

    tablet.reach("850")
    tablet.read("120")
    tablet.tap("More")
    tablet.tap("Go to another step")
    page.select_option("[name=position]", "4")
    tablet.answer("Go")
    says(tablet, "The same again would overload the steel: stop at 861.8 kN")
