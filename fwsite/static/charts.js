// Draws the figure in each [data-figure]. A trace's `meta` names its colours in site.css.
"use strict";

function drawCharts() {
  const style = getComputedStyle(document.body);
  const colour = (name) => style.getPropertyValue(`--${name}`).trim();
  const grid = { gridcolor: colour("bs-border-color"), fixedrange: true, automargin: true };

  for (const element of document.querySelectorAll("[data-figure]")) {
    const { data, layout } = JSON.parse(element.dataset.figure);
    for (const trace of data) {
      if (trace.type === "pie") {
        trace.marker = { colors: trace.meta.map(colour), line: { color: colour("bs-body-bg"), width: 2 } };
        trace.textfont = { color: "#fff" };
      } else if (trace.meta) {
        trace.marker = { color: colour(trace.meta) };
      }
    }
    Plotly.react(
      element,
      data,
      {
        ...layout,
        xaxis: { ...grid, ...layout.xaxis },
        yaxis: { ...grid, ...layout.yaxis },
        colorway: ["#2b6cb0", "#dd8a1e", "#2f855a", "#805ad5", "#c53030", "#5f6b7a"],
        font: { color: style.color, family: style.fontFamily },
        legend: { orientation: "h", traceorder: "normal", y: 1.02, yanchor: "bottom" },
        showlegend: layout.showlegend ?? true,
        margin: { t: 10, r: 10, b: 10, l: 10 },
        paper_bgcolor: "rgba(0,0,0,0)",
        plot_bgcolor: "rgba(0,0,0,0)",
      },
      { responsive: true, displayModeBar: false, showSendToCloud: false },
    );
  }
}

drawCharts();
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawCharts);
