// Typesets each formula. Sphinx leaves its TeX between \( and \), or between \[ and \].
for (const formula of document.querySelectorAll(".math")) {
  const tex = formula.textContent.trim().slice(2, -2);
  katex.render(tex, formula, { displayMode: formula.tagName === "DIV", throwOnError: false });
}
