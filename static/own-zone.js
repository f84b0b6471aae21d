/** Offers a new project the browser's time zone, which is more often the site's than the server's. */

const select = /** @type {HTMLSelectElement | null} */ (document.querySelector("[name=time_zone]"));
const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
const wasSent = document.querySelector(".errorlist, .notice.error");
if (select && !wasSent && [...select.options].some((option) => option.value === own)) {
  select.value ||= own;
}
