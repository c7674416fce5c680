// Moves the figures and the curve's line with the slider. Without it, "Apply" does the same.
"use strict";

const slider = document.getElementById("threshold");
const figuresByHundredth = JSON.parse(slider.dataset.figures);

slider.addEventListener("input", () => {
  const threshold = slider.valueAsNumber;
  const figures = figuresByHundredth[Math.round(threshold * 100)];
  document.getElementById("chosen").textContent = threshold.toFixed(2);
  for (const element of document.querySelectorAll("[data-live]")) {
    element.textContent = figures[element.dataset.live];
  }
  const curve = document.getElementById("curve");
  const figure = JSON.parse(curve.dataset.figure);
  Object.assign(figure.layout.shapes[0], { x0: threshold, x1: threshold });
  curve.dataset.figure = JSON.stringify(figure);
  drawCharts();
});
