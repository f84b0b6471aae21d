/** Draws the server's Plotly figures. The library is large, so it loads after the page works. */

const CONFIG = {
  responsive: true,
  displaylogo: false,
  // Or the toolbar offers to upload the chart.
  showSendToCloud: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"],
};

/** @type {Promise<any> | undefined} */
let loading;

/** @returns {Promise<any>} Plotly. */
function plotly() {
  loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = document.querySelector("link[rel=plotly]").href;
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      loading = undefined;
      reject(new Error("Plotly did not load"));
    };
    document.head.append(script);
  });
  return loading;
}

/**
 * @param {HTMLElement} plot
 * @param {{data: object[], layout: object}} figure
 * @param {object} [config]
 */
export async function draw(plot, figure, config) {
  await (await plotly()).react(plot, figure.data, figure.layout, { ...CONFIG, ...config });
}

/** @param {HTMLElement} holder Its `data-charts` is the figures' address, or their element's #id. */
export async function drawCharts(holder) {
  const { charts: address, only, failed } = holder.dataset;
  try {
    const { charts } = address.startsWith("#")
      ? JSON.parse(document.querySelector(address).textContent)
      : await (await fetch(address)).json();
    const shown = charts.filter((chart) => !only || only.split(" ").includes(chart.id));
    // All are laid out first, so that each is drawn at its final width.
    const plots = shown.map((chart) => addFrame(holder, chart, !only || shown.length > 1));
    for (const [place, plot] of plots.entries()) await draw(plot, shown[place].figure);
  } catch {
    holder.textContent = failed ?? "";
  }
}

/** @param {HTMLElement} holder Its charts are about to leave the page. */
export function releaseCharts(holder) {
  for (const plot of holder.querySelectorAll(".js-plotly-plot")) window.Plotly.purge(plot);
}

/**
 * @param {HTMLElement} holder
 * @param {{id: string, title: string}} chart
 * @param {boolean} boxed
 * @returns {HTMLElement} Where to draw.
 */
function addFrame(holder, chart, boxed) {
  const [frame, caption, plot] = ["figure", "figcaption", "div"].map((tag) =>
    document.createElement(tag),
  );
  frame.className = boxed ? "card" : "";
  caption.textContent = chart.title;
  plot.className = "plot";
  plot.id = chart.id;
  frame.append(caption, plot);
  holder.append(frame);
  return plot;
}
