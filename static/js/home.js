// The list of products narrows as the user types, and Enter opens the first that is left.
const search = document.getElementById("find-product");
if (search) {
  const folded = (text) => text.toLowerCase().replaceAll("ё", "е");
  search.hidden = false;
  search.addEventListener("input", () => {
    const words = folded(search.value).split(/\s+/);
    for (const product of document.querySelectorAll(".products section")) {
      const name = folded(product.querySelector("h3").textContent);
      product.hidden = !words.every((word) => name.includes(word));
    }
  });
  search.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") document.querySelector(".products section:not([hidden]) .btn")?.click();
  });
}
