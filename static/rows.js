/** Lets rows be added to the tables of a declared form. */

for (const table of document.querySelectorAll("[data-rows]")) {
  const template = table.querySelector("template");
  const total = table.querySelector("[name$=TOTAL_FORMS]");
  const button = table.querySelector("button");
  button.hidden = false;
  button.addEventListener("click", () => {
    const row = template.innerHTML.replaceAll("__prefix__", total.value++);
    template.insertAdjacentHTML("beforebegin", row);
    template.previousElementSibling.querySelector("input, select").focus();
  });
}
