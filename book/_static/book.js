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

// On the search page, let each result's link carry the numbers that were searched for.
addEventListener("DOMContentLoaded", () => {
  const results = document.getElementById("search-results");
  if (!results) return;
  const query = new URLSearchParams(location.search).get("q") ?? "";
  const numbers = splitQuery(query).map((term) => term.trim()).filter((term) => /^[\d,.]+$/.test(term));
  new MutationObserver(() => {
    for (const link of results.querySelectorAll("li > a")) {
      if (numbers.length && !link.hash) link.search = new URLSearchParams({ find: numbers.join(" ") });
    }
  }).observe(results, { childList: true, subtree: true });

  // Take each excerpt from the article, and not from the buttons above it.
  const summary = Search.makeSearchSummary;
  Search.makeSearchSummary = (markup, terms, anchor) => {
    const article = new DOMParser().parseFromString(markup, "text/html").querySelector("article.bd-article");
    const words = [...terms].map((term) => term.trim());
    return summary(`<div role="main">${article?.innerHTML ?? ""}</div>`, words, anchor);
  };
});

// Mark those numbers in the tables, unfold them, and go to the first that has a verdict.
addEventListener("load", () => {
  const numbers = new URLSearchParams(location.search).get("find")?.split(" ") ?? [];
  const cells = [...document.querySelectorAll("article td")].filter((cell) =>
    cell.textContent.split(/[^\d,.]+/).some((number) => numbers.includes(number)),
  );
  for (const cell of cells) {
    cell.classList.add("found");
    cell.closest("details")?.setAttribute("open", "");
  }
  const printed = cells.find((cell) => cell.dataset.label === "Paper");
  const row = (printed ?? cells.find((cell) => cell.dataset.label) ?? cells[0])?.closest("tr");
  if (!row || location.hash) return;
  if (row.sectionRowIndex > 3) {  // the table's own headings may be out of view
    const headings = row.closest("table").tHead.rows[0].cloneNode(true);
    headings.className = "repeated-headings";
    row.before(headings);
  }
  row.scrollIntoView({ block: "center", behavior: "instant" });
});

// On a phone the contents cover the page, and the theme leaves them open after a choice.
addEventListener("click", (event) => {
  if (event.target.closest("a[href^='#']")) event.target.closest("dialog")?.close();
});
