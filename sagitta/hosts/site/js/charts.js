// Draws the Plotly charts that a screen holds. Plotly is large, so it is fetched for the first.
import { ROOT, site } from "./config.js";

let plotly = null;

function loadPlotly() {
  plotly ??= new Promise((resolve, reject) => {
    const script = document.head.appendChild(document.createElement("script"));
    script.onload = () => resolve(window["Plotly"]);
    script.onerror = () => {
      plotly = null;
      reject(new Error("The chart could not be loaded. Check the connection, and reload."));
    };
    script.src = new URL(site.plotly, ROOT).href;
  });
  return plotly;
}

/** Draws an element's `data-chart`. A click on a point gives `pick` its custom data. */
export async function drawPlotly(element, pick) {
  const { data, layout } = JSON.parse(element.dataset.chart);
  element.style.height = `${layout.height}px`;
  const library = await loadPlotly().catch((error) => void (element.textContent = error.message));
  if (!library || !element.isConnected || element.firstChild) return;
  const { color, fontFamily: family } = getComputedStyle(element);
  const [clear, lines] = ["rgba(0,0,0,0)", { gridcolor: "#8883", zerolinecolor: "#8886" }];
  const look = {
    font: { ...layout.font, color, family },
    paper_bgcolor: clear,
    plot_bgcolor: clear,
    xaxis: { ...layout.xaxis, ...lines },
    yaxis: { ...layout.yaxis, ...lines },
  };
  const config = { displayModeBar: false, responsive: true };
  await library.newPlot(element, data, { ...layout, ...look }, config);
  element.on("plotly_click", ({ points }) => points[0].customdata && pick(points[0].customdata));
}
