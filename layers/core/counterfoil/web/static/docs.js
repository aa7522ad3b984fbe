// Shows the API that the address names, by default the first.

const links = [...document.querySelectorAll("[data-api]")];
const asked = new URLSearchParams(location.search).get("api");
const chosen = links.find((link) => link.dataset.api === asked) ?? links[0];
const address = `/openapi/${chosen.dataset.api}`;
const font = getComputedStyle(document.body).fontFamily;

chosen.setAttribute("aria-current", "page");
document.title = `Counterfoil ${chosen.dataset.api} API`;

Redoc.init(
  `${address}.json`,
  {
    downloadUrls: [
      { title: "JSON", url: `${address}.json` },
      { title: "YAML", url: `${address}.yaml` },
    ],
    hideSchemaTitles: true,
    jsonSamplesExpandLevel: 4,
    nativeScrollbars: true,
    scrollYOffset: "body > header",
    theme: {
      colors: { primary: { main: "#14594a" } },
      spacing: { sectionVertical: 24 },
      typography: {
        fontFamily: font,
        headings: { fontFamily: font, fontWeight: "600" },
        code: { fontFamily: "ui-monospace, monospace", color: "#14594a", wrap: true },
      },
    },
  },
  document.querySelector("main"),
);
