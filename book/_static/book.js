// The theme gives no name to the arrows that open a chapter's pages in the sidebar.
addEventListener("DOMContentLoaded", () => {
  for (const arrow of document.querySelectorAll(".bd-sidenav details > summary")) {
    const chapter = arrow.closest("li").querySelector("a").textContent;
    arrow.setAttribute("aria-label", `Pages under ${chapter}`);
  }
});

// A figure this wide has several panels. On a phone it scrolls, as it would be too small to read.
const WIDE_FIGURE = 790;
addEventListener("DOMContentLoaded", () => {
  for (const image of document.querySelectorAll("div.cell_output img")) {
    if (parseInt(image.style.width) < WIDE_FIGURE) continue;
    const frame = Object.assign(document.createElement("div"), { className: "wide-figure", tabIndex: 0 });
    const hint = Object.assign(document.createElement("p"), { className: "scroll-hint" });
    hint.textContent = "Swipe sideways for the rest of the figure.";
    const shown = image.closest("a") ?? image;
    shown.replaceWith(frame, hint);
    frame.append(shown);
  }
});

// After a search for a number, open the folded tables that hold it, and go to the first table.
addEventListener("load", () => {
  setTimeout(() => {
    const found = [...document.querySelectorAll("article table span.highlighted")];
    const numbers = found.filter((mark) => /^[\d,.]+$/.test(mark.textContent));
    for (const mark of numbers) mark.closest("details")?.setAttribute("open", "");
    const isWhole = (mark) => mark.closest("td, th").textContent.trim() === mark.textContent;
    if (!location.hash) (numbers.find(isWhole) ?? numbers[0])?.scrollIntoView({ block: "center" });
  }, 100); // Sphinx marks the terms just after the page has loaded
});

// On a phone the contents cover the page, and the theme leaves them open after a choice.
addEventListener("click", (event) => {
  if (event.target.closest("a[href^='#']")) event.target.closest("dialog")?.close();
});
