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
    const inMyZone = local.format(new Date(time.dateTime));
    if (time.matches(".ago")) time.title = inMyZone;
    else [time.title, time.textContent] = [time.textContent, inMyZone];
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

// A like needs no new page. If it is refused, the form is sent as usual and the page says why.
addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.matches(".like")) return;
  event.preventDefault();
  try {
    const body = new URLSearchParams(new FormData(form));
    const headers = { Accept: "application/json" };
    const response = await fetch(form.action, { method: "POST", body, headers });
    if (!response.ok) throw new Error(response.statusText);
    const likes = await response.json();
    form.elements.on.value = likes.is_liked ? "0" : "1";
    form.querySelector("button").setAttribute("aria-pressed", likes.is_liked);
    form.querySelector(".total").textContent = likes.total || "";
  } catch {
    form.submit();
  }
});

// A post's menu closes on a click elsewhere, and on Escape.
addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.contains(target)) menu.open = false;
  }
});
addEventListener("keydown", ({ key }) => {
  const menu = document.querySelector(".menu[open]");
  if (key === "Escape" && menu) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});
