// What hosts/site/build.py knew, and the site's addresses.

export const site = JSON.parse(document.getElementById("site-config").textContent);
export const ROOT = new URL(".", import.meta.url);
export const HOME = "stepper";
// Some hosts, such as a course page's file area, serve no folder's index by themselves.
const INDEX = location.pathname.endsWith("/index.html") ? "index.html" : "";

export const urlOf = (page, query) =>
  new URL(`${page === HOME ? "" : `${page}/`}${INDEX}${query && "?"}${query}`, ROOT).href;

export function pageHere() {
  const [first] = location.pathname.slice(ROOT.pathname.length).split("/");
  return Object.hasOwn(site.pages, first) ? first : HOME;
}

/** Writes a query as Python does, so that the same link looks the same. */
export const queryOf = (keys) =>
  String(new URLSearchParams(keys)).replace(/%(3A|2C|7E|2F)/g, decodeURIComponent);

export async function fetchData(name) {
  const response = await fetch(new URL(name, ROOT)).catch(() => null);
  if (!response)
    throw new Error(
      "This part of the site could not be loaded. Check the connection, and try again.",
    );
  if (!response.ok)
    throw new Error("This site has been updated since this page was opened. Reload the page.");
  return response.json().catch(() => {
    throw new Error(
      "The host sent another page than was asked for. Reload, and log in if it asks.",
    );
  });
}
