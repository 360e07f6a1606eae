/**
 * The page's build puts this in place of sanitize-html. ipywidgets needs that only for a label in
 * HTML, so it is started then, and not as the page opens.
 */
declare function require(name: string): (html: string, options: object) => string;

export default function sanitize(html: string, options: object): string {
  return require("../../node_modules/sanitize-html")(html, options);
}
