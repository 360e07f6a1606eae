// Typesets each formula that maths.py has marked.
for (const formula of document.querySelectorAll(".math")) {
  const displayMode = formula.tagName === "DIV";
  katex.render(formula.dataset.tex, formula, { displayMode, throwOnError: false });
}
