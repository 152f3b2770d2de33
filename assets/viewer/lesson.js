// The viewer in a file of its own. This answers for the server, from the trees that the file holds.
const lesson = JSON.parse(document.getElementById("lesson").textContent);

function lessonCard(card, view, horizontal, room) {
  if (!card.nodes) return card;
  const run = view.input ? walk(card.nodes, view.input).map((number) => card.nodes[number]) : [];
  const lit = run.flatMap((node) => [node.id, `${node.id}-${view.input[node.test]}`]);
  const followed = { ...card, lit, dim: run.length > 0, pays: run.at(-1)?.pays };
  if (view.map) return followed;
  const fits = card.fits.filter(([way]) => way === horizontal);
  const fitting = new Set((fits.findLast(([, width]) => width <= room[0]) ?? fits[0])[2]);
  const depth = view.depth ?? "fit";
  const sought = view.sought?.[card.strategy];
  const isOpen = (node) =>
    view.toggled?.[card.strategy]?.[node.path] ??
    (run.some(({ id }) => id === node.id) ||
      (sought !== undefined && (!node.path || `${sought}.`.startsWith(`${node.path}.`))) ||
      (depth === "fit" ? fitting.has(node.path) : depth === "all" || node.level <= depth));
  const nodes = unfolded(card.nodes, isOpen);
  return { ...followed, nodes, svg: treeSvg(nodes, horizontal, room) };
}

function lessonData(view) {
  const { glossary, why, tests, likeliest } = lesson;
  const cards = lesson.cards.filter((card) => !view.alone || (card.sameAs ?? card.strategy) === view.alone);
  const pixels = view.room ?? [innerWidth - 40, 420];
  const abreast = Math.max(1, Math.min(cards.filter((card) => card.nodes).length, Math.floor(pixels[0] / 260)));
  const room = [pixels[0] / abreast - 10, pixels[1]].map((length) => length / READABLE);
  const horizontal = view.horizontal ?? lesson.horizontal;
  const picture = Number(view.map);
  document.querySelector(".lead").textContent = lesson.introductions[picture];
  const drawn = cards.map((card) => lessonCard(card, view, horizontal, room));
  const setting = { picture: view.map ? "map" : "tree", explore: true, offline: true, height: "max(520px, 100vh - 64px)", room: pixels, horizontal };
  return { ...setting, cards: drawn, key: lesson.keys[picture], view, glossary, why, tests, likeliest };
}

const opening = new URLSearchParams(location.search).get("view");
const viewer = once(document.querySelector("main"), () => new Viewer(lessonData({ map: opening ? opening === "map" : lesson.map })));
viewer.send = (view) => viewer.update(lessonData(view));
viewer.update(viewer.data);
