// Carries files and clicks to Shiny, and progress and downloads back. It reads no data itself.
"use strict";

const byId = (id) => document.getElementById(id);
const connected = Shiny.initializedPromise;

async function send(input, value) {
  await connected;
  Shiny.setInputValue(input, value, { priority: "event" });
}

delete document.documentElement.dataset.shinyBusySpinners; // the page shows progress itself

// Adding data

function forgetLastTable() {
  const ofTable = ["stresses", "unit", "static_cov", "static_tests"];
  const ofClient = ["title", "project", "conditions"];
  for (const id of [...ofTable, ...ofClient]) {
    byId(id).value = "";
    $(byId(id)).trigger("change");
    apply(byId(id));
  }
  // An answer that was typed and not yet confirmed is about the last table too.
  waiting.length = 0;
  for (const box of document.querySelectorAll("input[data-send=answer]")) box.value = "";
  $(byId("static_shared")).prop("checked", false).trigger("change");
}

function sendFile(name, blob, onDisk) {
  const reader = new FileReader();
  reader.onload = () => {
    const content = reader.result.split(",")[1] ?? "";
    forgetLastTable();
    send("file", { name, content, on_disk: onDisk });
  };
  // A folder, or a file that is locked: an empty file gets the reader's message in the page.
  reader.onerror = () => send("file", { name, content: "", on_disk: onDisk });
  // One byte over the limit is enough to be refused, however large the file.
  reader.readAsDataURL(blob.slice(0, Number(document.body.dataset.mostBytes) + 1));
}

function openFile(file) {
  showCells("");
  sendFile(file.name, file, true);
}

function showCells(text) {
  byId("cells").value = text;
  byId("read-cells").hidden = true;
}

function readCells(text) {
  showCells(text);
  sendFile("pasted-cells.txt", new Blob([text]), false);
}

byId("chooser").addEventListener("change", ({ target }) => {
  if (target.files.length) openFile(target.files[0]);
  target.value = ""; // so that the same file, once mended, can be chosen again
});
byId("cells").addEventListener("input", () => (byId("read-cells").hidden = false));
byId("read-cells").addEventListener("click", () => readCells(byId("cells").value));

document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (event.target.closest("input") || !text.trim().includes("\n")) return;
  event.preventDefault();
  readCells(text);
});

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") openFile(event.dataTransfer.files[0]);
  });
}

// Controls

// Shiny reads these boxes when they are left. A pause in typing counts as well, but a longer one
// than Shiny's own, in which a half-typed number would be refused.
const apply = (box) => $(box).triggerHandler("blur");
for (const box of document.querySelectorAll("[data-update-on=blur]")) {
  let pause;
  box.addEventListener("input", () => {
    clearTimeout(pause);
    pause = setTimeout(apply, 900, box);
  });
}

function sendControl(control) {
  const { send: input, option } = control.dataset;
  if (input === "example") forgetLastTable();
  if (input === "answer" && !control.matches("button") && !control.value.trim()) return;
  send(input, { option, value: control.value });
}

// A typed answer redraws the page. If a press elsewhere ends the typing, the answer waits until the
// pointer is released, or the button would move from under it. It still goes before the click.
let pressed = false;
const waiting = [];

function release() {
  pressed = false;
  waiting.splice(0).forEach(sendControl);
}

document.addEventListener("mousedown", ({ target }) => (pressed = !!target.closest("button")));
for (const type of ["mouseup", "dragend", "keydown"]) document.addEventListener(type, release);

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button[data-send]");
  if (button) sendControl(button);
});
document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-send]")) return;
  if (pressed) waiting.push(target);
  else sendControl(target);
});

// A control that is drawn anew keeps the keyboard's focus. One that has gone hands it to its step.
let focused = null;
document.addEventListener("focusin", ({ target }) => {
  focused = { control: target, step: target.closest("section") };
});
document.addEventListener("pointerdown", () => (focused = null));
new MutationObserver(() => {
  if (!focused || focused.control.isConnected || document.activeElement !== document.body) return;
  const { control, step } = focused;
  const alike = (other) =>
    ["send", "option"].every((key) => other.dataset[key] === control.dataset[key]) &&
    (!control.matches("button") || other.value === control.value);
  const place = [...step.querySelectorAll(control.localName)].find(alike);
  (place ?? step.querySelector("h2")).focus({ preventScroll: true });
}).observe(document.querySelector("main"), { childList: true, subtree: true });

// Messages from the server

Shiny.addCustomMessageHandler("reached", (steps) => {
  for (const [step, reached] of Object.entries(steps)) byId(step).hidden = !reached;
  document.body.classList.toggle("started", steps.reading);
});

function showProgress({ job, share, doing }) {
  const [bar, label] = byId(job).querySelector(".progress").children;
  if (share) bar.value = share;
  else bar.removeAttribute("value"); // a bar that moves, until there is a share to show
  label.textContent = doing || label.dataset.start;
}

Shiny.addCustomMessageHandler("progress", showProgress);
Shiny.addCustomMessageHandler("running", ({ job, on }) => {
  byId(job).setAttribute("aria-busy", on);
  showProgress({ job });
});

Shiny.addCustomMessageHandler("save", ({ name, content }) => {
  const bytes = Uint8Array.from(atob(content), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
});

$(document).on("shiny:disconnected", () => {
  byId("stopped").hidden = false;
  document.querySelector("main").inert = true;
});
