// A browser drops the focus when its control goes, and the next Tab would start from the top of the page.
export default function ({ data: region }) {
  let held = document.activeElement.closest(region) && document.activeElement;
  const note = ({ type, target }) => (held = type === "focusin" && target.closest?.(region) && target);
  const observer = new MutationObserver(() => {
    if (!held || (held.isConnected && !held.disabled)) return;
    const controls = document.querySelectorAll(`${region} :is(button, input):enabled`);
    [...controls].find((control) => control.offsetParent)?.focus({ preventScroll: true });
  });
  observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["disabled"] });
  for (const type of ["focusin", "pointerdown"]) document.addEventListener(type, note, true);
  return () => {
    observer.disconnect();
    for (const type of ["focusin", "pointerdown"]) document.removeEventListener(type, note, true);
  };
}
