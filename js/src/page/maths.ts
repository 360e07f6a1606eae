/** Typesets the formulas in the prose before each `<rw-maths>`. Only lessons load this. */
import "katex/dist/katex.css";
import katex from "katex";

const FORMULA = /(\$\$[^$]+\$\$|\$[^$]+\$)/;

function typeset(text: Text): void {
  const pieces = text.data.split(FORMULA).map((piece, place) => {
    if (place % 2 === 0) return piece;
    const formula = document.createElement("span");
    const displayMode = piece.startsWith("$$");
    katex.render(piece.replaceAll("$", ""), formula, { displayMode, throwOnError: false });
    return formula;
  });
  if (pieces.length > 1) text.replaceWith(...pieces);
}

class MathsTag extends HTMLElement {
  connectedCallback(): void {
    const walker = document.createTreeWalker(
      this.previousElementSibling ?? this,
      NodeFilter.SHOW_TEXT,
    );
    const texts: Text[] = [];
    while (walker.nextNode()) texts.push(walker.currentNode as Text);
    for (const text of texts) if (!text.parentElement?.closest("code, pre")) typeset(text);
  }
}

customElements.define("rw-maths", MathsTag);
