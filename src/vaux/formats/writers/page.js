const filter = document.getElementById("filter");
const bars = [...document.querySelectorAll("#chart button")];
const rows = [...document.querySelectorAll("#concordance > div")].map((row) => {
  const analysis = row.lastElementChild;
  return {
    row,
    tense: analysis.lastElementChild.textContent.split(",")[0],
    words: ` ${row.querySelector("b").textContent} ${analysis.textContent}`.toLowerCase(),
  };
});
let tense = null;

function update() {
  const wanted = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
  let shown = 0;
  for (const line of rows) {
    const fits = (tense === null || line.tense === tense)
      && wanted.every((word) => line.words.includes(` ${word}`));
    if (line.row.hidden === fits) line.row.hidden = !fits;
    shown += fits;
  }
  const total = `${rows.length.toLocaleString("en")} groups`;
  document.getElementById("count").textContent =
    shown === rows.length ? total : `${shown.toLocaleString("en")} of ${total}`;
}

filter.addEventListener("input", update);
for (const bar of bars) {
  bar.addEventListener("click", () => {
    const name = bar.firstElementChild.textContent;
    tense = tense === name ? null : name;
    for (const other of bars) other.setAttribute("aria-pressed", other === bar && tense !== null);
    update();
  });
}
