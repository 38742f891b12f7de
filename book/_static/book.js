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

// After a search for a number, mark it in the tables, unfold them, and go to the first.
// The search leaves its terms in the browser's storage, and the theme does nothing with them.
const SEARCHED = "sphinx_highlight_terms";
addEventListener("load", () => {
  if (document.getElementById("search-results")) return;
  const numbers = (localStorage.getItem(SEARCHED) ?? "").match(/\d[\d,.]*/g) ?? [];
  localStorage.removeItem(SEARCHED);
  const cells = [...document.querySelectorAll("article td")].filter((cell) =>
    cell.textContent.split(/[^\d,.]+/).some((number) => numbers.includes(number)),
  );
  for (const cell of cells) {
    cell.classList.add("found");
    cell.closest("details")?.setAttribute("open", "");
  }
  if (!location.hash) cells[0]?.scrollIntoView({ block: "center", behavior: "instant" });
});

// On a phone the contents cover the page, and the theme leaves them open after a choice.
addEventListener("click", (event) => {
  if (event.target.closest("a[href^='#']")) event.target.closest("dialog")?.close();
});
