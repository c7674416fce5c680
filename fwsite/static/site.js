// Comforts only: every page works without this file.
"use strict";

const darkMode = matchMedia("(prefers-color-scheme: dark)");
const applyTheme = () => {
  document.documentElement.dataset.bsTheme = darkMode.matches ? "dark" : "light";
};
applyTheme();
darkMode.addEventListener("change", applyTheme);

addEventListener("DOMContentLoaded", () => {
  const local = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
  for (const time of document.querySelectorAll("time[datetime]")) {
    time.title = time.textContent;
    time.textContent = local.format(new Date(time.dateTime));
  }
  document.querySelector(".is-invalid")?.focus();
});

// Refuse a file that is too large before it is sent over a phone's connection.
addEventListener("change", ({ target }) => {
  const megabytes = target.dataset?.maxMb;
  if (megabytes) {
    const tooLarge = target.files[0]?.size > megabytes * 1024 * 1024;
    target.setCustomValidity(tooLarge ? `Choose a file of at most ${megabytes} MB.` : "");
    target.reportValidity();
  }
});
