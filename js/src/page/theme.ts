/**
 * The one theme switch of every page that our server sends. It follows the system until the user
 * chooses, and the choice is shared with the manual. The script must open the page's body.
 */
const KEY = "theme";
const system = matchMedia("(prefers-color-scheme: dark)");

function known(name: string | null | undefined): string | undefined {
  return ["light", "dark"].find((one) => name?.toLowerCase().replace("jupyterlab ", "") === one);
}

/** A browser may refuse storage, and the switch then holds for this page alone. */
function remembered(): string | undefined {
  try {
    return known(localStorage.getItem(KEY));
  } catch {
    return undefined;
  }
}

let choice = known(new URLSearchParams(location.search).get(KEY)) ?? remembered();

function apply(): void {
  const theme = choice ?? (system.matches ? "dark" : "light");
  for (const link of document.querySelectorAll<HTMLLinkElement>("link[data-theme]")) {
    link.media = link.dataset.theme === theme ? "all" : "not all";
  }
  document.documentElement.style.colorScheme = theme;
  // The widgets and the plots watch these, as they do in JupyterLab.
  document.body.dataset.jpThemeLight = String(theme === "light");
  document.body.dataset.jpThemeName = `JupyterLab ${theme === "light" ? "Light" : "Dark"}`;
  for (const menu of document.querySelectorAll<HTMLSelectElement>("rw-theme select")) {
    menu.value = choice ?? "auto";
  }
}

function choose(name: string): void {
  choice = known(name);
  apply();
  // Or the address would undo the choice at the next reload.
  const address = new URL(location.href);
  address.searchParams.delete(KEY);
  history.replaceState(history.state, "", address);
  try {
    localStorage.setItem(KEY, name);
  } catch {}
}

customElements.define(
  "rw-theme",
  class extends HTMLElement {
    connectedCallback(): void {
      const menu = document.createElement("select");
      menu.append(new Option("System", "auto"), new Option("Light", "light"));
      menu.append(new Option("Dark", "dark"));
      menu.value = choice ?? "auto";
      menu.onchange = () => choose(menu.value);
      const label = document.createElement("label");
      label.append("Theme ", menu);
      this.replaceChildren(label);
    }
  },
);

system.addEventListener("change", apply);
addEventListener("storage", ({ key }) => {
  if (key !== KEY) return;
  choice = remembered();
  apply();
});
apply();

export {};
