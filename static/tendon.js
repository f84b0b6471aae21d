/** Fills in an anchor type's steel figures when a tendon is chosen from the catalogue. */

const tendon = /** @type {HTMLSelectElement | null} */ (document.querySelector("[data-catalogue]"));
if (tendon) {
  const fields = tendon.form.elements;
  /** @type {Record<string, Record<string, number>>} */
  const catalogue = JSON.parse(tendon.dataset.catalogue);
  /** @type {Record<string, number>} */
  const decimals = JSON.parse(tendon.dataset.decimals);
  const fill = () => {
    const count = Number(fields.tendon_count.value);
    if (!(count > 0)) return;
    for (const [name, value] of Object.entries(catalogue[tendon.value] ?? {})) {
      const format = new Intl.NumberFormat(document.documentElement.lang, {
        useGrouping: false,
        maximumFractionDigits: decimals[name],
      });
      fields[name].value = format.format(name === "tendon_area_mm2" ? value * count : value);
    }
  };
  tendon.addEventListener("change", fill);
  fields.tendon_count.addEventListener("input", fill);
}
