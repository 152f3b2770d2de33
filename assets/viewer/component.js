// The viewer as a part of a Streamlit page, whose server draws whatever the user asks to see.

// Until another page has arrived, any message to the server asks for this one again, and so undoes the click.
const LONGEST_PAGE_CHANGE = 10000;
let leftAt = -Infinity;
document.addEventListener(
  "click",
  (event) => {
    const link = event.target.closest?.('a[data-testid$="NavLink"]');
    if (link && link.pathname !== location.pathname) leftAt = performance.now();
  },
  true,
);

export default function ({ parentElement, data, setStateValue, setTriggerValue }) {
  const viewer = once(parentElement, () => Object.assign(new Viewer(data), { shownAt: performance.now() }));
  viewer.send = (view) => setStateValue("view", view);
  viewer.askWhy = (strategy, path) => {
    leftAt = performance.now();
    setTriggerValue("why", { strategy, path, token: viewer.view.token });
  };
  viewer.leaving = () => leftAt > viewer.shownAt && performance.now() - leftAt < LONGEST_PAGE_CHANGE;
  viewer.update(data);
  return () => viewer.observer.disconnect();
}
